import { createTestBackend } from 'ngrx-live/testing';
import { Item, startDrivenApp } from '../../test/app';

const row = { id: 1, name: 'a', price: 1 };

function startMerging(options = {}) {
  const app = startDrivenApp({
    options,
    backend: createTestBackend<Item>({ partialUpdates: true }),
    backendOptions: { onConflict: 'merge' },
  });
  app.collection.loadOne(1);
  app.backend.request('get').reply(row);
  /** Answers each read of the row, and gives the operations that are left. */
  function serveReads(record) {
    while (app.backend.requests.some(({ operation }) => operation === 'get'))
      app.backend.request('get').reply(record);
    return app.backend.requests.map(({ operation }) => operation);
  }
  return { ...app, serveReads };
}

describe('a write among late news', () => {
  it('does not take up, with its empty reply, a patch that a higher version has overruled', () => {
    const options = { selectVersion: (item) => item.version };
    const { collection, backend, feed } = startDrivenApp({ options });
    collection.update(1, { name: 'mine' }, { command: 'rename' });
    collection.loadOne(1);
    feed.patch(1, { price: 2, version: 2 });
    backend.request('get').reply({ ...row, price: 3, version: 3 });
    backend.request('command').reply();
    expect(collection.byId(1)()).toMatchObject({ name: 'mine', price: 3 });
  });

  it('keeps the stamp that a list has shown first, against a read from before the write', () => {
    const { collection, backend, serveReads } = startMerging();
    const saved = { ...row, name: 'b', at: 2 };
    collection.load();
    collection.loadOne(1, { force: true });
    collection.update(1, { name: 'b' });
    backend.request('list').reply([saved]);
    backend.request('update').reply(saved);
    backend.request('get').reply({ ...row, at: 1 } as Item);
    serveReads(saved);
    expect(collection.byId(1)()).toEqual(saved);
  });

  it('keeps its row deleted against a read that began before it was confirmed', () => {
    const { collection, backend } = startDrivenApp({ entities: [row] });
    collection.remove(1);
    collection.loadOne(1);
    backend.request('remove').reply();
    backend.request('get').reply(row);
    expect(collection.all()).toEqual([]);
  });

  it('reads its row once more before it takes a late push for a conflict', () => {
    const { collection, backend, feed, serveReads } = startMerging();
    collection.update(1, { name: 'mine' });
    backend.request('update').fail({ status: 409 });
    feed.patch(1, { name: 'long ago' });
    expect(serveReads({ ...row, price: 2 })).toEqual(['update']);
  });
});

describe("under onConflict: 'merge', the second of two writes is refused", () => {
  it('if someone has put back the value that the first replaced', async () => {
    const { collection, backend, serveReads } = startMerging();
    collection.update(1, { name: 'first' });
    const second = collection.update(1, { name: 'second' });
    backend.request('update').reply();
    backend.request('update').fail({ status: 409 });
    expect(serveReads(row)).toEqual([]);
    await expect(second).rejects.toMatchObject({ status: 409 });
  });

  it("if the reply to the first repeats another's pushed change of its field", async () => {
    const { collection, backend, feed, serveReads } = startMerging();
    collection.update(1, { name: 'mine' });
    const second = collection.update(1, { price: 2 });
    feed.patch(1, { price: 9 });
    const stored = { id: 1, name: 'mine', price: 9 };
    backend.request('update').reply(stored);
    expect(serveReads(stored)).toEqual([]);
    await expect(second).rejects.toMatchObject({ status: 409 });
  });

  it("if the reply to the first shows another's change of details that were stale", async () => {
    const { collection, backend, feed, serveReads } = startMerging({ detailFields: ['price'] });
    collection.update(1, { name: 'mine' });
    const second = collection.update(1, { price: 2 });
    feed.set({ id: 1, name: 'a' });
    const stored = { id: 1, name: 'mine', price: 9 };
    backend.request('update').reply(stored);
    expect(serveReads(stored)).toEqual([]);
    await expect(second).rejects.toMatchObject({ status: 409 });
  });
});
