// Plain JavaScript, so that it also runs on a fresh clone, before anything is installed.
import { ensureInstall } from '../scripts/ensure-install.mjs';

ensureInstall();
const { register } = await import('tsx/esm/api');
register();
await import('./main.ts');
