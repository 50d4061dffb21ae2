import { TestBed } from '@angular/core/testing';
import { injectHistory } from 'ngrx-live/undo';
import { startDrivenApp } from '../../test/app';
import { settled } from '../../test/offline-browser';

const [row, other] = [
  { id: 1, name: 'a' },
  { id: 2, name: 'b' },
];
const twin = { ...row, id: 7 };

/** Deletes a row, and fails the create that is to undo that. */
async function failUndo({ status = 0, isListed = true, meanwhile = undefined } = {}) {
  const app = startDrivenApp({ entities: isListed ? [row, other] : undefined });
  const { collection, backend, feed } = app;
  const history = TestBed.runInInjectionContext(() => injectHistory(app.feature));
  if (!isListed) feed.set(row);
  collection.remove(1);
  backend.request('remove').reply();
  const undone = history.undo();
  meanwhile?.(app);
  backend.request('create').fail({ status });
  await expect(undone).rejects.toMatchObject({ status });

  /** Answers each read of the list, and gives the operations that are left. */
  async function serveList(rows) {
    const isList = ({ operation }) => operation === 'list';
    for (await settled(); backend.requests.some(isList); await settled())
      backend.request('list').reply(rows);
    return backend.requests.map(({ operation }) => operation);
  }
  return { ...app, history, serveList };
}

describe('the undo of a delete, after its create has had no clear answer', () => {
  it.each([0, 408, 504])('makes no second row if the one of status %i arrived', async (status) => {
    const { history, serveList } = await failUndo({ status });
    const again = history.undo();

    expect(await serveList([other, twin])).toEqual([]);
    expect([await again, history.canUndo()]).toEqual(['skipped', false]);
  });

  it('makes none if the row was pushed before the failure, and renamed since', async () => {
    const { history, serveList } = await failUndo({ meanwhile: ({ feed }) => feed.set(twin) });
    const again = history.undo();

    expect(await serveList([other, { ...twin, name: 'theirs' }])).toEqual([]);
    expect(await again).toBe('skipped');
  });

  it('does not trust a list that was asked for before the create', async () => {
    const meanwhile = ({ collection }) => void collection.load();
    const { history, backend, serveList } = await failUndo({ meanwhile });
    const again = history.undo();
    backend.request('list').reply([other]);

    expect(await serveList([other, twin])).toEqual([]);
    expect(await again).toBe('skipped');
  });

  it('brings the row back if the list shows that it is not there', async () => {
    const { history, backend, collection, serveList } = await failUndo();
    const again = history.undo();

    expect(await serveList([other])).toEqual(['create']);
    backend.request('create').reply(twin);
    expect([await again, collection.all()]).toEqual(['done', [other, twin]]);
  });

  it('does not take the other rows of its step for the lost one', async () => {
    const { collection, backend, feature } = startDrivenApp({ entities: [row, other] });
    const history = TestBed.runInInjectionContext(() => injectHistory(feature));
    collection.removeMany([1, 2]);
    for (const request of backend.requests) request.reply();
    const undone = history.undo();
    backend.request('create').reply({ ...other, id: 8 });
    backend.request('create').fail({ status: 0 });
    await expect(undone).rejects.toMatchObject({ status: 0 });
    history.undo();
    backend.request('list').reply([{ ...other, id: 8 }]);
    await settled();

    expect(backend.request('create').args).toEqual([{ name: 'a' }]);
  });

  it('rejects, and stays a step, while the list cannot be read', async () => {
    const { history, backend, serveList } = await failUndo();
    const again = history.undo();
    backend.request('list').fail({ status: 503 });
    await expect(again).rejects.toMatchObject({ status: 503 });

    history.undo();
    expect(await serveList([other])).toEqual(['create']);
  });

  it('is skipped if the app holds no list that could tell', async () => {
    const { history, backend } = await failUndo({ isListed: false });
    const again = history.undo();
    await settled();

    expect(backend.requests).toEqual([]);
    expect(await again).toBe('skipped');
  });

  it('is sent again at once after a plain refusal', async () => {
    const { history, backend } = await failUndo({ status: 403 });
    history.undo();

    expect(backend.requests.map(({ operation }) => operation)).toEqual(['create']);
  });
});
