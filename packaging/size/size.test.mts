import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { entryPoints } from '../built-package.mts';
import { readDeclarations } from '../api/declarations.mts';
import { BUDGETS } from './budgets.mts';
import { bundle } from './bundle.mts';

describe('the size', () => {
  for (const { title, budget, ceiling = budget, app } of Object.values(BUDGETS)) {
    it(`of ${title} is at most ${ceiling} bytes`, async (test) => {
      const { gzipped, minified } = await bundle(app);

      test.diagnostic(`${gzipped} bytes gzipped, ${minified} minified`);
      if (gzipped > budget) test.diagnostic(`MISSED: the target is ${budget} bytes`);
      assert.ok(
        gzipped <= ceiling,
        `It is ${gzipped} bytes. "npx tsx packaging/size/report.mts" shows where they come from.`,
      );
    });
  }
});

describe('a bundle', () => {
  /** The files that only one plugin or feed has a reason to bring. */
  const ownFiles: Record<string, RegExp> = {
    withBackend: /^src\/backend\//,
    withRest: /^src\/backend\/(with-rest|rest-)/,
    withLiveUpdates: /^src\/live\/(with-live-updates|push-buffer)/,
    webSocketFeed: /^src\/live\/web-socket-feed/,
    eventSourceFeed: /^src\/live\/event-source-feed/,
    withRouteSelection: /^router\/src\/with-route-selection/,
    withRouteSearch: /^router\/src\/(with-route-search|search-params)/,
  };
  const builtOn: Record<string, string> = { withBackend: 'withRest' };

  const plugins = entryPoints().flatMap((entry) =>
    readDeclarations(entry.types)
      .exports.filter((name) => /^(with[A-Z]|(?!create)[a-z]\w*Feed$)/.test(name))
      .map((name) => ({ name, code: `export { ${name} } from '${entry.name}';` })),
  );

  async function filesOf(name: string, used: typeof plugins): Promise<string[]> {
    assert.ok(ownFiles[name], `Add ${name} to ownFiles.`);
    const feature = `export { createEntityFeature, provideEntityFeature } from 'ngrx-live';`;
    const { sources } = await bundle([feature, ...used.map(({ code }) => code)].join('\n'));
    return [...sources.keys()].filter((source) => ownFiles[name].test(source));
  }

  for (const name of new Set([...Object.keys(ownFiles), ...plugins.map(({ name }) => name)])) {
    it(`holds ${name} only if the app uses it`, async () => {
      const others = plugins.filter((other) => ![name, builtOn[name]].includes(other.name));

      assert.notDeepEqual(await filesOf(name, plugins), []);
      assert.deepEqual(await filesOf(name, others), []);
    });
  }
});
