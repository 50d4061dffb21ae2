import { signal } from '@angular/core';
import {
  createEntityAdapter,
  createEntityFeature,
  createView,
  injectSearch,
  LoadProgress,
  RestOptions,
  SearchSignal,
  withBackend,
  withLiveUpdates,
  withRest,
} from 'ngrx-live';
import { createTestBackend, createTestFeed } from 'ngrx-live/testing';
import assert from 'node:assert/strict';
import { describe, it, TestContext } from 'node:test';
import { assertHas, becomes, Item, item, serve, startFeature, within } from './app';

const items = createEntityFeature<Item>({ name: 'items' });
const all = [1, 2, 3, 4, 5].map((id) => item(id));

describe('a list in pages', () => {
  async function start(t: TestContext, pagedList: RestOptions<Item>['pagedList']) {
    const { url, requests } = await serve(t, ({ query }) => {
      const from = Number(query['from'] ?? 0);
      const next = from + 2 < all.length ? `/items?from=${from + 2}` : null;
      return { data: all.slice(from, from + 2), total: all.length, next };
    });
    const app = await startFeature(t, items, [
      withRest(`${url}/items`, {
        pagedList,
        unwrap: 'data',
        search: {
          paging: 'link',
          sort: (field, order) => ({ by: { asc: '+', desc: '-' }[order] + field }),
        },
      }),
    ]);
    app.store.dispatch(items.cacheActions.setAll({ entities: [item(9)] }));
    return { ...app, requests };
  }

  it('is followed to its end, and tells its progress', async (t) => {
    const { rows, store, requests } = await start(t, { size: 2, maxPages: 3 });
    const progress: (LoadProgress | null)[] = [];
    store.select(items.selectLoadProgress).subscribe((each) => progress.push(each));

    assert.deepEqual(await rows.load(), all);
    assertHas(requests[0].query, { size: '2' });
    assertHas(progress.slice(0, 3), [null, { loaded: 2, total: 5 }, { loaded: 4, total: 5 }]);
    assert.equal(rows.loadProgress(), null);
  });

  it('fails past maxPages, and keeps the old rows', async (t) => {
    const { rows } = await start(t, { size: 2, maxPages: 2 });
    await assert.rejects(rows.load());
    assert.deepEqual([rows.loadStatus(), rows.ids()], ['failed', [9]]);
  });

  it('removes no row without pagedList, unless that is false', async (t) => {
    const [wary, sure] = [await start(t, undefined), await start(t, false)];
    await Promise.all([wary.rows.load(), sure.rows.load()]);

    assertHas(wary.last(items.apiActions.loadSucceeded.type), { isPartial: true });
    assert.deepEqual([wary.rows.ids().toSorted(), wary.errors.length], [[1, 2, 9], 1]);
    assert.deepEqual([sure.rows.ids(), sure.errors], [[1, 2], []]);
  });

  it('is searched by links, with a sort of its own', async (t) => {
    const { rows, requests } = await start(t, true);
    for (const order of ['asc', 'desc']) {
      rows.search({ query: { sort: 'name', order }, page: { index: 0, size: 2 } });
      await becomes(rows.searchResult(), { status: 'loaded', hasMore: true });
    }
    rows.searchMore();
    await becomes(rows.searchResult(), { entities: all.slice(0, 4) });
    assertHas(
      requests.map(({ query }) => query),
      [{ by: '+name' }, { by: '-name' }, { from: '2' }],
    );
  });
});

describe('searches', () => {
  async function start(
    t: TestContext,
    live?: true | ((row: Item, query: { price: number }) => boolean),
  ) {
    const search = { defaultQuery: { price: 0 }, live };
    const priced = createEntityFeature({ name: 'items', selectId: (row: Item) => row.id, search });
    const [backend, feed] = [createTestBackend<Item>({ paging: 'page' }), createTestFeed<Item>()];
    const app = await startFeature(t, priced, [
      withBackend(() => backend),
      withLiveUpdates(feed, { resync: false }),
    ]);
    const asked = (request: object) => becomes(() => backend.request('search').args[0], request);
    return { ...app, priced, backend, feed, asked };
  }

  it('follow the request of injectSearch', async (t) => {
    const app = await start(t);
    const { backend, asked } = app;
    const price = signal(1);
    const result: SearchSignal<Item, { price: number }> = within(app, () =>
      injectSearch(app.priced, () => ({ query: { price: price() }, page: { index: 0, size: 1 } })),
    );
    await asked({ query: { price: 1 } });
    backend.request('search').reply({ entities: [item(1)], hasMore: true });
    result.searchMore();
    await asked({ page: { index: 1 } });
    backend.request('search').reply({ entities: [item(2)], hasMore: false });
    assertHas(result(), { entities: [item(1), item(2)], hasMore: false });

    price.set(2);
    await asked({ query: { price: 2 }, page: { index: 0 } });
    backend.request('search').fail({ status: 400 });
    result.refresh();
    backend.request('search').reply({ entities: [item(3)], total: 1 });
    assertHas(result(), { entities: [item(3)], status: 'loaded' });
  });

  it('take in a pushed row that a live function matches', async (t) => {
    const { rows, backend, feed } = await start(t, (row, query) => row.price === query.price);
    rows.search({ query: { price: 1 } });
    backend.request('search').reply({ entities: [item(1, { price: 1 })], total: 1 });

    feed.set(item(2, { price: 1 }), item(3, { price: 2 }));
    assertHas(rows.searchResult()(), { entities: [{ id: 1 }, { id: 2 }], total: 2 });
    feed.patch(1, { price: 2 });
    assertHas(rows.searchResult()(), { entities: [{ id: 2 }], total: 1 });
  });

  it('are read again after a push, if live is true', async (t) => {
    const { rows, backend, feed, asked } = await start(t, true);
    rows.search({ query: { price: 1 } });
    backend.request('search').reply({ entities: [], total: 0 });
    feed.set(item(2));
    await asked({ query: { price: 1 } });
    assert.equal(rows.searchResult()().status, 'loaded');
  });
});

describe('large collections', () => {
  it('give a slice of a view', async (t) => {
    const { store, read } = await startFeature(t, items);
    store.dispatch(items.cacheActions.setAll({ entities: all }));
    const view = createView(items, { sortComparer: (a, b) => b.id - a.id });
    assert.deepEqual(read(view.selectSlice(1, 3)), [item(4), item(3)]);
  });

  it('look like a dictionary with lazyEntities', async (t) => {
    const adapter = createEntityAdapter<Item>({ lazyEntities: true });
    const state = adapter.setAll(all, adapter.getInitialState());
    const next = { ...adapter.removeMany([1, 2, 3], state) };
    assert.deepEqual([state.entities[1], next.entities[1]], [item(1), undefined]);
    assert.deepEqual(JSON.parse(JSON.stringify(next.entities)), { 4: item(4), 5: item(5) });

    const lazy = createEntityFeature<Item>({ name: 'items', lazyEntities: true });
    const { rows, read } = await startFeature(t, lazy);
    await rows.create(item(1));
    assert.deepEqual(Object.entries(read(lazy.selectEntities)), [['1', item(1)]]);
  });
});
