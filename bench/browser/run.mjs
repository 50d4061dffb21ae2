// Plain JavaScript, so that it also runs on a fresh clone, before anything is installed.
import { fileURLToPath } from 'node:url';
import { ensureInstall } from '../../scripts/ensure-install.mjs';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
ensureInstall();
// Both of its loaders, since the launchers of the server and the browser are CommonJS.
await import('tsx');
await import('./main.ts');
