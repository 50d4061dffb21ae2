import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../packaging/built-package.mts';
import type { Makers } from './type-comparison.mts';

/** The declarations of each entry point, by the name that an app imports. */
export type Api = Readonly<Record<string, string>>;

export interface Release {
  readonly name: string;
  readonly folder: string;
}

/** The oldest first. */
export function releases(): Release[] {
  const found = readdirSync(join(ROOT, 'released')).filter((name) => /^\d+\.\d+/.test(name));
  if (found.length === 0) throw new Error('released/ holds no release.');
  found.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  return found.map((name) => ({ name, folder: join(ROOT, 'released', name) }));
}

export function releasedApi({ folder }: Release): Api {
  return Object.fromEntries(
    readdirSync(join(folder, 'api')).map((file) => {
      const report = readFileSync(join(folder, 'api', file), 'utf8');
      return [report.split('`')[1], report.split(/^```(?:ts)?$/m)[1]];
    }),
  );
}

export function programFiles({ folder }: Release): string[] {
  return readdirSync(join(folder, 'programs')).map((file) => join(folder, 'programs', file));
}

export function makersOf({ folder }: Release): Makers & { readonly foreign?: readonly string[] } {
  return JSON.parse(readFileSync(join(folder, 'makers.json'), 'utf8'));
}
