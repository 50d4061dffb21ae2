import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** A path from the root of the workspace. */
export const inWorkspace = (...parts: string[]): string => join(root, ...parts);
