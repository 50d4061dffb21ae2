import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';

/** Installs packages that start no server. Only as root: a test should not ask for a password. */
export function installDebianPackages(names) {
  if (process.getuid?.() !== 0) return;
  console.log(`Installing ${names.join(', ')} with apt-get.`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const run = (...args) => spawnSync('apt-get', args, { env, stdio: 'inherit', timeout: 600_000 });
  const install = () => run('install', '--yes', '--no-install-recommends', ...names);
  if (install().status === 0) return;
  // A new machine has no package lists yet, or old ones.
  run('update');
  install();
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
