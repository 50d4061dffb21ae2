import assert from 'node:assert/strict';
import { HttpBackend, provideHttpClient } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { createEntityFeature, withRest } from 'ngrx-live';
import { Item, startApp } from '../app';
import { assertEqualUnless, checkHistories, ExcuseCaps } from './excuses';
import { PagingServer } from './paging-server';
import { createRandom } from './random';

const HISTORIES = 200;
const items = createEntityFeature<Item>({ name: 'items' });

const SHIFTED = 'a row is missed on numbered pages with no total, which have shifted';
const CAPPED = 'a row is missed on numbered pages with no total, which are capped';

/** Runs a history for each seed. The server answers at once, after `beforeRequest`. */
function forEachSeed(caps: ExcuseCaps, history) {
  function simulate(seed) {
    TestBed.resetTestingModule();
    const random = createRandom(seed);
    const server = new PagingServer(random);
    const size = random.pick([2, 7, 12, 25]);
    const hooks = { beforeRequest: () => undefined };
    const handle = (request) => (hooks.beforeRequest(), server.handle(request));
    const rest = withRest('/items', {
      unwrap: 'data',
      pagedList: { size },
      search: { paging: server.setting.paging },
    });
    const providers = [provideHttpClient(), { provide: HttpBackend, useValue: { handle } }];
    const { collection, errors } = startApp(items, [rest], providers);
    const about = `History ${seed}: size ${size}, ${JSON.stringify(server.setting)}`;
    // Without a total, nothing tells that numbered pages have shifted, or were capped.
    const isBlind = !server.setting.tellsTotal && server.setting.paging !== 'cursor';
    history({ collection, server, random, size, hooks, isBlind, about });
    assert.deepEqual(errors, [], about);
  }
  return checkHistories(simulate, caps, HISTORIES);
}

const missing = (wanted, shown) => wanted.filter(({ id }) => !shown.some((row) => row.id === id));

describe('a server that pages, caps and changes', () => {
  beforeEach(() => jest.useFakeTimers());
  afterEach(() => jest.useRealTimers());

  it('loses no row to a paged load that was there throughout it (law 12)', () =>
    forEachSeed({ [SHIFTED]: 35 }, ({ collection, server, random, hooks, isBlind, about }) => {
      const atStart = server.rows;
      let changes = random.below(5);
      hooks.beforeRequest = () => void (random.chance(0.3) && changes-- > 0 && server.change());
      collection.load();
      assert.equal(collection.loadStatus(), 'loaded', about);
      const stayers = atStart.filter((row) => server.rows.includes(row));
      assertEqualUnless(missing(stayers, collection.all()), [], about, {
        [SHIFTED]: isBlind && server.rows !== atStart,
      });

      hooks.beforeRequest = () => undefined;
      collection.load();
      assert.deepEqual(collection.all(), server.rows, about);
    }));

  it('has each row that stays appear once to a user who scrolls to the end', () =>
    forEachSeed(
      { [SHIFTED]: 25, [CAPPED]: 50 },
      ({ collection, server, random, size, isBlind, about }) => {
        const atStart = server.rows;
        const result = collection.searchResult();
        collection.search({ page: { index: 0, size } });
        for (let step = 0; result().hasMore; step++) {
          assert(step < 100, `${about}: the results never end`);
          if (random.chance(0.3)) server.change();
          collection.searchMore();
        }
        const { entities, status } = result();
        assert.equal(status, 'loaded', about);
        assert.equal(new Set(entities).size, entities.length, about);
        const stayers = atStart.filter((row) => server.rows.includes(row));
        assertEqualUnless(missing(stayers, entities), [], about, {
          [CAPPED]: isBlind && server.setting.cap < size,
          [SHIFTED]: isBlind && server.rows !== atStart,
        });
      },
    ));

  it('has each row on show read again after a resync, though pages fail (law 9)', () =>
    forEachSeed({}, ({ collection, server, random, size, about }) => {
      const isList = random.chance(0.5);
      const result = collection.searchResult();
      if (isList) collection.load();
      else collection.search({ page: { index: 0, size } });
      for (let more = isList ? 0 : random.below(3); more--;) collection.searchMore();
      const shown = () => (isList ? collection.all() : result().entities);
      const count = shown().length;

      server.editAll();
      server.failures = random.below(4);
      collection.resync();
      jest.advanceTimersByTime(60_000);
      assert.deepEqual(shown(), server.rows.slice(0, count), about);
      assert.equal(isList ? collection.loadStatus() : result().status, 'loaded', about);
    }));
});
