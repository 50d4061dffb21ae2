import assert from 'node:assert/strict';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, it } from 'node:test';
import ts from 'typescript';
import { DIST, INTERNAL, ROOT } from '../built-package.mts';

const LIBRARY = `
  import { createEntityAdapter, createEntityFeature, createIndex, createView } from 'ngrx-live';
  import { injectCollection, injectSearch, withRest } from 'ngrx-live';
  import { createOfflineSelectors } from 'ngrx-live/offline';
  import { createTestBackend } from 'ngrx-live/testing';

  export interface Offer { id: number; price: number }
  export const offers = createEntityFeature<Offer>({ name: 'offers' });
  export const { actions, apiActions, reducer, selectAll, selectById, selectIds } = offers;
  export const adapter = createEntityAdapter<Offer>();
  export const cheap = createView(offers, { where: ({ price }) => price < 10 });
  export const byPrice = createIndex(offers, ({ price }) => price);
  export const plugin = withRest<Offer>('/api/offers');
  export const offline = createOfflineSelectors(offers);
  export const backend = createTestBackend<Offer>();
  export class Offers {
    readonly collection = injectCollection(offers);
    readonly saveErrorById = this.collection.saveErrorById;
    readonly update = this.collection.update;
    readonly found = injectSearch(offers, () => ({ query: {} }));
  }`;

// Inside the workspace, so that it finds the peers.
mkdirSync(join(ROOT, 'out-tsc'), { recursive: true });
const folder = mkdtempSync(join(ROOT, 'out-tsc/app-library-'));
after(() => rmSync(folder, { recursive: true, force: true }));

it("gives an app's own library declarations that name public entry points only", () => {
  cpSync(DIST, join(folder, 'node_modules/ngrx-live'), { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "name": "app-library" }');
  writeFileSync(join(folder, 'offers.ts'), LIBRARY);
  const options: ts.CompilerOptions = {
    strict: true,
    declaration: true,
    emitDeclarationOnly: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Preserve,
  };
  const program = ts.createProgram([join(folder, 'offers.ts')], options);
  let emitted = '';
  program.emit(undefined, (_, text) => (emitted = text));

  const problems = ts.getPreEmitDiagnostics(program);
  assert.equal(ts.formatDiagnostics(problems, ts.createCompilerHost(options)), '');
  assert.match(emitted, /const offers: import\("ngrx-live"\)\.EntityFeature<Offer/);
  assert.ok(!emitted.includes(INTERNAL), emitted);
});
