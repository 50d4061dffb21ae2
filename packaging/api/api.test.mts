import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, it } from 'node:test';
import { INTERNAL, publicEntryPoints, SOURCE } from '../built-package.mts';
import { apiReport, reportPath, REPORTS } from './api-report.mts';
import { undocumented, unimportable, usingAny } from './api-rules.mts';
import { readDeclarations } from './declarations.mts';
import { publicTypes } from './public-types.mts';

const [, privatePart] = readFileSync(join(SOURCE, 'src/internal-api.ts'), 'utf8').split(
  /^\/\/ The rest may change in any release.*/m,
);
const privateNames = readDeclarations('private.ts', privatePart).exports;

for (const entry of publicEntryPoints()) {
  describe(`the API of ${entry.name}`, () => {
    it('is as in its report, which "npm run api:update" rewrites', async () => {
      assert.equal(await apiReport(entry), readFileSync(reportPath(entry), 'utf8'));
    });

    it('has a doc comment on every export', () => {
      assert.deepEqual(undocumented(publicTypes(entry)), []);
    });

    it('exports nothing private', () => {
      const { exports, file } = publicTypes(entry);

      assert.deepEqual(
        exports.filter((name) => name.startsWith('ɵ') || privateNames.includes(name)),
        [],
      );
      assert.ok(!file.text.includes(`'${INTERNAL}'`), `Its types import ${INTERNAL}.`);
    });

    it('exports every type that its signatures name', () => {
      assert.deepEqual(unimportable(publicTypes(entry)), []);
    });

    it('has no `any`', () => {
      assert.deepEqual(usingAny(publicTypes(entry)), []);
    });
  });
}

describe('the API checks', () => {
  const sample = readDeclarations(
    'sample.d.ts',
    `interface Hidden { read(): Promise<any> }
     /** Takes any text. */
     declare function parse(text: string): Hidden;
     declare function parse(text: null): null;
     /** The limit. */
     declare const LIMIT: number;
     // Not a doc comment.
     type Id = string;
     export { LIMIT, parse };
     export type { Id };`,
  );

  it('know which names are private', () => assert.notDeepEqual(privateNames, []));

  it('notice an entry point that is gone', () => {
    const expected = publicEntryPoints().map((entry) => basename(reportPath(entry)));

    assert.deepEqual(readdirSync(REPORTS).sort(), expected.sort());
  });

  it('find an export or an overload without a doc comment', () => {
    assert.deepEqual(undocumented(sample), ['Id', 'parse']);
  });

  it('find a type that cannot be imported, also behind a base, but not the base', () => {
    const api = readDeclarations(
      'sample.d.ts',
      `type Size = number; type Item = string; type Mark = 1; type Result = 2; type Unused = 3;
       interface Base<T> { size: Size; items: T[] }
       interface Options extends Base<Item> { ɵmark?: Mark }
       declare function run(options: Options): Result;
       export { run };
       export type { Options };`,
    );

    assert.deepEqual(unimportable(api), ['Item', 'Result', 'Size']);
  });

  it('find an `any` deep in a type that is not exported', () => {
    assert.deepEqual(usingAny(sample), ['Hidden']);
  });
});
