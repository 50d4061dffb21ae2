import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { describe, it } from 'node:test';
import { entryPoints } from '../built-package.mts';
import { apiReport, reportPath, REPORTS } from './api-report.mts';
import { undocumented, usingAny } from './api-rules.mts';
import { readDeclarations } from './declarations.mts';

for (const entry of entryPoints()) {
  describe(`the API of ${entry.name}`, () => {
    it('is as in its report, which "npm run api:update" rewrites', async () => {
      assert.equal(await apiReport(entry), readFileSync(reportPath(entry), 'utf8'));
    });

    it('has a doc comment on every export', () => {
      assert.deepEqual(undocumented(readDeclarations(entry.types)), []);
    });

    it('has no `any`', () => {
      assert.deepEqual(usingAny(readDeclarations(entry.types)), []);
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

  it('notice an entry point that is gone', () => {
    const expected = entryPoints().map((entry) => basename(reportPath(entry)));

    assert.deepEqual(readdirSync(REPORTS).sort(), expected.sort());
  });

  it('find an export or an overload without a doc comment', () => {
    assert.deepEqual(undocumented(sample), ['Id', 'parse']);
  });

  it('find an `any` deep in a type that is not exported', () => {
    assert.deepEqual(usingAny(sample), ['Hidden']);
  });
});
