import { createEnvironmentInjector, EnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  createEntityFeature,
  injectCollection,
  provideEntityFeature,
  withBackend,
} from 'ngrx-live';
import { createTestBackend } from 'ngrx-live/testing';
import { Item, startApp, startDrivenApp } from '../../test/app';
import { withBulkCalls } from '../../test/bulk-backend';

const UUID = '0b9c7d52-5f0e-4c41-9d7a-3e1f6a2b8c90';
const rows = [1, 2, 3].map((id) => ({ id, price: 0 }));
const argsOf = ({ requests }) => requests.map(({ args }) => args[0]);

describe('law 15, for a route that is opened again', () => {
  function start() {
    const backend = createTestBackend<Item>({ partialUpdates: true });
    const app = startApp(createEntityFeature<Item>({ name: 'items' }));
    const open = () =>
      createEnvironmentInjector(
        [
          provideEntityFeature(
            app.feature,
            withBackend(() => backend),
          ),
        ],
        TestBed.inject(EnvironmentInjector),
      );
    app.dispatch(app.feature.cacheActions.setAll({ entities: rows }));
    return { ...app, backend, open };
  }

  it('sends the writes of a row in the order made', () => {
    const { backend, collection, open } = start();
    const route = open();
    collection.update(1, { price: 1 });
    collection.update(1, { price: 2 });
    route.destroy();
    open();
    collection.update(1, { price: 3 });

    for (const price of [1, 2, 3]) {
      expect(backend.requests.map(({ args }) => args[1])).toEqual([{ price }]);
      backend.request('update').reply();
    }
    expect(collection.byId(1)().price).toBe(3);
  });

  it("lets no read for the old route's write undo a later write", () => {
    const { backend, collection, open } = start();
    const route = open();
    collection.update(1, { price: 1 });
    route.destroy();
    open();
    collection.loadOne(1, { force: true });
    collection.update(1, { price: 2 });
    backend.request('update').fail({ status: 500 });
    backend.request('update').reply();
    for (const read of backend.requests) read.reply(rows[0] as never);

    expect(collection.byId(1)().price).toBe(2);
  });
});

describe('law 15, for a parent whose id the app has made', () => {
  function start(options = {}) {
    const tasks = createEntityFeature<Item>({ name: 'tasks' });
    const taskBackend = createTestBackend<Item>();
    const providers = [
      provideEntityFeature(
        tasks,
        withBackend(() => taskBackend),
      ),
    ];
    const { collection, backend } = startDrivenApp({ entities: [], providers, options });
    const children = TestBed.runInInjectionContext(() => injectCollection(tasks));
    return { parents: collection, backend, children, taskBackend };
  }

  it.each([
    ['create', UUID],
    ['upsert', UUID],
    ['create', 7],
  ])('has a child wait for the %s of %s', (operation, id) => {
    const { parents, backend, children, taskBackend } = start();
    parents[operation]({ id });
    children.create({ name: 'child', links: [{ to: id }] } as never);
    children.create({ name: 'other' });
    expect(argsOf(taskBackend)).toEqual([{ name: 'other' }]);

    backend.request('create').reply();
    expect(argsOf(taskBackend)[1]).toEqual({ name: 'child', links: [{ to: id }] });
  });

  it('has a child wait that shares its id', () => {
    const { parents, backend, children, taskBackend } = start();
    parents.create({ id: UUID });
    children.create({ id: UUID });
    expect(argsOf(taskBackend)).toEqual([]);
    backend.request('create').reply();
    expect(argsOf(taskBackend)).toEqual([{ id: UUID }]);
  });

  it('sends the child of an upsert that was refused as an update', () => {
    const { parents, backend, children, taskBackend } = start({ idsFrom: 'client' });
    parents.upsert({ id: UUID, name: '' });
    children.create({ name: UUID });
    backend.request('get').reply({ id: UUID, name: 'old' });
    backend.request('update').fail({ status: 422 });
    expect(argsOf(taskBackend)).toEqual([{ name: UUID }]);
  });

  it('gives the child the id that the server has put in its place', () => {
    const { parents, backend, children, taskBackend } = start();
    parents.create({ id: UUID });
    children.create({ name: UUID });
    backend.request('create').reply({ id: 42 });

    expect([argsOf(taskBackend), children.all()[0].name]).toEqual([[{ name: 42 }], 42]);
  });

  it.each([
    ['a UUID', () => UUID],
    ['a temporary id', (parents) => parents.temporaryId()],
  ])('tells the child of %s that its parent was refused', async (_, idOf) => {
    const { parents, backend, children, taskBackend } = start();
    const id = idOf(parents);
    parents.create({ id });
    const edit = parents.update(id, { price: 1 });
    const child = children.create({ name: id });
    backend.request('create').fail({ status: 422 });

    for (const write of [child, edit]) {
      const message = expect.stringContaining('refused');
      await expect(write).rejects.toMatchObject({ refusedParent: id, message });
    }
    expect(taskBackend.requests).toEqual([]);
  });

  it.each([
    ['refused', (request) => request.fail({ status: 422 })],
    ['given another id', (request) => request.reply({ id: 42 })],
  ])('leaves a write as it is that may hold the short id of a row %s by chance', (_, end) => {
    const { parents, backend, children, taskBackend } = start();
    parents.create({ id: 7 });
    children.create({ price: 7 });
    end(backend.request('create'));

    expect(argsOf(taskBackend)).toEqual([{ price: 7 }]);
  });
});

describe('a bulk write', () => {
  function start() {
    const backend = createTestBackend<Item>({ partialUpdates: true });
    const app = startApp(createEntityFeature<Item>({ name: 'items' }), [
      withBackend(() => withBulkCalls(backend)),
    ]);
    app.dispatch(app.feature.cacheActions.setAll({ entities: rows }));
    return { ...app, backend };
  }
  const pricing = (...ids) => ids.map((id, price) => ({ id, changes: { price: price + 10 } }));

  it('waits for the write in flight of one of its rows, and is then one request', () => {
    const { collection, backend } = start();
    collection.update(2, { price: 1 });
    collection.updateMany(pricing(1, 2, 3));
    collection.update(3, { price: 2 });
    expect(argsOf(backend)).toEqual([2]);

    backend.request('update').reply();
    expect(argsOf(backend)).toEqual([pricing(1, 2, 3)]);
    backend.request('update').reply();
    expect(argsOf(backend)).toEqual([3]);
  });

  it('is cut where it names a row twice', () => {
    const { collection, backend } = start();
    const updates = pricing(1, 2, 1, 3);
    collection.updateMany(updates);
    expect(argsOf(backend)).toEqual([updates.slice(0, 2)]);
    backend.request('update').reply();
    expect(argsOf(backend)).toEqual([updates.slice(2)]);
  });

  it('is cut before a child of one of its own creates', () => {
    const { collection, backend } = start();
    const id = collection.temporaryId();
    collection.createMany([
      { id, name: 'a' },
      { name: 'b' },
      { price: id },
      { name: 'c' },
    ] as never);
    backend.request('create').reply([{ id: 8 }, { id: 9 }] as never);
    expect(argsOf(backend)).toEqual([[{ price: 8 }, { name: 'c' }]]);
  });

  it('is not cut where it mentions one of its rows whose create is under way', () => {
    const { collection, backend } = start();
    const id = collection.temporaryId();
    collection.create({ id });
    collection.updateMany([...pricing(id), { id: 1, changes: { price: id } }]);
    backend.request('create').reply({ id: 9 });
    expect(argsOf(backend)).toEqual([[...pricing(9), { id: 1, changes: { price: 9 } }]]);
  });

  it('stays one request when a row with earlier writes gets its real id', () => {
    const { collection, backend } = start();
    const id = collection.temporaryId();
    collection.create({ id });
    collection.update(id, { price: 1 });
    collection.updateMany(pricing(id, 1));
    backend.request('create').reply({ id: 9 });
    backend.request('update').reply();
    expect(argsOf(backend)).toEqual([pricing(9, 1)]);
  });

  it('goes without the row whose create was refused', () => {
    const { collection, backend } = start();
    collection.create({ id: 9 });
    collection.updateMany(pricing(1, 2, 9));
    backend.request('create').fail({ status: 422 });
    expect(argsOf(backend)).toEqual([pricing(1, 2)]);
  });

  it('does not wait for itself when two of its rows become one', () => {
    const { collection, backend } = start();
    collection.update(1, { id: 2 });
    const all = [collection.updateMany(pricing(1, 3)), collection.updateMany(pricing(2, 3))];
    while (backend.requests.length) backend.requests[0].reply();
    return expect(Promise.all(all)).resolves.toHaveLength(2);
  });
});
