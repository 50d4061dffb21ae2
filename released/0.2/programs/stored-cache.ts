// The release stored this cache for the user "ann" in the shop "north". She had loaded the list, read
// item 2 with its price, and searched. Pushes then renamed item 1, deleted 3 and added 21.
import { signal } from '@angular/core';
import { createEntityFeature, EntityBackend, FeedEvent, injectFeedContext } from 'ngrx-live';
import { withBackend, withLiveUpdates, withScope, withUser } from 'ngrx-live';
import { withOffline } from 'ngrx-live/offline';
import assert from 'node:assert/strict';
import { describe, it, TestContext } from 'node:test';
import { Subject } from 'rxjs';
import { useNewProfile } from '../../harness/browser-profile';
import { becomes, Item, item, rejectsWith, startFeature } from './app';
import { restoreDatabases } from './indexed-db';

const items = createEntityFeature<Item>({ name: 'items', detailFields: ['price'] });
/** It was stored with this `maxAge`, so that it does not expire here. */
const CENTURY = 100 * 365 * 24 * 60 * 60 * 1000;
const noAnswer = () => Promise.reject({ status: 0 });
const unreachable: EntityBackend<Item> = { list: noAnswer, get: noAnswer, search: noAnswer };
const untouched = Array.from({ length: 17 }, (_, at) => item(at + 4));
const list = [item(1, { name: 'renamed' }), item(2, { price: 7 }), ...untouched, item(21)];

async function open(t: TestContext, backend: EntityBackend<Item>, user = 'ann', shop = 'north') {
  useNewProfile();
  await restoreDatabases('cache-format-1');
  const events = new Subject<FeedEvent<Item>>();
  const positions: unknown[] = [];
  const app = await startFeature(t, items, [
    withUser(() => signal(user)),
    withScope(() => signal({ shop })),
    withBackend(() => backend),
    withLiveUpdates(() => (positions.push(injectFeedContext().position()), events)),
    withOffline({ version: 3, maxAge: CENTURY }),
  ]);
  return { ...app, positions };
}

describe('a stored cache', () => {
  it('gives its list, details, page and position while the server does not answer', async (t) => {
    const { rows, positions } = await open(t, unreachable);

    assert.deepEqual(await rows.load(), list);
    assert.deepEqual(await rows.loadOne(2), item(2, { price: 7 }));
    rows.search({ query: { q: 'five' }, page: { index: 0, size: 2 } });
    await becomes(rows.searchResult(), { entities: [item(5), item(15)], total: 3, hasMore: true });
    await becomes(() => positions, ['p3']);
  });

  it('gives way to the server', async (t) => {
    const { rows } = await open(t, { ...unreachable, list: async () => [item(30)] });
    await rows.load();
    await becomes(rows.all, [item(30)]);
  });

  it('gives nothing to another user or scope', async (t) => {
    for (const [user, shop] of [
      ['bob', 'north'],
      ['ann', 'south'],
    ]) {
      const { rows } = await open(t, unreachable, user, shop);
      await rejectsWith(rows.load(), { status: 0 });
      assert.deepEqual(rows.all(), []);
    }
  });
});
