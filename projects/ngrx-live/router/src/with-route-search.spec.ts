import { Location } from '@angular/common';
import { TestBed } from '@angular/core/testing';
import { createEntityFeature } from 'ngrx-live';
import { eventually, Item } from '../../test/app';
import { startRouterApp } from '../../test/router-app';
import { withRouteSearch } from './with-route-search';

const page = (index, size = 25) => ({ index, size });

function start(defaultQuery?) {
  const feature = createEntityFeature<Item>({ name: 'items', search: { defaultQuery } });
  const app = startRouterApp(feature, ['items', 'about'], [withRouteSearch('items')]);
  const location = TestBed.inject(Location);
  const isAt = (url) =>
    eventually(
      () => expect([app.router.url, app.router.currentNavigation()]).toEqual([url, null]),
      3000,
    );
  return { ...app, location, isAt, result: app.collection.searchResult() };
}

describe('withRouteSearch', () => {
  it('searches for what a link says, once', async () => {
    const { go, asked, isAt, log } = start();
    await go('/items?q=ngrx&sort=score&order=desc&page=3&size=10');
    await isAt('/items?q=ngrx&sort=score&order=desc&page=3&size=10');
    expect(asked()).toEqual([
      { query: { q: 'ngrx', sort: 'score', order: 'desc' }, page: page(2, 10) },
    ]);
    expect(log.filter(({ type }) => type === '[items] Search')).toHaveLength(1);
  });

  it.each([
    ['page=abc', page(0), ''],
    ['page=-1', page(0), ''],
    ['page=1.5&size=0', page(0), ''],
    ['size=99999999999999999999', page(0, 100), '?size=100'],
  ])('corrects ?%s', async (params, expected, corrected) => {
    const { go, asked, isAt, location } = start();
    await go('/about');
    await go(`/items?${params}`);
    await isAt(`/items${corrected}`);
    expect(asked()).toEqual([{ query: '', page: expected }]);
    location.back();
    await isAt('/about');
  });

  it('goes to the last page from one past the end, with no extra history entry', async () => {
    const { go, backend, isAt, location } = start();
    await go('/about');
    await go('/items?page=99');
    backend.request('search').reply({ entities: [], total: 26 });
    backend.request('search').reply({ entities: [{ id: 26 }], total: 26 });
    await isAt('/items?page=2');
    location.back();
    await isAt('/about');
  });

  it('gives typing one history entry and each page its own, and follows back and forward', async () => {
    const { go, collection, isAt, location, result } = start();
    await go('/items?tab=x#top');
    for (const query of ['a', 'an', 'ang']) {
      collection.search({ query });
      await isAt(`/items?tab=x&q=${query}#top`);
    }
    collection.search({ page: page(1) });
    await isAt('/items?tab=x&q=ang&page=2#top');

    location.back();
    await isAt('/items?tab=x&q=ang#top');
    location.back();
    await isAt('/items?tab=x#top');
    expect(result()).toMatchObject({ query: '', page: page(0) });
    location.forward();
    await eventually(() => expect(result().query).toBe('ang'));
  });

  it('never takes the query back while typing outruns the router', async () => {
    const { go, collection, isAt, watch, feature, location } = start();
    await go('/items');
    const seen = watch(feature.selectSearch());
    for (const query of ['a', 'ab', 'abc', 'abcd']) {
      collection.search({ query });
      await Promise.resolve();
    }
    await isAt('/items?q=abcd');
    expect([...new Set(seen.map(({ query }) => query))]).toEqual(['a', 'ab', 'abc', 'abcd']);
    expect(seen.at(-1).query).toBe('abcd');
    location.back();
    await isAt('/items');
  });

  it.each([
    [undefined, 'C++ & "x" 100%'],
    [
      { q: '', min: 0, open: true, tags: ['all'] },
      { q: '?a=b#c', min: 2.5, open: false, tags: ['a,b', 'c'] },
    ],
    [
      { q: 'all', tags: ['all'] },
      { q: '', tags: [] },
    ],
  ])('returns a query from the URL as it was (%#)', async (defaultQuery, query) => {
    const { go, collection, router, result } = start(defaultQuery);
    await go('/items');
    collection.search({ query });
    const url = await eventually(() => (expect(router.url).not.toBe('/items'), router.url));
    await go('/items');
    await go(url);
    expect(result().query).toEqual(query);
  });

  it('leaves other routes alone', async () => {
    const { go, collection, router, backend, asked } = start();
    await go('/about?q=x');
    expect(asked()).toEqual([]);
    await go('/items?page=9');
    const leaving = go('/about');
    backend.request('search').reply({ entities: [{ id: 1 }] });
    await leaving;
    collection.search({ query: 'elsewhere' });
    await new Promise((wake) => setTimeout(wake, 20));
    expect(router.url).toBe('/about');
  });
});
