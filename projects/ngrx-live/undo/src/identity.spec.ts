import { TestBed } from '@angular/core/testing';
import { createTestBackend } from 'ngrx-live/testing';
import { injectHistory } from 'ngrx-live/undo';
import { startDrivenApp } from '../../test/app';
import { Decimal, nested } from '../../test/odd-values';
import { settled } from '../../test/offline-browser';

function start(entities, options = {}) {
  const backend = createTestBackend<never>({ partialUpdates: true });
  const app = startDrivenApp({ entities, options, backend, storeConfig: { runtimeChecks: {} } });
  const history = TestBed.runInInjectionContext(() => injectHistory(app.feature));
  function undoDelete(id) {
    app.collection.remove(id);
    backend.request('remove').reply();
    return history.undo();
  }
  return {
    ...app,
    backend: backend as never as ReturnType<typeof createTestBackend<object>>,
    history,
    undoDelete,
  };
}

describe('the undo of a delete', () => {
  const byYear = { selectId: ({ year }) => year };

  it.each([
    [{ year: 2024 }, byYear, { year: 2024 }],
    [{ id: 7, name: 'a' }, { idsFrom: 'client' }, { id: 7, name: 'a' }],
    [{ id: 'x', name: 'a' }, { idsFrom: 'server' }, { name: 'a' }],
  ])('of %j, with %j, creates %j', (row, options, sent) => {
    const { backend, collection, undoDelete } = start([row], options);
    undoDelete(collection.ids()[0]);
    expect(backend.request('create').args).toEqual([sent]);
  });

  it('names `idsFrom` if the server takes no id that may be data', async () => {
    const { backend, history, undoDelete } = start([{ year: 2024 }], byYear);
    const undone = undoDelete(2024);
    backend.request('create').fail({ status: 403 });

    await expect(undone).rejects.toThrow('idsFrom');
    expect([backend.requests, history.canUndo()]).toEqual([[], true]);
  });

  it('leaves the id to a server that forbids those of clients', async () => {
    const { backend, collection, history, undoDelete } = start([{ id: '7', name: 'a' }]);
    const undone = undoDelete('7');
    backend.request('create').fail({ status: 403 });
    await settled();
    expect(backend.request('create').args).toEqual([{ name: 'a' }]);
    backend.request('create').reply({ id: '8', name: 'a' });

    expect([await undone, collection.all()]).toEqual(['done', [{ id: '8', name: 'a' }]]);
    history.redo();
    expect(backend.request('remove').args).toEqual(['8']);
  });

  /** Answers each create as a server that takes no ids, and gives the rows that it has made. */
  async function serveWithoutIds({ backend }) {
    const made = [];
    for (await settled(); backend.requests.length; await settled()) {
      const [request] = backend.requests;
      const [entity] = request.args;
      if (entity.id) request.fail({ status: 403 });
      else request.reply(made[made.push({ ...entity, id: `new${made.length}` }) - 1]);
    }
    return made;
  }

  it('shows no refusal for that, and takes other undos and references along', async () => {
    const app = start([{ id: '1' }, { id: '2', parentId: '1' }]);
    const { collection, backend, history, log, feature } = app;
    for (const id of ['2', '1']) {
      collection.remove(id);
      backend.request('remove').reply();
    }
    const undone = Promise.all([history.undo(), history.undo()]);

    expect(await serveWithoutIds(app)).toEqual([{ id: 'new0' }, { id: 'new1', parentId: 'new0' }]);
    expect(await undone).toEqual(['done', 'done']);
    expect(log.map(({ type }) => type)).not.toContain(feature.apiActions.saveFailed.type);
  });

  it('keeps the id for the next undo if the row is refused without it too', async () => {
    const { backend, history, undoDelete } = start([{ id: 'x' }]);
    const undone = undoDelete('x');
    for (let count = 0; count < 2; count++) backend.request('create').fail({ status: 403 });
    await expect(undone).rejects.toMatchObject({ status: 403 });

    history.undo();
    expect(backend.request('create').args).toEqual([{ id: 'x' }]);
  });

  async function undoWithIgnoredStatus() {
    const app = start([{ id: 1, status: 'open', createdAt: 1 }]);
    app.collection.update(1, { status: 'done' } as never);
    app.backend.request('update').reply();
    const undone = app.undoDelete(1);
    app.backend.request('create').reply({ id: 2, status: 'open', createdAt: 2 });
    await settled();
    return { ...app, undone, repair: app.backend.request('update') };
  }

  it('sets a field that the create has ignored, and the next undo goes on from there', async () => {
    const { backend, history, undone, repair, errors } = await undoWithIgnoredStatus();
    expect(repair.args.slice(0, 2)).toEqual([2, { status: 'done' }]);
    repair.reply({ id: 2, status: 'done', createdAt: 2 });
    expect([await undone, errors]).toEqual(['done', []]);

    history.undo();
    expect(backend.request('update').args.slice(0, 2)).toEqual([2, { status: 'open' }]);
  });

  it.each([
    ['refused', (repair) => repair.fail({ status: 422 })],
    ['ignored again', (repair) => repair.reply({ id: 2, status: 'open', createdAt: 2 })],
  ])('tells the app of a field that is %s', async (_, end) => {
    const { undone, repair, errors } = await undoWithIgnoredStatus();
    end(repair);
    await settled();
    expect(await undone).toBe('done');
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('"status"')]);
  });
});

it('the undo of an update of the id gives the row its old one, and the redo the new', async () => {
  const { collection, backend, history } = start([{ id: 'a' }]);
  const serve = async () => {
    const request = backend.request('update');
    request.reply(request.args[1]);
    await settled();
    return [request.args[0], collection.ids()];
  };
  collection.update('a', { id: 'b' });
  await serve();
  history.undo();
  expect(await serve()).toEqual(['b', ['a']]);
  history.redo();
  expect(await serve()).toEqual(['a', ['b']]);
});

describe('the undo of a create', () => {
  it.each([
    ['that the user wrote', { version: '1.0' }, false],
    ['that the user wrote, after an undo and a redo', { version: '1.0' }, true],
    ['that the server gave', {}, false],
  ])('is skipped if someone has changed a `version` %s', async (_, entity, isRedone) => {
    const { collection, backend, feed, history } = start([]);
    collection.create(entity);
    backend.request('create').reply({ id: 1, version: '1.0' });
    if (isRedone) {
      history.undo();
      backend.request('remove').reply();
      await settled();
      history.redo();
      backend.request('create').reply({ id: 2, version: '1.0' });
      await settled();
    }
    feed.patch(collection.ids()[0], { version: '2.0' } as never);

    const undone = history.undo();
    expect(backend.requests).toEqual([]);
    expect(await undone).toBe('skipped');
  });
});

describe('an equal record that comes after a write', () => {
  it.each([
    ['a class instance', (value) => new Decimal(value)],
    ['40 levels', (value) => nested(40, value)],
  ])('does not stop its undo, in a field that holds %s', (_, make) => {
    const { collection, backend, feed, history } = start([{ id: 1, price: make('1') }]);
    collection.update(1, { price: make('2') });
    backend.request('update').reply();
    feed.set({ id: 1, price: make('2') });

    history.undo();
    const [, changes] = backend.request('update').args;
    expect(JSON.stringify(changes)).toBe(JSON.stringify({ price: make('1') }));
  });
});
