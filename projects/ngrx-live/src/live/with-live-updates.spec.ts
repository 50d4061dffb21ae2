import { createEnvironmentInjector, EnvironmentInjector, PLATFORM_ID } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Actions } from '@ngrx/effects';
import { createEntityFeature, provideEntityFeature, withBackend, withLiveUpdates } from 'ngrx-live';
import { createTestBackend } from 'ngrx-live/testing';
import { of, Subject, throwError } from 'rxjs';
import { Item, startApp, startDrivenApp } from '../../test/app';

const FRAME = 17;
const set = (...entities) => ({ type: 'set', entities });
const patch = (id, changes) => ({ type: 'patch', updates: [{ id, changes }] });
const asked = (backend) =>
  backend.requests.map(({ operation, args }) =>
    [operation, ...args.filter((arg) => typeof arg !== 'object')].join(' '),
  );

function start(options = {}, liveOptions = {}) {
  const feature = createEntityFeature<Item>({ name: 'items', ...options });
  const [events, backend] = [new Subject<never>(), createTestBackend<Item>()];
  const app = startApp(feature, [
    withBackend(() => backend),
    withLiveUpdates(() => events, liveOptions),
  ]);
  const push = (...list) => list.forEach((event) => events.next(event));
  return {
    ...app,
    backend,
    push,
    frame: (...list) => (push(...list), jest.advanceTimersByTime(FRAME)),
    frames: () => app.log.filter(({ type }) => type === '[items API] Pushed'),
  };
}

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

describe('pushes', () => {
  it.each([{}, { selectVersion: (item) => item.version }])(
    'are merged by id into one action a frame (%#)',
    (options) => {
      const { frame, frames, collection } = start(options);
      frame(set({ id: 1, version: 0 }));
      frame(
        ...Array.from({ length: 1000 }, (_, n) =>
          patch(1, { [n ? 'price' : 'name']: n, version: n + 1 }),
        ),
      );

      expect(frames().map(({ updates }) => updates.length)).toEqual([0, 1]);
      expect([collection.all(), collection.connection()]).toEqual([
        [{ id: 1, name: 0, price: 999, version: 1000 }],
        'live',
      ]);
    },
  );

  it('leave the last of a set, a remove and a set standing, and no half row', () => {
    const { frame, collection } = start();
    const remove = (id) => ({ type: 'remove', ids: [id] });
    frame(
      set({ id: 1, name: 'a' }, { id: 2 }),
      remove(1),
      set({ id: 1, price: 1 }),
      remove(2),
      patch(2, { price: 1 }),
      patch(3, { price: 1 }),
    );
    expect(collection.all()).toEqual([{ id: 1, price: 1 }]);
  });

  it('are not undone by a reply when an effect answers them with a load', () => {
    const { push, collection, backend } = start();
    TestBed.inject(Actions).subscribe(
      ({ type }) => type === '[items API] Pushed' && collection.load(),
    );
    collection.load();
    push(set({ id: 1, price: 2 }));
    backend.request('list').reply([{ id: 1, price: 1 }]);
    expect(collection.byId(1)().price).toBe(2);
  });

  it('reach the store in a hidden tab, where no animation frame fires', () => {
    const frames = jest.spyOn(window, 'requestAnimationFrame').mockReturnValue(0);
    const { push, collection } = start();
    push(set({ id: 1 }));
    jest.advanceTimersByTime(100);
    expect(collection.ids()).toEqual([1]);
    frames.mockRestore();
  });

  it('are reported and skipped one by one when they are bad', () => {
    const { frame, collection, errors } = start({
      sortComparer: (a, b) => a.name.localeCompare(b.name),
    });
    frame(
      set({ name: 'no id' }, { id: 1, name: 'a' }),
      set({ id: 2 }),
      patch(1, { id: null }),
      patch(1, { name: null }),
      { type: 'remove', ids: [null] },
      { type: 'set' },
      { type: 'tick' },
      null,
      patch(1, { price: 1 }),
    );

    expect(collection.all()).toEqual([{ id: 1, name: 'a', price: 1 }]);
    expect(errors).toHaveLength(8);
    expect(errors[0].message).toMatch(/selectId/);
    expect(errors[6].message).toMatch(/"tick". Pass `decode`/);
  });

  it('are dropped for a resync past the limit of buffered ids', () => {
    const { frame, collection, errors, backend } = start({}, { maxBufferedIds: 2 });
    collection.load();
    backend.request('list').reply([]);
    frame(set({ id: 1 }, { id: 2 }, { id: 3 }, { id: 4 }));
    expect([collection.total(), errors[0].message, asked(backend)]).toEqual([
      0,
      expect.stringMatching(/maxBufferedIds/),
      ['list'],
    ]);
  });
});

describe('pushes with versions', () => {
  const versioned = { selectVersion: (item) => item.version };

  it('ignore a repeated one, even in the frame of a newer one', () => {
    const { frame, collection } = start(versioned);
    frame(set({ id: 1, name: 'new', version: 5 }));
    frame(
      patch(1, { name: 'old', version: 2 }),
      patch(1, { price: 6, version: 6 }),
      set({ id: 1, version: 1 }),
    );
    expect(collection.all()).toEqual([{ id: 1, name: 'new', price: 6, version: 6 }]);
  });

  it('apply a patch that overtook its row within a frame', () => {
    const { frame, collection } = start(versioned);
    frame(patch(1, { price: 2, version: 2 }), set({ id: 1, name: 'a', version: 1 }));
    expect(collection.all()).toEqual([{ id: 1, name: 'a', price: 2, version: 2 }]);
  });

  it('bring no deleted row back, and have a row read again when one came late', () => {
    const { frame, collection, backend } = start(versioned);
    frame(set({ id: 1, version: 2 }, { id: 2, version: 3 }));
    frame({ type: 'remove', ids: [1] });
    frame(set({ id: 1, version: 2 }), patch(2, { name: 'missed', version: 2 }));
    expect([collection.all(), asked(backend)]).toEqual([
      [{ id: 2, version: 3 }],
      ['get 1', 'get 2'],
    ]);
  });
});

describe('law 9: after a gap', () => {
  const gap = (feed) => (feed.status('reconnecting'), feed.status('live'));

  it('the list catches up, deletes included, with no loading status', () => {
    const { feed, backend, collection } = startDrivenApp({ entities: [{ id: 1 }, { id: 2 }] });
    gap(feed);
    expect(collection.loadStatus()).toBe('loaded');
    backend.request('list').reply([{ id: 1, price: 1 }]);
    expect(collection.all()).toEqual([{ id: 1, price: 1 }]);
  });

  it('single entities and open result sets catch up, and the list is not fetched', () => {
    const { feed, backend, collection } = startDrivenApp();
    collection.loadOne(1);
    backend.request('get').reply({ id: 1 });
    collection.search({ query: 'a' });
    backend.request('search').reply({ entities: [{ id: 2 }, { id: 3 }] });

    gap(feed);
    backend.request('get').reply(null);
    backend.request('search').reply({ entities: [{ id: 2, price: 1 }] });
    expect(asked(backend)).toEqual(['get 3']);
    backend.request('get').reply(null);

    expect(collection.all()).toEqual([{ id: 2, price: 1 }]);
  });

  it('a resync that fails is tried again, with growing waits', () => {
    const { feed, backend, collection, log } = startDrivenApp({ entities: [{ id: 1 }] });
    gap(feed);
    for (const wait of [500, 1000, 2000]) {
      backend.request('list').fail();
      jest.advanceTimersByTime(wait / 2 - 1);
      expect(backend.requests).toEqual([]);
      jest.advanceTimersByTime(wait / 2 + 1);
    }
    backend.request('list').reply([]);

    expect([collection.total(), collection.loadStatus(), jest.getTimerCount()]).toEqual([
      0,
      'loaded',
      0,
    ]);
    expect(log.filter(({ type }) => type === '[items API] Resync Failed')).toHaveLength(3);
  });

  it('a request that was sent before the feed was back is sent again', () => {
    const { feed, backend, collection } = startDrivenApp();
    collection.load();
    const early = backend.request('list');
    gap(feed);
    expect(backend.request('list')).not.toBe(early);
    expect(collection.loadStatus()).toBe('loading');
  });

  it('is not needed at the start: a read waits a moment for the feed, and is sent once', () => {
    const { feed, backend, collection } = startDrivenApp();
    const list = jest.spyOn(backend, 'list');
    feed.status('connecting');
    collection.load();
    feed.status('live');
    expect(list).toHaveBeenCalledTimes(1);
  });

  it('a read does not wait long for a feed that is slow to open', () => {
    const { feed, backend, collection } = startDrivenApp();
    feed.status('connecting');
    collection.load();
    jest.advanceTimersByTime(500);
    expect(asked(backend)).toEqual(['list']);
  });
});

describe('a feed', () => {
  const items = createEntityFeature<Item>({ name: 'items' });

  it('can be closed and started again, and then resyncs', () => {
    const { feed, backend, collection } = startDrivenApp({ entities: [] });
    collection.disconnect();
    expect([feed.isOpen(), collection.connection()]).toEqual([false, 'idle']);
    collection.connect();
    feed.set({ id: 1 });
    expect([collection.connection(), asked(backend)]).toEqual(['live', ['list']]);
  });

  it('is failed and reported when its observable errors', () => {
    const { collection, errors } = startApp(items, [
      withLiveUpdates(() => throwError(() => new Error('boom'))),
    ]);
    expect([collection.connection(), errors[0].message]).toEqual([
      'failed',
      expect.stringMatching(/boom/),
    ]);
  });

  it('loads the list with a snapshot, and then needs no back end', async () => {
    const { collection } = startApp(items, [
      withLiveUpdates(() => of({ type: 'snapshot', entities: [{ id: 1 }] } as const)),
    ]);
    await expect(collection.load()).resolves.toEqual([{ id: 1 }]);
  });

  it('is not opened on a rendering server', () => {
    const feed = jest.fn();
    const { collection } = startApp(
      items,
      [withLiveUpdates(feed)],
      [{ provide: PLATFORM_ID, useValue: 'server' }],
    );
    expect([feed.mock.calls, collection.connection()]).toEqual([[], 'idle']);
  });

  it.each(['its injector', 'the app'])(
    'closes and leaves no timer when %s is destroyed',
    (what) => {
      const [events, backend] = [new Subject<never>(), createTestBackend<Item>()];
      const { collection } = startApp(items);
      const providers = provideEntityFeature(
        items,
        withBackend(() => backend),
        withLiveUpdates(() => events),
      );
      const injector = createEnvironmentInjector([providers], TestBed.inject(EnvironmentInjector));
      collection.load();
      events.next({ type: 'error', error: 'lost' } as never);
      backend.request('list').fail();
      events.next(set({ id: 1 }) as never);

      if (what === 'the app') TestBed.resetTestingModule();
      else injector.destroy();

      expect([events.observed, jest.getTimerCount()]).toEqual([false, 0]);
    },
  );
});
