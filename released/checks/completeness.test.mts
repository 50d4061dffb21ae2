import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { makersOf, programFiles, releasedApi, releases } from './releases.mts';
import { unusedApi } from './unused-api.mts';

for (const [index, release] of releases().entries()) {
  it(`uses every export, member, option and action of ${release.name} in a program`, () => {
    const unused = Object.entries(releasedApi(release)).flatMap(([entry, report]) => {
      // What an earlier release had too is used by that one's programs.
      const programs = releases()
        .slice(0, index + 1)
        .filter((each) => entry in releasedApi(each))
        .flatMap(programFiles)
        .map((file) => readFileSync(file, 'utf8'));
      return unusedApi({ [entry]: report }, programs, makersOf(release).foreign);
    });

    assert.deepEqual(unused, []);
  });
}

it('takes no comment, variable or import from elsewhere for a use', () => {
  const api = { lib: `interface Options { mode?: 'a' | 'b'; size?: 1 } export type { Options };` };
  const program = `import { Options } from 'other'; const size = { mode: 'a' }; // size: 'b'`;

  assert.deepEqual(unusedApi(api, [program]), ['lib: Options', 'Options.size', "Options: 'b'"]);
});

it('asks for the types that an export mentions, and not for internal or foreign ones', () => {
  const lib = `interface Base { size: 1 } interface Client { open(): void } interface Job { step: 1 }
    interface Options extends Base { client: Client; ɵmark?: 1 }
    export type { Options, Job as ɵJob };`;

  assert.deepEqual(unusedApi({ lib }, [], ['Client']), [
    'lib: Options',
    'Base.size',
    'Options.client',
  ]);
});
