import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** Runs `npm pack` on a folder, and puts the tarball into another. */
export function pack(folder: string, into: string): { tarball: string; files: string[] } {
  const output = execFileSync('npm', ['pack', folder, '--json'], { cwd: into, encoding: 'utf8' });
  const [{ filename, files }] = Object.values<{ filename: string; files: { path: string }[] }>(
    JSON.parse(output),
  );
  return { tarball: join(into, filename), files: files.map(({ path }) => path) };
}
