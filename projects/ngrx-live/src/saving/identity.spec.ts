import { TestBed } from '@angular/core/testing';
import { injectEntities } from 'ngrx-live';
import { createTestBackend } from 'ngrx-live/testing';
import { Item, startDrivenApp } from '../../test/app';
import { Decimal, nested } from '../../test/odd-values';

const callsOf = ({ requests }) => requests.map(({ operation, args }) => [operation, args[0]]);
const patching = () => createTestBackend<Item>({ partialUpdates: true });

describe('when an update of "a" is answered with the id "b"', () => {
  function start(options = {}) {
    const app = startDrivenApp({ backend: patching(), options });
    app.collection.search({ query: 'all' });
    app.backend.request('search').reply({ entities: [{ id: 'x' }, { id: 'a' }, { id: 'y' }] });
    const rename = (from, to) => {
      app.collection.update(from, { name: to });
      app.backend.request('update').reply({ id: to, name: to });
      TestBed.tick();
    };
    return { ...app, rename };
  }

  it('the row keeps its place in a result set', () => {
    const { collection, rename } = start();
    rename('a', 'b');
    const { entities, total } = collection.searchResult()();
    expect([entities.map(({ id }) => id), total]).toEqual([['x', 'b', 'y'], 3]);
  });

  it('it keeps that place though a search from before is answered later', () => {
    const { collection, backend, rename } = start();
    collection.refreshSearch();
    rename('a', 'b');
    backend.request('search').reply({ entities: [{ id: 'x' }, { id: 'a' }] });
    const { entities } = collection.searchResult()();
    expect(entities.map(({ id }) => id)).toEqual(['x', 'b']);
  });

  it('it keeps its place under a function as `search.live` too', () => {
    const { collection, rename } = start({ search: { live: () => true } });
    rename('a', 'b');
    const { entities, total } = collection.searchResult()();
    expect([entities.map(({ id }) => id), total]).toEqual([['x', 'b', 'y'], 3]);
  });

  it('injectEntities follows it through each change, and asks for no old id', () => {
    const { feature, backend, rename } = start();
    const held = TestBed.runInInjectionContext(() => injectEntities(feature, () => ['a']));
    TestBed.tick();
    for (const [from, to] of ['ab', 'bc', 'ca', 'ad']) {
      rename(from, to);
      expect([held(), backend.requests]).toEqual([[{ id: to, name: to }], []]);
    }
  });

  it('injectEntities follows it if a list has shown the change before the reply', () => {
    const { feature, collection, backend } = start();
    const held = TestBed.runInInjectionContext(() => injectEntities(feature, () => ['a']));
    collection.update('a', { name: 'b' });
    collection.load();
    backend.request('list').reply([{ id: 'b', name: 'b' }]);
    backend.request('update').reply({ id: 'b', name: 'b' });
    expect(held()).toEqual([{ id: 'b', name: 'b' }]);
  });

  it('injectEntities follows it though a read of the old id finds nothing', () => {
    const { feature, collection, backend, rename } = start();
    rename('a', 'b');
    collection.loadOne('a', { force: true }).catch(() => undefined);
    backend.request('get').reply(null);
    const held = TestBed.runInInjectionContext(() => injectEntities(feature, () => ['a']));
    expect(held()).toEqual([{ id: 'b', name: 'b' }]);
  });

  it('a new row that takes the old id is not mistaken for it', () => {
    const { feature, feed, rename } = start();
    rename('a', 'b');
    feed.set({ id: 'a', name: 'new' });
    const held = TestBed.runInInjectionContext(() => injectEntities(feature, () => ['a']));
    expect(held()).toEqual([{ id: 'a', name: 'new' }]);
  });

  it('a resync reads the row that was loaded alone under its new id', () => {
    const { collection, backend } = startDrivenApp({ backend: patching() });
    collection.loadOne('a');
    backend.request('get').reply({ id: 'a' });
    collection.update('a', { name: 'b' });
    backend.request('update').reply({ id: 'b', name: 'b' });
    collection.resync();
    expect(callsOf(backend)).toEqual([['get', 'b']]);
  });
});

describe('`idsFrom`', () => {
  const start = (idsFrom) => startDrivenApp({ options: { idsFrom }, backend: patching() });

  it.each(['client', 'server'])(
    '%s has an upsert update a row that only the server has',
    (from) => {
      const { collection, backend } = start(from);
      collection.upsert({ id: 5, name: 'mine' });
      backend.request('get').reply({ id: 5, name: 'old' });
      expect(callsOf(backend)).toEqual([['update', 5]]);
    },
  );

  it.each([
    ['client', { id: 5, name: 'new' }],
    ['server', { name: 'new' }],
  ])('%s has an upsert create a missing row as %j', (from, sent) => {
    const { collection, backend } = start(from);
    collection.upsert({ id: 5, name: 'new' });
    backend.request('get').reply(null);
    expect(callsOf(backend)).toEqual([['create', sent]]);
  });

  it('client refuses a create without an id', async () => {
    const { collection, backend } = start('client');
    await expect(collection.create({ name: 'new' })).rejects.toThrow('idsFrom');
    expect(backend.requests).toEqual([]);
  });

  it('takes no other value', () => {
    expect(() => start('app')).toThrow('idsFrom');
  });
});

describe('an equal record that comes while a write waits', () => {
  const storeConfig = { runtimeChecks: {} };

  it.each([
    ['a class instance', (value) => new Decimal(value)],
    ['40 levels', (value) => nested(40, value)],
  ])('is no conflict in a field that holds %s, and another value is', (_, make) => {
    const { collection, backend, feed } = startDrivenApp({
      entities: [1, 2].map((id) => ({ id, price: make('1') })),
      backend: patching(),
      backendOptions: { onConflict: 'merge' },
      storeConfig,
    });
    const outcomes = [
      [1, '1'],
      [2, '3'],
    ].map(([id, theirs]) => {
      collection.update(id, { name: 'first' });
      collection.update(id, { price: make('2') });
      const record = { id, name: 'first', price: make(theirs) };
      feed.set(record);
      backend.request('update').reply();
      while (backend.requests.length) {
        const [request] = backend.requests;
        request.reply((request.operation === 'get' ? record : undefined) as never);
      }
      return collection.saveErrorById(id)()?.status ?? 'saved';
    });
    expect(outcomes).toEqual(['saved', 409]);
  });
});

describe('a deeply nested write', () => {
  it('is sent with 900 levels, and refused with 1,500', async () => {
    const { collection, backend } = startDrivenApp({ entities: [] });
    collection.create({ name: nested(900, collection.temporaryId().length) });
    expect(backend.requests).toHaveLength(1);

    const create = async () => collection.create({ name: nested(1500, 'x') });
    await expect(create()).rejects.toThrow('at most 1000 levels');
    expect(collection.total()).toBe(1);
  });
});
