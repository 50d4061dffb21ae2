import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The Angular CLI, for `runNode`. */
export const NG = 'node_modules/@angular/cli/bin/ng.js';

/** Makes the repository the working directory, and prints a failure without a stack trace. */
export async function main(task) {
  process.chdir(fileURLToPath(new URL('..', import.meta.url)));
  try {
    await task();
  } catch (error) {
    console.error(error.message);
    process.exit(1);
  }
}

export function runNode(...args) {
  check(`node ${args.join(' ')}`, spawnSync(process.execPath, args, { stdio: 'inherit' }));
}

/** Through a shell, since `npm` is a batch file on Windows. */
export function runNpm(args) {
  check(`npm ${args}`, spawnSync(`npm ${args}`, { stdio: 'inherit', shell: true }));
}

function check(command, { status }) {
  if (status !== 0) throw new Error(`"${command}" failed.`);
}
