import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const SOURCE = join(ROOT, 'projects/ngrx-live');
export const DIST = join(ROOT, 'dist/ngrx-live');

/** Holds the code of `ngrx-live`, and what the other entry points need of it. It promises nothing. */
export const INTERNAL = 'ngrx-live/internal';

export interface Manifest {
  readonly exports: Record<string, { types?: string; default: string }>;
  readonly [field: string]: unknown;
}

export interface EntryPoint {
  /** What an app imports, such as `ngrx-live/router`. */
  readonly name: string;
  readonly types: string;
  readonly code: string;
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

export function entryPoints(): EntryPoint[] {
  if (!existsSync(join(DIST, 'package.json'))) {
    throw new Error('dist/ngrx-live is missing. Run "npm run build" first.');
  }
  return Object.entries(readManifest(DIST).exports).flatMap(([path, { types, default: code }]) =>
    types
      ? { name: `ngrx-live${path.slice(1)}`, types: join(DIST, types), code: join(DIST, code) }
      : [],
  );
}

/** Those that an app may import. */
export function publicEntryPoints(): EntryPoint[] {
  return entryPoints().filter(({ name }) => name !== INTERNAL);
}
