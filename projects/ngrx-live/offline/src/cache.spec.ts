import { makeStateKey, PLATFORM_ID, TransferState } from '@angular/core';
import { injectFeedContext, withBackend, withLiveUpdates } from 'ngrx-live';
import { createTestBackend } from 'ngrx-live/testing';
import { defer, Subject } from 'rxjs';
import { eventually, Item } from '../../test/app';
import { settled, useBrowser } from '../../test/offline-browser';

const browser = useBrowser();
const rows = [
  { id: 2, name: 'b', price: 2 },
  { id: 1, name: 'a', price: 1 },
];

/** Has a tab store what it has, and starts another in its place. */
async function reload(tab, setting = {}) {
  tab.platform.hidden$.next(null);
  await settled();
  tab.kill();
  return browser().open(setting);
}

async function warm(setting = {}, next = setting) {
  const first = await browser().open(setting);
  await first.loadWith(rows);
  return reload(first, next);
}

/** The parts that a tab stores from now on. */
function watchWrites({ platform }) {
  const written = [];
  const { cache } = platform;
  const write = (key, decide) =>
    cache.write(key, (...found) => {
      const next = decide(...found);
      if (next) written.push({ ...next, parts: [...next.parts] });
      return next && written.at(-1);
    });
  platform.cache = { ...cache, read: cache.read, remove: cache.remove, write };
  return written;
}

describe('the cache', () => {
  it('answers a load at once, and catches up unseen', async () => {
    const tab = await warm();

    expect(await tab.collection.load()).toEqual(rows);
    const request = await tab.request('list');
    await settled();
    expect(tab.asked()).toEqual(['list']);
    expect(tab.collection.loadStatus()).toBe('loaded');
    request.reply([rows[1]]);
    expect(tab.collection.all()).toEqual([rows[1]]);
  });

  it('catches up though nobody loads the list', async () => {
    const first = await browser().open();
    await first.loadWith(rows);
    const tab = await reload(first);
    await settled();
    expect([tab.collection.all(), tab.asked()]).toEqual([rows, ['list']]);

    tab.backend.request('list').reply([rows[1]]);
    expect(tab.collection.all()).toEqual([rows[1]]);
  });

  it('answers a load that gets no answer, and not one that is refused', async () => {
    const tab = await browser().open();
    await tab.loadWith(rows);
    const unanswered = tab.collection.load();
    (await tab.request('list')).fail({ status: 0 });
    expect(await unanswered).toEqual(rows);

    const refused = tab.collection.load();
    (await tab.request('list')).fail({ status: 403 });
    await expect(refused).rejects.toMatchObject({ status: 403 });
  });

  it('lets a load fail that it has nothing for, and makes it again when the network is back', async () => {
    const tab = await browser().open();
    browser().setOnline(false);
    const loaded = tab.collection.load();
    (await tab.request('list')).fail({ status: 0 });
    await expect(loaded).rejects.toMatchObject({ status: 0 });

    browser().setOnline(true);
    (await tab.request('list')).reply(rows);
    expect(tab.collection.loadStatus()).toBe('loaded');
  });

  it('stores what changed, once for many pushes, and nothing for an equal list', async () => {
    const many = Array.from({ length: 3000 }, (_, id) => ({ id, price: 0 }));
    const tab = await browser().open({ hasFeed: true });
    await tab.loadWith(many);
    const written = watchWrites(tab);
    for (let price = 1; price <= 50; price++) tab.feed.patch(7, { price });
    tab.feed.remove(8);
    await eventually(() => expect(written).toHaveLength(1));

    expect(written[0].parts).toEqual([{ rows: [{ id: 7, price: 50 }] }, { removed: [8] }]);
    await tab.loadWith(structuredClone(tab.collection.all()));
    expect(written.slice(1).flatMap(({ parts }) => parts)).toEqual([]);
    const next = await reload(tab);
    expect(await next.collection.load()).toEqual(tab.collection.all());
  });

  it('stores a list anew when most of its rows have changed', async () => {
    const listAt = (price) => Array.from({ length: 3000 }, (_, id) => ({ id, price }));
    const tab = await browser().open();
    await tab.loadWith(listAt(0));
    const written = watchWrites(tab);
    await tab.loadWith(listAt(1));
    const next = await reload(tab);

    expect(written[0].replaces).toBe(true);
    expect(await next.collection.load()).toEqual(listAt(1));
  });

  it('stores the latest as the tab is hidden, though an earlier write is still under way', async () => {
    const first = await browser().open({ hasFeed: true });
    await first.loadWith(rows);
    for (const price of [5, 6]) {
      first.feed.patch(1, { price });
      first.platform.hidden$.next(null);
    }
    await settled();
    first.kill();

    expect(await (await browser().open()).collection.load()).toContainEqual({
      ...rows[1],
      price: 6,
    });
  });

  it('tries a write again that has failed, without a further change', async () => {
    const first = await browser().open();
    await settled();
    browser().storageError = new Error('closed');
    await first.loadWith(rows);
    browser().storageError = null;

    const tab = await reload(first);
    await settled();
    expect(tab.collection.all()).toEqual(rows);
  });

  it('keeps the order that a new list gives', async () => {
    const tab = await browser().open();
    await tab.loadWith(rows);
    await tab.loadWith([{ id: 3 }, rows[1], rows[0]]);

    expect((await (await reload(tab)).collection.load()).map(({ id }) => id)).toEqual([3, 1, 2]);
  });

  it('holds no pending edit', async () => {
    const first = await browser().open();
    await first.loadWith(rows);
    browser().setOnline(false);
    first.collection.remove(2);
    first.collection.update(1, { name: 'x' });
    const tab = await reload(first);
    await settled();
    await tab.outbox.discard();

    expect(tab.collection.all()).toEqual(rows);
  });

  it.each([
    ['is too old', { maxAge: 0 }],
    ['has another version', { version: 2 }],
  ])('goes if it %s, and the outbox stays', async (_, offline) => {
    const first = await browser().open();
    await first.loadWith(rows);
    browser().setOnline(false);
    first.collection.update(1, { name: 'x' });
    const tab = await reload(first, { offline });
    await settled();

    expect(tab.collection.all()).toEqual([]);
    expect(tab.outbox.waiting()).toHaveLength(1);
  });

  it.each([
    ['user', { user: 'ann' }, { user: 'bob' }],
    ['scope', { scope: { project: 1 } }, { scope: { project: 2 } }],
  ])('is not shown under another %s', async (_, setting, other) => {
    const tab = await warm(setting, other);
    await settled();
    expect(tab.collection.all()).toEqual([]);

    expect(await (await reload(tab, setting)).collection.load()).toEqual(rows);
  });

  it('is not written again by a tab that was open when it was wiped', async () => {
    const first = await browser().open({ user: 'ann' });
    await first.loadWith(rows);
    await first.outbox.wipe();
    await first.loadWith([rows[0]]);
    first.signIn(null);
    const tab = await reload(first, { user: 'ann' });
    await settled();

    expect(tab.collection.all()).toEqual([]);
  });

  it('keeps the list beside a tab that has only searched', async () => {
    const [lister, searcher] = [await browser().open(), await browser().open()];
    await lister.loadWith(rows);
    searcher.collection.search({ query: 'a' });
    (await searcher.request('search')).reply({ entities: [rows[1]] });
    const tab = await reload(searcher);
    await settled();

    expect(tab.collection.all()).toEqual(rows);
    expect(await tab.collection.load()).toEqual(rows);
  });

  it('gives instances back through `revive`, and without it says so and stores none', async () => {
    class Priced {
      id = 1;
      get label() {
        return `no. ${this.id}`;
      }
    }
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    const plain = await browser().open({ checks: {} as never });
    await plain.loadWith([new Priced()]);
    expect(warn).toHaveBeenCalledWith(expect.stringContaining('revive'));
    warn.mockRestore();

    const revive = (stored) => Object.assign(new Priced(), stored);
    const setting = { checks: {} as never, offline: { revive } };
    const first = await reload(plain, setting);
    await first.loadWith([new Priced()]);
    const [row] = await (await reload(first, setting)).collection.load();
    expect(row).toBeInstanceOf(Priced);
  });
});

describe('a cache without the list', () => {
  const page = { index: 0, size: 2 };

  async function afterSearch() {
    const first = await browser().open();
    first.collection.search({ query: 'q', page });
    (await first.request('search')).reply({ entities: rows, total: 9 });
    const tab = await reload(first);
    await settled();
    return tab;
  }

  it('shows a result set when it is asked for again, and not before', async () => {
    const tab = await afterSearch();
    expect(tab.collection.all()).toEqual([]);

    tab.collection.search({ query: 'q', page });
    expect(tab.collection.searchResult()()).toMatchObject({
      entities: rows,
      total: 9,
      status: 'loaded',
    });
    expect(tab.asked()).toEqual(['search']);
  });

  it('lets a row go that the server has deleted meanwhile', async () => {
    const tab = await afterSearch();
    tab.collection.search({ query: 'q', page });
    tab.backend.request('search').reply({ entities: [rows[0]], total: 8 });
    (await tab.request('get')).reply(null);

    expect(tab.collection.all()).toEqual([rows[0]]);
  });

  it('reads no row of a page again that is no longer on show', async () => {
    const first = await browser().open();
    const pages = [0, 1].map((index) => ({ query: 'q', page: { index, size: 1 } }));
    for (const [index, request] of pages.entries()) {
      first.collection.search(request);
      (await first.request('search')).reply({ entities: [rows[index]], total: 2 });
    }
    const tab = await reload(first);
    await settled();
    for (const request of pages) tab.collection.search(request);
    tab.backend.request('search').reply({ entities: [rows[1]], total: 2 });

    expect(tab.asked()).toEqual([]);
  });

  it('has the details of a row that was opened, and of no other', async () => {
    const setting = { options: { detailFields: ['price'] } };
    const first = await browser().open(setting);
    await first.loadWith([{ id: 1 }, { id: 2 }]);
    first.collection.select(1);
    (await first.request('get')).reply({ id: 1, price: 5 });
    browser().setOnline(false);
    const tab = await reload(first, setting);

    expect(await tab.collection.loadOne(1)).toEqual({ id: 1, price: 5 });
    const other = tab.collection.loadOne(2);
    await settled();
    for (const request of tab.backend.requests) request.fail({ status: 0 });
    await expect(other).rejects.toMatchObject({ status: 0 });
  });
});

describe("the feed's position", () => {
  /** A tab whose feed notes the position that it is opened with. */
  async function openFollowing(offline = {}) {
    const backend = createTestBackend<Item>();
    const events = new Subject();
    const openedAt = [];
    const feed = () => {
      const { position } = injectFeedContext();
      return defer(() => (openedAt.push(position()), events));
    };
    const plugins = [withBackend(() => backend), withLiveUpdates(feed as never)];
    const tab = await browser().open({ plugins, offline });
    const loaded = tab.collection.load();
    await settled();
    return { ...tab, backend, events, openedAt, loaded };
  }

  async function storeAt5(beforeLeaving = (tab) => void tab) {
    const tab = await openFollowing();
    tab.backend.request('list').reply(rows);
    tab.events.next({ type: 'patch', updates: [{ id: 1, changes: { price: 5 } }], position: 5 });
    beforeLeaving(tab);
    tab.platform.hidden$.next(null);
    await settled();
    tab.platform.hidden$.next(null);
    await settled();
    tab.kill();
  }

  it('spares the list, if the feed resumes from it', async () => {
    await storeAt5();
    const tab = await openFollowing();
    tab.events.next({ type: 'status', status: 'live', resumed: true });
    await settled();

    expect(tab.openedAt).toEqual([5]);
    expect(await tab.loaded).toEqual([rows[0], { ...rows[1], price: 5 }]);
    expect(tab.backend.requests).toEqual([]);
  });

  it.each([
    ['does not resume', ({ events }) => events.next({ type: 'status', status: 'live' })],
    ['never connects', () => undefined],
  ])('has the list read if the feed %s', async (_, connect) => {
    await storeAt5();
    const tab = await openFollowing();
    connect(tab);

    await eventually(() => expect(tab.backend.requests).toHaveLength(1));
  });

  it('goes with its cache', async () => {
    await storeAt5();

    expect((await openFollowing({ version: 2 })).openedAt).toEqual([undefined]);
  });

  it('is not stored while the rows have yet to catch up', async () => {
    await storeAt5(({ collection }) => collection.resync());

    expect((await openFollowing()).openedAt).toEqual([undefined]);
  });
});

describe('with server rendering', () => {
  it('touches no storage on the server, and sends a write at once', async () => {
    browser().storageError = new Error('there is none');
    const tab = await browser().open({ providers: [{ provide: PLATFORM_ID, useValue: 'server' }] });
    tab.collection.create({ name: 'new' });

    expect(tab.asked()).toEqual(['create']);
    expect(tab.outbox.waiting()).toEqual([]);
  });

  it("lets the server's reply outrank the cache", async () => {
    const transfer = new TransferState();
    transfer.set(makeStateKey('ngrx-live items list undefined'), [{ id: 9 }] as never);
    const first = await browser().open();
    await first.loadWith(rows);
    first.kill();
    const tab = await browser().open({
      providers: [{ provide: TransferState, useValue: transfer }],
      loadsAtStart: true,
    });
    await settled();

    expect(tab.collection.all()).toEqual([{ id: 9 }]);
  });
});
