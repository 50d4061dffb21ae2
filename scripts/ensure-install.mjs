// Runs `npm ci` unless node_modules already holds what the lock file asks for.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Installs the workspace's packages if they are absent or out of date. */
export function ensureInstall() {
  if (isInstalled()) return;
  console.log('Installing packages with "npm ci".');
  // The root `prepare` builds the library for installs from git, which a checkout does not need,
  // and every binary that the workspace uses ships inside a package.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: ROOT,
    stdio: 'inherit',
    shell: true,
  });
  if (status !== 0) throw new Error('"npm ci" failed. Its output above gives the cause.');
}

function isInstalled() {
  // npm writes this record last, so an install that was interrupted has none.
  const record = join(ROOT, 'node_modules/.package-lock.json');
  if (!existsSync(record)) return false;
  const installed = packagesIn(record);
  return Object.entries(packagesIn(join(ROOT, 'package-lock.json'))).every(
    ([path, { version, optional }]) =>
      path in installed ? installed[path].version === version : path === '' || optional,
  );
}

function packagesIn(lockFile) {
  return JSON.parse(readFileSync(lockFile, 'utf8')).packages;
}
