import assert from 'node:assert/strict';
import { describe } from 'node:test';
import type { Page } from 'playwright-core';
import type { TestServer } from '../server/testing/launch-server';
import { signIn } from '../server/testing/sign-in';
import type { Task } from '../server/tracker/task-store';
import { addTask } from './harness/add-task';
import { eventually, expectText, expectTexts, expectValue } from './harness/eventually';
import { holdRequests, recordWrites, setServer } from './harness/network';
import { openTracker } from './harness/open-tracker';
import { button, toast } from './harness/shell';
import { stretchUndoTime } from './harness/stretch-undo-time';
import { useDemo } from './harness/use-demo';
import type { Visit } from './harness/visit';

const TASKS = '/api/projects/1/tasks';

/** Presses keys with the focus outside of any text field. */
async function press(page: Page, keys: string) {
  await page.getByRole('heading', { level: 1 }).click();
  await page.keyboard.press(keys);
}

/** Sample A has a new task open, and its toasts stay. */
async function openTask(visit: Visit, server: TestServer, title: string) {
  const task = await addTask(server, title);
  await stretchUndoTime(visit.context);
  const page = await visit.open(task.address);
  const tracker = await openTracker(page, 'Sample A');
  await expectValue(tracker.field('Description'), 'At first');
  const expectStored = (expected: Partial<Task>) =>
    eventually(async () => {
      const stored = await task.stored();
      assert.deepEqual(stored, { ...stored, ...expected });
    });
  return { ...task, page, tracker, expectStored };
}

describe('undoing a delete', () => {
  const it = useDemo();

  it('sends nothing within the delay', async (visit, server) => {
    const { page, tracker, path, expectStored } = await openTask(visit, server, 'Spared');
    const writes = recordWrites(page);
    await button(page, 'Delete Spared').click();
    await expectText(toast(page), 'Deleted “Spared”.');
    await expectTexts(tracker.done('Spared'), []);
    await expectText(tracker.write('Spared'), /Delete task “Spared”/);

    await button(page, 'Undo').click();

    await tracker.expectWaiting(0);
    // The writes of a row go in order, so a delete that was left would go before this one.
    await tracker.done('Spared').check();
    await expectStored({ status: 'done' });
    await eventually(() => assert.deepEqual(writes, [`POST ${path}/complete`]));
  });

  it('creates the task again after the delay, with a description that was never shown', async (visit, server) => {
    const { path, stored } = await addTask(server, 'Revived');
    const page = await visit.open('/tracker/1');
    const tracker = await openTracker(page, 'Sample A');
    const writes = recordWrites(page);
    await button(page, 'Delete Revived').click();
    await eventually(async () => assert.match(JSON.stringify(await stored()), /There is no task/));
    await tracker.expectWaiting(0);

    const created = page.waitForResponse((response) => response.status() === 201);
    await press(page, 'Control+z');

    const { id } = await (await created).json();
    const { body } = await (await signIn(server, 1)).request<Task>('GET', `${TASKS}/${id}`);
    assert.deepEqual([body.title, body.description], ['Revived', 'At first']);
    await tracker.openTask('Revived');
    await expectValue(tracker.field('Description'), 'At first');
    assert.deepEqual(writes, [`DELETE ${path}`, `POST ${TASKS}`]);
  });

  it('brings back all the checked articles, and sends nothing', async (visit) => {
    await stretchUndoTime(visit.context);
    const page = await visit.open('/articles');
    const writes = recordWrites(page);
    await page.getByRole('checkbox', { name: 'Check Life without zones' }).check();
    await page.getByRole('checkbox', { name: 'Check Actions are events' }).check();
    await button(page, 'Delete').click();
    await page.getByText('10 articles').waitFor();

    await button(page, 'Undo').click();

    await page.getByText('2 of 12 checked').waitFor();
    assert.deepEqual(writes, []);
  });
});

describe('the keys for undo and redo', () => {
  const it = useDemo();

  it("take back only the user's own field", async (visit, server) => {
    const { page, tracker, address, expectStored } = await openTask(visit, server, 'Mine');
    const b = await openTracker(await visit.openPrivately(address), 'Sample B');
    await tracker.save({ Title: 'By A' });
    await expectValue(b.field('Title'), 'By A');
    // B's details may be a version behind, which a merge mends.
    visit.provokes(412, /^\/api\/projects\/1\/tasks\/\d+$/);
    await b.save({ Description: 'By B' });
    await expectValue(tracker.field('Description'), 'By B');

    await press(page, 'Control+z');
    await expectStored({ title: 'Mine', description: 'By B' });
    await expectValue(b.field('Title'), 'Mine');

    await press(page, 'Control+Shift+Z');
    await expectStored({ title: 'By A', description: 'By B' });
  });

  it('skip a step, and say so, once someone else has changed the same field', async (visit, server) => {
    const { page, tracker, path, expectStored } = await openTask(visit, server, 'Contested');
    await tracker.save({ Title: 'By A' });
    await expectText(toast(page), 'The task was saved.');
    await (
      await signIn(server, 2)
    ).request('PATCH', path, { title: 'By B' }, { 'if-match': '"2"' });
    await expectValue(tracker.field('Title'), 'By B');
    const writes = recordWrites(page);

    await press(page, 'Control+z');

    await expectText(toast(page), 'That was not undone: someone else has changed it since.');
    await expectStored({ title: 'By B' });
    assert.deepEqual(writes, []);
  });

  it('send the inverse of a command, and leave a text field its own undo', async (visit, server) => {
    const { page, tracker, path, expectStored } = await openTask(visit, server, 'Ticked');
    const writes = recordWrites(page);
    await tracker.done('Ticked').check();
    await expectText(toast(page), 'The task was saved.');

    await tracker.field('Title').pressSequentially('x');
    await page.keyboard.press('Control+z');
    await expectValue(tracker.field('Title'), 'Ticked');
    assert.equal(await tracker.done('Ticked').isChecked(), true);

    await tracker.done('Ticked').press('Meta+z');
    await expectStored({ status: 'open' });
    await press(page, 'Control+y');
    await expectStored({ status: 'done' });
    const sent = ['complete', 'reopen', 'complete'].map((command) => `POST ${path}/${command}`);
    await eventually(() => assert.deepEqual(writes, sent));
  });

  it('work offline, on a write that was saved and on one that waits', async (visit, server) => {
    const { page, tracker, path, expectStored } = await openTask(visit, server, 'Tunnel');
    await tracker.save({ Title: 'Saved online' });
    await expectText(toast(page), 'The task was saved.');
    await setServer(page, 'Offline');
    const writes = recordWrites(page);
    await tracker.done('Saved online').check();
    await tracker.expectWaiting(1);

    await press(page, 'Control+z');
    await tracker.expectWaiting(0);
    await press(page, 'Control+z');

    await expectValue(tracker.field('Title'), 'Tunnel');
    await tracker.expectWaiting(1);
    assert.equal(await tracker.done('Tunnel').isChecked(), false);
    await setServer(page, 'Normal');
    await expectStored({ title: 'Tunnel', status: 'open' });
    await eventually(() => assert.deepEqual(writes, [`PATCH ${path}`]));
  });
});

describe("a toast's Undo", () => {
  const it = useDemo();

  it('goes when a later step is made, whose own toast undoes only that', async (visit, server) => {
    const { page, tracker, path, expectStored } = await openTask(visit, server, 'Earlier');
    await tracker.save({ Title: 'Kept' });
    await button(page, 'Undo').waitFor();
    const release = await holdRequests(page, `${path}/complete`);

    await tracker.done('Kept').check();
    await expectTexts(button(page, 'Undo'), []);
    release();
    await expectStored({ status: 'done' });
    await button(page, 'Undo').click();

    await expectStored({ title: 'Kept', status: 'open' });
  });

  it('is not offered for a write that is saved after a later one was made', async (visit, server) => {
    const { page, tracker, path } = await openTask(visit, server, 'Slow');
    const release = await holdRequests(page, path);
    await holdRequests(page, `${path}/complete`);
    await tracker.save({ Description: 'First' });
    await tracker.done('Slow').check();

    release();

    await expectText(toast(page), 'The task was saved.');
    assert.equal(await button(page, 'Undo').count(), 0);
  });

  it('goes when its delete is discarded, or its project is left', async (visit, server) => {
    const { page, tracker } = await openTask(visit, server, 'Left');
    await tracker.done('Left').check();
    await expectText(toast(page), 'The task was saved.');
    await button(page, 'Delete Left').click();
    await expectText(toast(page), 'Deleted “Left”.');
    await button(tracker.write('Left'), 'Discard').press('Enter');
    await expectTexts(button(page, 'Undo'), []);

    await tracker.done('Left').uncheck();
    await button(page, 'Undo').waitFor();
    await tracker.openProject('Office move');
    await expectTexts(button(page, 'Undo'), []);
  });
});
