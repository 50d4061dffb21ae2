import { rmSync } from 'node:fs';
import { build } from 'esbuild';

/**
 * Makes one file of the simulation in a folder, which runs in a third less time than under tsx.
 * `run` is given the arguments for Node, and the file is gone once it returns.
 */
export async function withSimulationBundle(folder, run, plugins = []) {
  // Several ranges of seeds may run side by side.
  const outfile = `out-tsc/simulation-${process.pid}.mjs`;
  await build({
    entryPoints: [`projects/ngrx-live/test/${folder}/main.mts`],
    tsconfig: 'tsconfig.spec.json',
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    sourcemap: 'inline',
    outfile,
    plugins,
  });
  try {
    return run(['--enable-source-maps', '--max-semi-space-size=64', outfile]);
  } finally {
    rmSync(outfile);
  }
}
