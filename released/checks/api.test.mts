import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { publicTypes } from '../../packaging/api/public-types.mts';
import { publicEntryPoints } from '../../packaging/built-package.mts';
import { apiBreaks } from './api-breaks.mts';
import { releasedApi, releases } from './releases.mts';

type Edit = readonly [from: string, to: string];

for (const release of releases()) {
  it(`meets the API report of ${release.name}`, () => {
    const built = publicEntryPoints().map((entry) => [entry.name, publicTypes(entry).file.text]);
    const breaks = apiBreaks(release, Object.fromEntries(built));

    assert.equal(breaks.length, 0, breaks.slice(0, 20).join('\n'));
  });
}

describe('the comparison of declarations', () => {
  const [first] = releases();

  function breaksAfter(...edits: Edit[]): string[] {
    const api = { ...releasedApi(first) };
    for (const [from, to] of edits) {
      const entry = Object.keys(api).find((name) => api[name].includes(from));
      assert.ok(entry, `The report has no ${from}`);
      api[entry] = api[entry].replace(from, to.replace('...', from));
    }
    return apiBreaks(first, api);
  }

  it('allows what no released program can notice', () => {
    const breaks = breaksAfter(
      ['type EntityId =', 'export declare const added: 1, ɵinternal: 2; ...'],
      ['readonly concurrency?: number;', '... readonly retries?: number;'],
      ['readonly resync: () => void;', 'readonly resync: (now?: boolean) => void; undo(): void;'],
      ['readonly reducer:', 'readonly scope: string; ...'],
      ['readonly resync: Creator;', '... readonly reset: Creator;'],
      ['readonly requests:', 'readonly settle: () => void; ...'],
      ['list?(): Reply', 'count?(): Reply<number>; list?(call: { scope: string }): Reply'],
      [
        'entity: T): Reply<T | void>;\n  remove',
        'entity: T, call: object): Reply<T | void>; remove',
      ],
      ['type Feed<T> = ()', 'type Feed<T> = (call: { scope: string })'],
      [
        'type NewEntity<T> = T | Omit<T, ',
        'type NewEntity<T, K extends string = never> = T | Omit<T, K | ',
      ],
      ['function withRest<T>', 'function withRest<T, Raw = unknown>'],
      ['type FeedEvent<T> =', "... | { readonly type: 'position'; readonly at: string }"],
      ["paging?: 'page' | 'cursor'", "... | 'offset'"],
      ["paging?: 'page' | 'offset' | 'cursor'", "... | 'link'"],
    );

    assert.deepEqual(breaks, []);
  });

  const refusals: Record<string, [Edit, string][]> = {
    'a received union that has grown': [
      [['type LoadStatus =', "... 'stale' |"], 'LoadStatus has grown by "stale"'],
      [['type EntityStatus =', "... 'part' |"], 'EntityStatus has grown by "part"'],
      [['type ConnectionStatus =', "... 'off' |"], 'ConnectionStatus has grown by "off"'],
      [['type SaveOperation =', "... 'run' |"], 'SaveResult.operation has grown by "run"'],
      [
        ['type RestOperation =', "... | 'count'"],
        'RestOptions.unwrap(operation) has grown by "count"',
      ],
      [['type TestOperation =', "... 'upsert' |"], 'TestRequest.operation has grown by "upsert"'],
    ],
    'what is removed or narrowed': [
      [['readonly maxFrameSize?: number;', ''], 'WebSocketFeedOptions.maxFrameSize is gone'],
      [['readonly hasUnsaved: Signal<boolean>;', ''], 'EntityCollection.hasUnsaved is gone'],
      [["'PATCH' | 'PUT'", "'PATCH'"], 'RestOptions.updateMethod has lost "PUT"'],
      [[" | 'missing'", ''], 'EntityStatus has lost "missing"'],
      [['readonly limit?:', 'readonly limit:'], 'ViewOptions.limit is now required'],
      [['get?(id: EntityId', '... | null'], 'EntityBackend.get(id) has grown by null'],
      [
        ['readonly select: (id: EntityId | null', 'readonly select: (id: EntityId'],
        'EntityCollection.select(id) has lost null',
      ],
    ],
    'a new demand on an app': [
      [['list?(): Reply', 'count(): number; ...'], 'EntityBackend.count is new and required'],
      [
        ['quiet: boolean;', '... scope: string;'],
        'EntityApiActions.loadStarted(props).scope is new and required',
      ],
      [['createTestFeed<T>(', '...name: string'], 'createTestFeed requires more arguments'],
    ],
    'an export that is gone': [
      [['  selectorFamily,', ''], "has no exported member 'selectorFamily'"],
    ],
  };
  for (const [kind, cases] of Object.entries(refusals)) {
    it(`refuses ${kind}`, () => {
      const breaks = breaksAfter(...cases.map(([edit]) => edit)).join('\n');

      for (const [, expected] of cases)
        assert.ok(breaks.includes(expected), `${expected}\n${breaks.slice(0, 900)}`);
    });
  }
});
