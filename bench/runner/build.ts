import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { runNpm } from '../../scripts/run-command.mjs';
import { inWorkspace } from './workspace';

/** The entry file of the worker, in each of Angular's modes. */
export type Workers = Record<'production' | 'development', string>;

export function buildLibrary(): void {
  runNpm('run build');
}

/** Bundles the built package and its peers, so that a rebuild during the run changes nothing. */
export async function bundleWorkers(directory: string): Promise<Workers> {
  const library = inWorkspace('dist/ngrx-live/fesm2022/ngrx-live.mjs');
  const internal = inWorkspace('dist/ngrx-live/fesm2022/ngrx-live-internal.mjs');
  if (!existsSync(library)) throw new Error('The library is not built. Leave out --no-build.');

  async function bundle(mode: keyof Workers): Promise<string> {
    rmSync(join(directory, mode), { recursive: true, force: true });
    await build({
      absWorkingDir: inWorkspace(),
      entryPoints: ['bench/worker/main.ts'],
      outdir: join(directory, mode),
      outExtension: { '.js': '.mjs' },
      bundle: true,
      splitting: true,
      format: 'esm',
      target: 'es2022',
      // The builds of each package that the Angular CLI would pick. RxJS's for Node is ES5.
      platform: 'browser',
      conditions: ['es2020', 'es2015', 'module', mode],
      external: ['node:*'],
      alias: { 'ngrx-live': library, 'ngrx-live/internal': internal },
      // The workspace's `paths` lead to the sources.
      tsconfigRaw: {},
      define: {
        'process.env.NODE_ENV': JSON.stringify(mode),
        ...(mode === 'production' && { ngDevMode: 'false' }),
      },
      logLevel: 'error',
    });
    return join(directory, mode, 'main.mjs');
  }

  return { production: await bundle('production'), development: await bundle('development') };
}
