// Builds dist/ngrx-live: the library, its schematics, and the files that go with a package.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ngPackagr } from 'ng-packagr';
import { DIST, ROOT, SOURCE } from './built-package.mts';

await ngPackagr()
  .forProject(join(SOURCE, 'ng-package.json'))
  .withTsConfig(join(SOURCE, 'tsconfig.lib.json'))
  .build();

// ng-packagr leaves stub manifests, and an .npmignore that hides every manifest below the root of
// the package. An install from git has its root two folders up, and needs ours for `type`.
// Without the stubs, a resolver that ignores `exports` finds the types of the internal entry point,
// and so of the main one, by `typesVersions`.
rmSync(join(DIST, '.npmignore'), { force: true });
for (const folder of readdirSync(SOURCE)) {
  if (existsSync(join(SOURCE, folder, 'ng-package.json'))) {
    rmSync(join(DIST, folder), { recursive: true, force: true });
  }
}

const schematics = join(SOURCE, 'schematics');
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '--project', schematics], { stdio: 'inherit' });
cpSync(schematics, join(DIST, 'schematics'), {
  recursive: true,
  filter: (path) => !/(\.m?ts|[\\/]tsconfig\.json|[\\/]schematics[\\/]test)$/.test(path),
});
// The Angular CLI loads schematics with require().
writeFileSync(join(DIST, 'schematics/package.json'), '{ "type": "commonjs" }\n');

for (const file of ['LICENSE', 'README.md']) {
  if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(DIST, file));
}
