import { createEntityFeature, SaveRejection, withLiveUpdates, withRest } from 'ngrx-live';
import { createTestFeed } from 'ngrx-live/testing';
import { EntityHistory, injectHistory, UndoOutcome } from 'ngrx-live/undo';
import assert from 'node:assert/strict';
import { describe, it, TestContext } from 'node:test';
import { assertHas, rejectsWith, startFeature, within } from './app';
import { serveTables } from './table-server';

interface Task {
  id: number;
  title: string;
  done: boolean;
}

const tasks = createEntityFeature<Task>({ name: 'tasks' });
const seed = [1, 2].map((id) => ({ id, title: `task ${id}`, done: false }));

/** The switch is exhaustive, so a union that grows or shrinks does not compile. */
export function hasChanged(outcome: UndoOutcome): boolean {
  switch (outcome) {
    case 'done':
      return true;
    case 'skipped':
    case 'none':
      return false;
  }
}

async function start(t: TestContext) {
  const server = await serveTables(t, { '/tasks': seed });
  const feed = createTestFeed<Task>();
  const app = await startFeature(t, tasks, [
    withRest(`${server.url}/tasks`),
    withLiveUpdates(feed, { resync: false }),
  ]);
  const history: EntityHistory = within(app, () => injectHistory(tasks));
  await app.rows.load();
  return { ...server, rows: app.rows, feed, history, saved: server.tables['/tasks'] };
}

describe('a history', () => {
  it('undoes and redoes a group, on the server too', async (t) => {
    const { rows, history, saved } = await start(t);
    assert.deepEqual([history.canUndo(), await history.undo()], [false, 'none']);
    await history.group(() =>
      Promise.all([rows.update(1, { title: 'new' }), rows.create({ title: 'made', done: false })]),
    );
    assert.deepEqual([history.canUndo(), history.canRedo()], [true, false]);

    assert.equal(await history.undo(), 'done');
    assert.deepEqual([saved, rows.all(), history.canRedo()], [seed, seed, true]);
    assert.equal(await history.redo(), 'done');
    assertHas(saved, [{ title: 'new' }, { title: 'task 2' }, { title: 'made' }]);
  });

  it('gives way to someone else, and keeps a step that the server refuses', async (t) => {
    const { rows, history, feed, saved, hooks } = await start(t);
    await rows.update(2, { title: 'mine' });
    await rows.update(1, { title: 'mine' });
    saved[0].title = 'theirs';
    feed.patch(1, { title: 'theirs' });
    assert.equal(await history.undo(), 'skipped');

    hooks.write = () => [403, {}];
    await rejectsWith(history.undo(), { status: 403 });
    assertHas([rows.all(), history.canUndo()], [[{ title: 'theirs' }, { title: 'mine' }], true]);
  });

  it('takes back a delayed delete by its step, unsent', async (t) => {
    const { rows, history, writes } = await start(t);
    const removed = rows
      .remove(1, { delay: 60_000 })
      .catch((error: SaveRejection<Task>) => error.cancelled);
    const step = history.lastStep();
    await rows.update(2, { title: 'later' });

    assert.deepEqual([await history.undo(step), await removed], ['done', true]);
    assertHas(
      [rows.all(), writes()],
      [[seed[0], { title: 'later' }], [{ line: 'PATCH /tasks/2' }]],
    );
  });

  it('undoes a command by its inverse', async (t) => {
    const { rows, history, writes, saved } = await start(t);
    const inverse = { command: 'reopen', body: { why: 'undone' } };
    await rows.update(1, { done: true }, { command: 'complete', inverse });
    await history.undo();

    assertHas(writes(), [
      { line: 'POST /tasks/1/complete' },
      { line: 'POST /tasks/1/reopen', body: inverse.body },
    ]);
    assert.deepEqual([saved, rows.all()], [seed, seed]);
  });
});
