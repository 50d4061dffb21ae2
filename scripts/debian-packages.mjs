import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { findProgram, runInstaller } from './programs.mjs';

/** Installs packages that start no server. Only as root: a test should not ask for a password. */
export function installDebianPackages(names) {
  if (process.getuid?.() !== 0 || !findProgram('apt-get')) return;
  console.log(`Installing ${names.join(', ')} with apt-get.`);
  // Old package lists would still install something, but without its updates.
  runInstaller('apt-get', 'update');
  runInstaller('apt-get', 'install', '--yes', '--no-install-recommends', ...names);
}

/** Unpacks packages in an empty folder. Unlike `apt-get install`, it starts no system service. */
export function unpackDebianPackages(names, cwd) {
  const run = (command, ...args) =>
    execFileSync(command, args, { cwd, stdio: 'pipe', timeout: 180_000 });
  try {
    run('apt-get', 'download', ...names);
  } catch {
    // A new machine has no package lists yet.
    run('apt-get', 'update');
    run('apt-get', 'download', ...names);
  }
  for (const file of readdirSync(cwd)) run('dpkg-deb', '--extract', file, '.');
}
