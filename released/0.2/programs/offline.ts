import { signal } from '@angular/core';
import { createEntityFeature, withBackend, withRest, withUser } from 'ngrx-live';
import {
  createOfflineSelectors,
  injectOffline,
  Offline,
  OfflineOptions,
  OfflineSelectors,
  OutboxWrite,
  withOffline,
} from 'ngrx-live/offline';
import { createTestBackend } from 'ngrx-live/testing';
import assert from 'node:assert/strict';
import { beforeEach, describe, it, TestContext } from 'node:test';
import { useNewProfile } from '../../harness/browser-profile';
import { assertHas, becomes, Item, item, pause, rejectsWith, startFeature, within } from './app';
import { readDatabases } from './indexed-db';
import { serveTables } from './table-server';

const items = createEntityFeature<Item>({ name: 'items' });
const selectors: OfflineSelectors<Item> = createOfflineSelectors(items);

/** The switch is exhaustive, so a union that grows or shrinks does not compile. */
export function needsUser({ status }: OutboxWrite<Item>): boolean {
  switch (status) {
    case 'waiting':
    case 'sending':
      return false;
    case 'uncertain':
    case 'refused':
      return true;
  }
}

async function start(t: TestContext, url: string, options: OfflineOptions<Item>) {
  const app = await startFeature(t, items, [
    withUser(() => signal('ann')),
    withRest(`${url}/items`),
    withOffline(options),
  ]);
  const offline: Offline<Item> = within(app, () => injectOffline(items));
  return { ...app, offline };
}

describe('an outbox', () => {
  beforeEach(useNewProfile);

  it('lists a write that waits, and sends it with a key after a reload', async (t) => {
    const { url, writes, tables } = await serveTables(t, { '/items': [item(1)] });
    await t.test('before the reload', async (t) => {
      const online = signal(true);
      const { rows, offline, read } = await start(t, url, {
        idempotent: true,
        online: () => online,
      });
      await rows.load();
      online.set(false);
      await becomes(offline.stalled, true);
      const before = Date.now();
      void rows.update(1, { price: 2 });

      const write = { feature: 'items', operation: 'update', id: 1, changes: { price: 2 } };
      const state = { entity: { name: 'item 1' }, status: 'waiting', tries: 0, error: null };
      await becomes(offline.waiting, [{ ...write, ...state }]);
      assert.ok(offline.waiting()[0].time >= before);
      assert.deepEqual(read(selectors.selectWaiting), offline.waiting());
      assert.ok(
        offline.durable() && read(selectors.selectDurable) && read(selectors.selectStalled),
      );
      assertHas([rows.all(), writes()], [[{ price: 2 }], []]);
    });

    const { offline } = await start(t, url, { idempotent: true });
    await becomes(() => [tables['/items'], offline.waiting()], [[{ price: 2 }], []]);
    assert.match(`${writes()[0].headers['idempotency-key']}`, /^".+"$/);
  });

  it('gives the writes of a feature the type of its entities', async (t) => {
    const { url } = await serveTables(t, { '/items': [] });
    const app = await start(t, url, { online: () => signal(false) });
    void app.rows.create(item(1));
    const { waiting } = within(app, () => injectOffline(items));
    const names = (): (string | undefined)[] => waiting().map(({ changes }) => changes.name);
    await becomes(() => [names(), app.read(items.selectAll)], [['item 1'], [item(1)]]);
  });

  it('keeps a refused write for a retry', async (t) => {
    const { url, hooks, tables } = await serveTables(t, { '/items': [item(1)] });
    const { rows, offline, read } = await start(t, url, {});
    await rows.load();
    hooks.write = () => [422, {}];
    await rejectsWith(rows.update(1, { price: 2 }), { status: 422 });
    await becomes(
      () => read(selectors.selectRefused),
      [{ status: 'refused', error: { status: 422 } }],
    );

    hooks.write = () => undefined;
    await offline.retry(offline.refused()[0].key);
    await becomes(() => [tables['/items'], offline.refused()], [[{ price: 2 }], []]);
  });

  it('takes no more than maxWrites, and gives writes up at a discard or a wipe', async (t) => {
    const { url, writes } = await serveTables(t, { '/items': [] });
    const { rows, offline } = await start(t, url, { maxWrites: 2, online: () => signal(false) });
    const [first] = [rows.create(item(1)), rows.create(item(2))];
    await becomes(offline.waiting, [{ id: 1 }, { id: 2 }]);
    await assert.rejects(rows.create(item(3)));

    await offline.discard(offline.waiting()[0].key);
    await rejectsWith(first, { cancelled: true });
    await becomes(rows.ids, [2]);
    await offline.wipe('ann');
    await becomes(() => [offline.waiting(), rows.all(), writes()], [[], [], []]);
  });

  it('repeats a write with the same key on a back end of the app', async (t) => {
    const backend = createTestBackend<Item>();
    const withIdempotencyKey = (key: string) => backend.withIdempotencyKey!(key);
    const { rows } = await startFeature(t, items, [
      withBackend(() => ({ create: backend.create, withIdempotencyKey })),
      withOffline({ idempotent: true }),
    ]);
    const created = rows.create(item(1));
    await becomes(() => typeof backend.request('create').idempotencyKey, 'string');
    const { idempotencyKey } = backend.request('create');
    backend.request('create').fail({ status: 0 });

    await becomes(() => backend.requests, [{ operation: 'create', idempotencyKey }]);
    backend.request('create').reply();
    assert.deepEqual(await created, item(1));
  });
});

describe('a cache', () => {
  beforeEach(useNewProfile);

  /** Loads with the options `first`, and then with `next` from a server that does not answer. */
  async function reload(t: TestContext, first: OfflineOptions<Item>, next = first) {
    const visit = (t: TestContext, list: () => Promise<Item[]>, options: OfflineOptions<Item>) =>
      startFeature(t, items, [withBackend(() => ({ list })), withOffline(options)]);
    await t.test('before the reload', async (t) => {
      const { rows } = await visit(t, async () => [item(1)], first);
      await rows.load();
      await becomes(async () => JSON.stringify(await readDatabases()).includes('item 1'), true);
      await pause();
    });
    const { rows } = await visit(t, () => Promise.reject({ status: 0 }), next);
    return rows.load();
  }

  it('answers a load, through revive', async (t) => {
    const revive = (stored: Item) => ({ ...stored, name: 'revived' });
    assert.deepEqual(await reload(t, {}, { revive }), [{ id: 1, name: 'revived' }]);
  });

  it('is not used under another version', (t) =>
    rejectsWith(reload(t, { version: 1 }, { version: 'two' }), { status: 0 }));

  it('is not used past maxAge', (t) => rejectsWith(reload(t, { maxAge: 100 }), { status: 0 }));
});
