import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { injectEntities } from 'ngrx-live';
import { startDrivenApp } from '../../test/app';

function startWatchingApp(options = {}) {
  const app = startDrivenApp(options);
  const ids = signal([]);
  const entities = TestBed.runInInjectionContext(() => injectEntities(app.feature, ids));
  app.feed.status('live');
  return {
    ...app,
    entities,
    watch(...next) {
      ids.set(next);
      TestBed.tick();
    },
    gap() {
      app.feed.status('reconnecting');
      app.feed.status('live');
    },
  };
}

describe('a row that only the feed has told of', () => {
  it('is found again if it was deleted, and created anew during a gap', () => {
    const { feed, backend, watch, gap, entities } = startWatchingApp();
    feed.set({ id: 1 });
    watch(1);
    feed.remove(1);
    gap();
    backend.request('get').reply({ id: 1, name: 'back' });
    expect(entities()).toEqual([{ id: 1, name: 'back' }]);
  });

  it('is found again if it was deleted, and the feed then says that it is stale', () => {
    const { feed, backend, watch, entities } = startWatchingApp();
    feed.remove(1);
    feed.stale(1);
    watch(1);
    backend.request('get').reply({ id: 1, name: 'back' });
    expect(entities()).toEqual([{ id: 1, name: 'back' }]);
  });

  it('is read again if it was absent, and its refresh was on its way during a gap', () => {
    const { feed, backend, collection, gap } = startWatchingApp();
    feed.remove(1);
    feed.stale(1);
    const before = backend.request('get');
    gap();
    expect(backend.requests).not.toContain(before);
    backend.request('get').reply({ id: 1, name: 'new' });
    expect(collection.all()).toEqual([{ id: 1, name: 'new' }]);
  });

  it('is read once when it comes to be watched after a gap', () => {
    const { feed, backend, watch, gap, entities } = startWatchingApp();
    feed.set({ id: 1, name: 'old' });
    gap();
    expect(backend.requests).toEqual([]);

    watch(1);
    backend.request('get').reply({ id: 1, name: 'new' });
    expect(entities()).toEqual([{ id: 1, name: 'new' }]);

    watch();
    watch(1);
    expect(backend.requests).toEqual([]);
  });

  it('is read when it is selected after a gap', () => {
    const { feed, backend, collection, gap } = startWatchingApp();
    feed.set({ id: 1, name: 'old' });
    gap();
    collection.select(1);
    backend.request('get').reply({ id: 1, name: 'new' });
    expect(collection.selected()).toEqual({ id: 1, name: 'new' });
  });

  it('is not read if it came after the gap', () => {
    const { feed, backend, watch, gap } = startWatchingApp();
    gap();
    feed.set({ id: 1 });
    watch(1);
    expect(backend.requests).toEqual([]);
  });

  it('is not read alone if the whole list is', () => {
    const { feed, backend, watch, gap } = startWatchingApp({ entities: [] });
    backend.requests.forEach((request) => request.reply([]));
    feed.set({ id: 1 });
    gap();
    watch(1);
    expect(backend.requests.map(({ operation }) => operation)).toEqual(['list']);
  });
});

describe('a selected row that is absent when the feed says that it is stale', () => {
  it.each([
    ['by its id', (feed) => feed.stale(1)],
    ['with all others', (feed) => feed.stale()],
  ])('%s is read once a late record brings it', (_, tell) => {
    const options = { selectVersion: (item) => item.version };
    const { feed, backend, collection } = startWatchingApp({ options });
    collection.select(1);
    tell(feed);
    expect(backend.requests).toEqual([]);

    feed.set({ id: 1, version: 1 } as never);
    backend.request('get').reply({ id: 1, version: 2 } as never);
    expect(collection.selected()).toEqual({ id: 1, version: 2 });
  });
});
