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

/** Returns whether it says that it has succeeded. Only finding the program afterwards proves that. */
export function runInstaller(command, ...args) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(command, args, { env, stdio: 'inherit', timeout: 600_000 }).status === 0;
}

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
