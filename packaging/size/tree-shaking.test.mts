import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { describe, it } from 'node:test';
import { readDeclarations } from '../api/declarations.mts';
import { publicEntryPoints } from '../built-package.mts';
import { APPS } from './apps.mts';
import { bundle } from './bundle.mts';

/** Importing a key may bring the files of these exports, and of what they are built on in turn. */
const BUILT_ON: Record<string, readonly string[]> = {
  createEntityFeature: ['createEntityAdapter'],
  provideEntityFeature: ['createEntityFeature'],
  EntityFeatureModule: ['provideEntityFeature'],
  injectCollection: ['createEntityFeature'],
  withBackend: ['createEntityFeature'],
  withRest: ['withBackend'],
  withLiveUpdates: ['createEntityFeature'],
  withUser: ['createEntityFeature'],
  withScope: ['createEntityFeature'],
  withRouteScope: ['createEntityFeature'],
  withRouteSelection: ['createEntityFeature'],
  withRouteSearch: ['createEntityFeature'],
  createTestBackend: ['injectScope'],
  createTestFeed: ['injectScope'],
  injectSearch: ['createEntityFeature'],
  injectEntities: ['createEntityFeature'],
  selectFirstMatch: ['createView'],
  injectDataSource: ['createView'],
  injectSearchDataSource: ['injectCollection'],
  injectHistory: ['injectCollection', 'withBackend'],
  connectForm: ['injectCollection'],
  withOffline: ['withBackend'],
  injectOffline: ['createOfflineSelectors'],
  createListResolver: ['injectCollection'],
  createEntityResolver: ['createListResolver'],
};

/** Further files that only one export, and what is built on it, has a reason to bring. */
const MACHINERY: readonly (readonly [owner: string, files: RegExp])[] = [
  [
    'withBackend',
    /^src\/(runtime\/client|reading\/(reader|loader)|saving\/(saving-part|accept|scheduler|send|settle)|search\/(searcher|fetch-pages))/,
  ],
  ['withRest', /^src\/rest\//],
  ['withLiveUpdates', /^src\/live\/(push-|live-effects)/],
  ['withRouteSearch', /^router\/src\/search-params/],
];

// Read from the code, not the declarations, so that these are the values and none of the types.
const valueExports = publicEntryPoints().flatMap((entry) =>
  readDeclarations(entry.code).exports.map((name) => ({
    name,
    code: `export { ${name} } from '${entry.name}';`,
  })),
);
const names = valueExports.map(({ name }) => name);

const fileNameOf = (name: string): string => `${name.replace(/\B[A-Z]/g, '-$&').toLowerCase()}.ts`;

const withFoundations = (name: string): string[] => [
  name,
  ...(BUILT_ON[name] ?? []).flatMap(withFoundations),
];

/** Those of the sources that are the export's own file or its machinery. */
function filesOf(name: string, sources: readonly string[]): string[] {
  return sources.filter(
    (source) =>
      basename(source) === fileNameOf(name) ||
      MACHINERY.some(([owner, files]) => owner === name && files.test(source)),
  );
}

// A bundle holds what each of its imports brings alone, so one at a time covers every combination.
describe('an app that imports', () => {
  for (const { name, code } of valueExports) {
    it(`${name} gets no other export but those it is built on`, async () => {
      const sources = [...(await bundle(code)).sources.keys()];
      const strays = names
        .filter((other) => !withFoundations(name).includes(other))
        .flatMap((other) => filesOf(other, sources).map((file) => `${file}, of ${other}`));

      // If its own files went unrecognised, they would in the other bundles too.
      const ownFiles = sources.filter((source) => basename(source) === fileNameOf(name));
      assert.equal(ownFiles.length, 1, `${name} must be in one file named ${fileNameOf(name)}.`);
      for (const [, files] of MACHINERY.filter(([owner]) => owner === name)) {
        assert.ok(
          sources.some((source) => files.test(source)),
          `${name} brings no ${files}.`,
        );
      }
      assert.deepEqual(strays, []);
    });
  }
});

describe('a production build', () => {
  it('has the cause of an error, and not its advice', async () => {
    const { code } = await bundle(APPS.feature.code);

    assert.ok(code.includes('not an array.'));
    assert.ok(!code.includes('to withRest()'), 'The bundler has kept the text of devOnly().');
  });
});

describe('the tables of exceptions and machinery', () => {
  it('name only what the package exports', () => {
    const named = [...Object.entries(BUILT_ON).flat(2), ...MACHINERY.map(([owner]) => owner)];

    assert.deepEqual(
      named.filter((name) => !names.includes(name)),
      [],
    );
  });
});
