import { TestBed } from '@angular/core/testing';
import { createTestBackend } from 'ngrx-live/testing';
import { injectHistory } from 'ngrx-live/undo';
import { queueScheduler } from 'rxjs';
import { Item, startDrivenApp } from '../../test/app';
import { settled } from '../../test/offline-browser';
import { startOwnedApp } from '../../test/owned-app';

const row = { id: 1, name: 'a', price: 1 };
const summaries = { options: { detailFields: ['price'] }, entities: [{ id: 1, name: 'a' }] };
const archive = { command: 'archive', inverse: { command: 'restore' } };

function start(setting = {}) {
  const backend = createTestBackend<Item>({ partialUpdates: true });
  const app = startDrivenApp({ entities: [row], backend, ...setting });
  const history = TestBed.runInInjectionContext(() => injectHistory(app.feature));
  /** Answers each read of a row, and gives the operations that are left. */
  function serveReads(record) {
    while (backend.requests.some(({ operation }) => operation === 'get'))
      backend.request('get').reply(record);
    return [...backend.requests, ...backend.commands].map(({ operation }) => operation);
  }
  return { ...app, history, serveReads };
}

describe('an undo behind writes on their way', () => {
  it("gives back another's value that my write turns out to replace", () => {
    const { collection, feed, backend, history } = start();
    collection.update(1, { name: 'x' });
    history.undo();
    feed.patch(1, { name: 'theirs' });
    feed.patch(1, { name: 'x' });
    backend.request('update').reply();

    expect(backend.request('update').args[1]).toEqual({ name: 'theirs' });
  });

  it("gives back another's value that my write has read after I left its scope", () => {
    const backendOptions = { onConflict: () => ({ name: 'x' }) };
    const { collection, backend, feature, loadWith, open } = startOwnedApp({ backendOptions });
    const history = TestBed.runInInjectionContext(() => injectHistory(feature));
    loadWith([row]);
    collection.update(1, { name: 'x' });
    history.undo();
    open(2);
    backend.request('update').fail({ status: 409 });
    backend.request('get').reply({ ...row, name: 'theirs' });
    backend.request('update').reply();

    expect(backend.request('update').args[1]).toEqual({ name: 'theirs' });
  });

  it("gives way to another's value that a refused undo had hidden", async () => {
    const { collection, feed, backend, history, serveReads } = start();
    for (const name of ['x', 'y']) {
      collection.update(1, { name });
      backend.request('update').reply();
    }
    history.undo();
    feed.patch(1, { name: 'theirs' });
    const second = history.undo();
    backend.request('update').fail({ status: 403 });

    expect(serveReads({ ...row, name: 'theirs' })).toEqual([]);
    expect(await second).toBe('skipped');
  });

  it("deletes no row in which the reply to my write shows another's change", async () => {
    const { collection, backend, history, serveReads } = start();
    collection.create({ name: 'new', price: 1 });
    backend.request('create').reply({ id: 2, name: 'new', price: 1 });
    collection.update(2, { price: 2 });
    backend.request('update').reply();
    history.undo();
    const second = history.undo();
    backend.request('update').reply({ id: 2, name: 'theirs', price: 1 });

    expect(serveReads({ id: 2, name: 'theirs', price: 1 })).toEqual([]);
    expect(await second).toBe('skipped');
  });

  it('stays a step if it is refused, though a redo waits behind it', async () => {
    const { collection, backend, history, serveReads } = start();
    collection.update(1, { name: 'x' });
    backend.request('update').reply();
    history.undo();
    history.redo();
    backend.request('update').fail({ status: 403 });
    if (serveReads({ ...row, name: 'x' }).length) backend.request('update').reply();

    expect([history.canUndo(), history.canRedo()]).toEqual([true, false]);
  });

  it('never takes back a write that was made after it was asked for', async () => {
    const { collection, backend, history } = start({ entities: [row, { ...row, id: 2 }] });
    collection.remove(1);
    history.undo();
    const second = history.undo();
    collection.update(2, { name: 'later' });
    backend.request('remove').reply();
    await settled();

    expect(collection.byId(2)().name).toBe('later');
    expect(await second).toBe('none');
  });

  it.each(['fresh', 'stale'])(
    'stays a step if I have changed its %s details while it waited',
    async (age) => {
      const { collection, feed, backend, history, serveReads } = start(summaries);
      collection.update(1, { price: 2 });
      const undone = history.undo();
      collection.update(1, { price: 3 });
      serveReads(row);
      backend.request('update').reply();
      if (age === 'stale') feed.patch(1, { name: 'theirs' });
      await settled();
      expect(collection.byId(1)().price).toBe(3);
      expect(await undone).toBe('none');

      history.undo();
      history.undo();
      expect(collection.byId(1)().price).toBe(1);
    },
  );

  it('is not half done if I have changed a row of its step while it waited', async () => {
    const { collection, feed, backend, history, serveReads } = start({
      options: { detailFields: ['price'] },
    });
    history.group(() => {
      collection.create({ name: 'new', price: 2 });
      collection.remove(1);
    });
    backend.request('create').reply({ id: 2, name: 'new', price: 2 });
    const undone = history.undo();
    collection.update(2, { price: 3 });
    backend.request('update').reply();
    feed.patch(2, { updatedAt: 1 } as never);
    backend.request('remove').reply();
    await settled();

    expect(serveReads({ id: 2, name: 'new', price: 3 })).toEqual([]);
    expect(await undone).toBe('none');
  });

  it('sends no inverse of a command that is then refused', async () => {
    const { collection, backend, history, serveReads } = start();
    collection.update(1, { name: 'x' }, archive).catch(() => undefined);
    const undone = history.undo();
    backend.request('command').fail({ status: 403 });
    await settled();

    expect(serveReads(row)).toEqual([]);
    expect([await undone, history.canUndo(), history.canRedo()]).toEqual(['skipped', false, false]);
  });

  it('cannot be redone if I have made a write while it waited', async () => {
    const { collection, backend, history } = start();
    collection.remove(1);
    history.undo();
    collection.create({ name: 'later' });
    backend.request('remove').reply();
    await settled();

    expect([collection.total(), history.canRedo()]).toEqual([2, false]);
  });

  it("gives way to another's value that has come after my write", async () => {
    const { collection, feed, backend, history, serveReads } = start();
    collection.update(1, { name: 'x' });
    const undone = history.undo();
    feed.patch(1, { name: 'x' });
    feed.patch(1, { name: 'theirs' });
    backend.request('update').reply();

    expect(serveReads({ ...row, name: 'theirs' })).toEqual([]);
    expect(await undone).toBe('skipped');
  });

  it('does not take the late echo of the write before it for a change', () => {
    const { collection, feed, backend, history, serveReads } = start();
    collection.update(1, { name: 'x' });
    backend.request('update').reply();
    history.undo();
    history.redo();
    feed.patch(1, { name: 'x' });
    backend.request('update').reply({ ...row, name: 'a' });

    expect(serveReads(row)).toEqual(['update']);
  });

  it('deletes a row that I have created, though the echo of my write has stamped it', () => {
    const { collection, feed, backend, history } = start();
    collection.create({ name: 'new' });
    backend.request('create').reply({ id: 2, name: 'new' });
    feed.patch(2, { updatedAt: 1 } as never);
    history.undo();

    expect(backend.request('remove').args).toEqual([2]);
  });

  it("deletes no row to which the undo before it has given back another's value", async () => {
    const { collection, feed, backend, history, serveReads } = start();
    collection.create({ name: 'new' });
    backend.request('create').reply({ id: 2, name: 'new' });
    collection.update(2, { name: 'x' });
    history.undo();
    const second = history.undo();
    feed.patch(2, { name: 'theirs' });
    feed.patch(2, { name: 'x' });
    backend.request('update').reply();
    backend.request('update').reply();

    expect(serveReads({ id: 2, name: 'theirs' })).toEqual([]);
    expect(await second).toBe('skipped');
  });

  it("deletes no row whose pushes have shown another's change before the reply to its create", () => {
    const { collection, feed, backend, history, serveReads } = start();
    collection.create({ name: 'new' });
    history.undo();
    feed.set({ id: 2, name: 'theirs' });
    backend.request('create').reply({ id: 2, name: 'new' });

    expect(serveReads({ id: 2, name: 'theirs' })).toEqual([]);
  });

  it("gives way to another's value in a field that was empty", () => {
    const { collection, feed, backend, history, serveReads } = start({ entities: [{ id: 1 }] });
    collection.update(1, { name: 'x' });
    collection.update(1, { price: 2 });
    history.undo();
    history.redo();
    feed.patch(1, { price: 9 });
    backend.request('update').reply();

    expect(serveReads({ id: 1, name: 'x', price: 9 })).toEqual([]);
  });

  it('reads stale details, and does not take them for a change', () => {
    const { collection, feed, backend, history, serveReads } = start({
      options: summaries.options,
    });
    collection.update(1, { name: 'x', price: 2 });
    backend.request('update').reply();
    feed.set({ id: 1, name: 'x', price: 0 });
    feed.patch(1, { name: 'x' });
    history.undo();

    expect(serveReads({ id: 1, name: 'x', price: 2 })).toEqual(['update']);
  });

  it("is not repeated, once a redo has given back another's value that it had met", async () => {
    const { collection, feed, backend, history } = start();
    collection.update(1, { name: 'x' });
    backend.request('update').reply();
    history.undo();
    feed.patch(1, { name: 'theirs' });
    feed.patch(1, { name: 'a' });
    backend.request('update').reply();
    history.redo();
    backend.request('update').reply();
    const undone = history.undo();

    expect(collection.byId(1)().name).toBe('theirs');
    expect(await undone).toBe('skipped');
  });

  it.each([0, 1])(
    'waits for the row that a command brings back, after %i new writes',
    async (count) => {
      const { collection, backend, history, serveReads } = start();
      collection.update(1, { name: 'x' });
      backend.request('update').reply();
      collection.remove(1, archive);
      backend.request('command').reply();
      history.undo();
      for (let n = 0; n < count; n++) {
        collection.create({ name: 'later' }, { delay: 5000 });
        history.undo();
      }
      history.undo();
      backend.request('command').reply();
      await settled();
      serveReads({ ...row, name: 'x' });
      await settled();

      expect(backend.request('update').args[1]).toEqual({ name: 'a' });
    },
  );
});

describe('a write that was taken back', () => {
  it('is gone before the next undo inside an effect', async () => {
    const { collection, backend, history } = start();
    collection.update(1, { name: 'x' });
    backend.request('update').reply();
    collection.update(1, { name: 'y' }, { delay: 5000 });
    queueScheduler.schedule(() => void [history.undo(), history.undo()]);
    await settled();

    expect(backend.request('update').args[1]).toEqual({ name: 'a' });
  });

  it('may be in a group that has written unread details', async () => {
    const { collection, history } = start(summaries);
    history.group(() => {
      collection.update(1, { name: 'x' }, { delay: 5000 });
      collection.update(1, { name: 'y', price: 2 }, { delay: 5000 });
    });

    expect(await history.undo()).toBe('done');
  });

  it.each([
    ['a delete', {}, { name: 'theirs' }],
    ['a command', archive, { name: 'theirs' }],
    ['a delete', {}, { price: 9 }],
  ])("is not redone as %s of a summary over another's %p %p", async (_, options, changes) => {
    const { collection, feed, history, serveReads } = start(summaries);
    collection.remove(1, { ...options, delay: 5000 });
    await history.undo();
    feed.patch(1, changes);
    const redone = history.redo();

    expect(serveReads({ ...row, ...changes })).toEqual([]);
    expect(await redone).toBe('skipped');
  });

  it('is redone after the server has stamped its row for my own writes', async () => {
    const { collection, backend, history } = start({ entities: [{ ...row, updatedAt: 1 }] });
    collection.update(1, { name: 'x' });
    collection.remove(1);
    await history.undo();
    backend.request('update').reply({ ...row, name: 'x', updatedAt: 2 } as Item);
    history.redo();

    expect(backend.request('remove').args).toEqual([1]);
  });
});

describe('a deleted row', () => {
  it('is read first if its details are stale, so that it comes back with the new ones', () => {
    const { collection, feed, backend, history, serveReads } = start({
      options: summaries.options,
    });
    feed.patch(1, { name: 'theirs' });
    collection.remove(1);
    serveReads({ id: 1, name: 'theirs', price: 9 });
    backend.request('remove').reply();
    history.undo();

    expect(backend.request('create').args).toEqual([{ name: 'theirs', price: 9 }]);
  });

  it('that a command has brought back is not removed again after another has changed it', async () => {
    const { collection, backend, history, serveReads } = start();
    collection.remove(1, archive);
    backend.request('command').reply();
    history.undo();
    backend.request('command').reply();
    serveReads({ ...row, name: 'theirs' });
    const redone = history.redo();

    expect(serveReads({ ...row, name: 'theirs' })).toEqual([]);
    expect(await redone).toBe('skipped');
  });
});

describe('a reference to a row that was deleted', () => {
  function startWithChild() {
    const app = start({ entities: [row, { id: 2 }, { id: 3, parentId: 2 }] });
    app.collection.update(3, { parentId: 1 } as never);
    app.backend.request('update').reply();
    app.collection.remove(1);
    app.backend.request('remove').reply();
    app.history.undo();
    app.backend.request('create').reply({ ...row, id: 7 });
    return app;
  }

  it("is not taken for another's change once that row has a new id", () => {
    const { backend, history } = startWithChild();
    history.undo();

    expect(backend.request('update').args[1]).toEqual({ parentId: 2 });
  });

  it('that I have pointed at the new id stays a step, though its undo changes nothing', () => {
    const { collection, backend, history } = startWithChild();
    collection.update(3, { parentId: 7 } as never);
    backend.request('update').reply();
    history.undo();
    backend.request('update').reply();

    expect(history.canRedo()).toBe(true);
  });

  it.each([
    ['has its id', [{ parentId: 7 }]],
    ['is still being created', []],
  ])('is never sent as a temporary id by an undo that waited, if that row %s', (_, sent) => {
    const { collection, backend, history } = start({ entities: [row, { id: 3, parentId: 1 }] });
    collection.remove(1);
    backend.request('remove').reply();
    collection.update(3, { parentId: 2 } as never);
    history.undo().catch(() => undefined);
    history.undo();
    if (sent.length) backend.request('create').reply({ ...row, id: 7 });
    backend.request('update').reply();

    const updates = backend.requests.filter(({ operation }) => operation === 'update');
    expect(updates.map(({ args }) => args[1])).toEqual(sent);
  });

  it('holds an undo that waited until a later undo has created that row', async () => {
    const { collection, backend, history } = start({ entities: [row, { id: 3, parentId: 1 }] });
    collection.remove(1);
    backend.request('remove').reply();
    collection.update(3, { parentId: 2 } as never);
    const undone = history.undo();
    history.undo();
    backend.request('update').reply();
    backend.request('create').reply({ ...row, id: 7 });

    const inverse = backend.request('update');
    inverse.reply();
    expect([inverse.args[1], await undone]).toEqual([{ parentId: 7 }, 'done']);
  });

  it('is redone with the new id', () => {
    const { backend, history } = startWithChild();
    history.undo();
    backend.request('update').reply();
    history.redo();

    expect(backend.request('update').args[1]).toEqual({ parentId: 7 });
  });
});

describe('a command without an inverse', () => {
  it('ends what could be redone', async () => {
    const { collection, history } = start();
    collection.remove(1, { delay: 5000 });
    await history.undo();
    collection.update(1, { price: 5 }, { command: 'raise' });

    expect(history.canRedo()).toBe(false);
  });

  it("is not taken for another's change to a row that I have created", () => {
    const { collection, backend, history } = start();
    collection.create({ name: 'new', price: 1 });
    backend.request('create').reply({ id: 2, name: 'new', price: 1 });
    collection.update(2, { price: 5 }, { command: 'raise' });
    backend.request('command').reply({ id: 2, name: 'new', price: 5 });
    history.undo();

    expect(backend.request('remove').args).toEqual([2]);
  });
});
