import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The path of the first that exists. Each is a path, or a name to look for on `PATH`. */
export function findProgram(...candidates) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return candidates
    .flatMap((name) => [name, ...folders.map((folder) => join(folder, name))])
    .find(isProgram);
}

/** The program that an environment variable names, if it is set. */
export function programChosenBy(variable) {
  const chosen = process.env[variable];
  if (!chosen) return undefined;
  const path = findProgram(chosen);
  if (path) return path;
  throw new Error(`${variable} is "${chosen}", which is no program. Correct it or unset it.`);
}

/** Only as root: a test command should not ask for a password. */
export function installWithApt(name) {
  if (process.getuid?.() !== 0 || !findProgram('apt-get')) return;
  console.log(`Installing ${name} with apt-get.`);
  runInstaller('apt-get', 'update');
  runInstaller('apt-get', 'install', '--yes', '--no-install-recommends', name);
}

/** Success is judged by whether the program can be found afterwards. */
export function runInstaller(command, ...args) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  spawnSync(command, args, { env, stdio: 'inherit', timeout: 600_000 });
}

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
