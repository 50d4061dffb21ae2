import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { NG } from '../../../scripts/run-command.mjs';
import { inWorkspace } from '../../runner/workspace';
import type { Options } from '../options';
import type { Board } from '../plan';

export const OUTPUT = 'out-tsc/bench-browser';

const CONFIGURATIONS: Record<Board, string> = { live: 'production', stock: 'production,stock' };

/** Builds the production demo with this board, and gives the folder to serve. */
export function buildBoard(board: Board, { build, cpuProf }: Options): string {
  // A profile needs the names that minifying takes away.
  const output = join(OUTPUT, cpuProf ? `${board}-named` : board);
  if (build) {
    const flags = [`--configuration=${CONFIGURATIONS[board]}`, `--output-path=${output}`];
    execFileSync(process.execPath, [NG, 'build', 'demo', ...flags], {
      env: { ...process.env, NG_BUILD_MANGLE: String(!cpuProf) },
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  }
  const folder = inWorkspace(output, 'browser');
  if (existsSync(join(folder, 'index.html'))) return folder;
  throw new Error(`There is no build in ${output}. Leave out --no-build.`);
}
