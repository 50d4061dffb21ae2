import assert from 'node:assert/strict';
import { describe } from 'node:test';
import { Database } from '../server/database/database';
import type { TestServer } from '../server/testing/launch-server';
import { signIn } from '../server/testing/sign-in';
import type { Project } from '../server/tracker/project-store';
import type { Task } from '../server/tracker/task-store';
import { cachedPaths, expectInstalled, expectStored } from './harness/browser-storage';
import type { Device } from './harness/device';
import { CHROMIUM, FIREFOX } from './harness/engines';
import { eventually, expectText, expectTexts, expectValue } from './harness/eventually';
import { freezeTab } from './harness/freeze-tab';
import { setServer } from './harness/network';
import { itOnDevice as it } from './harness/on-device';
import { button, expectConnection } from './harness/shell';
import type { TrackerScreen } from './harness/tracker-screen';

const ADDRESS = '/tracker/1/tasks/2';
const TASKS = '/api/projects/1/tasks';
const SEEDED = [
  'Agree on the site map',
  'Write the home page',
  'Check colour contrast',
  'Redirect the old addresses',
  'Compress the photographs',
];
const EDITED = [SEEDED[0], 'Third title', SEEDED[2], SEEDED[3], 'From one', 'From two'];
/** How many writes `editOffline` makes. */
const WRITES = 10;

/** An earlier day's visit as Sample A. Chromium is slow to put a cookie on disk unless it quits. */
async function visitOnce(device: Device) {
  const tracker = await device.open(ADDRESS);
  await tracker.signIn('Sample A');
  await expectInstalled(tracker.page);
  await expectStored(tracker.page, 'Office move', SEEDED[4], 'under 200 words');
  await device.quit();
  await device.start();
}

async function openLive(device: Device) {
  const tracker = await device.open(ADDRESS);
  await expectConnection(tracker.page, 'Live');
  await expectValue(tracker.field('Title'), SEEDED[1]);
  return tracker;
}

/** Writes of every kind from two tabs, each of which sees the other's. */
async function editOffline(device: Device) {
  await visitOnce(device);
  const [one, two] = [await openLive(device), await openLive(device)];
  await device.goOffline();

  await one.save({ Title: 'First title' });
  await expectValue(two.field('Title'), 'First title');
  await two.save({ Title: 'Second title', Description: 'Typed offline' });
  await expectValue(one.field('Description'), 'Typed offline');
  await one.save({ Title: 'Third title' });
  await two.done('Third title').check();
  await one.addTask('From one');
  await two.done('From one').check();
  await two.addTask('From two');
  await button(one.page, `Delete ${SEEDED[4]}`).click();
  for (const tab of [one, two]) await expectEdits(tab);

  await two.createProject('Garden', 'Order the seeds');
  await one.openProject('Garden');
  for (const tab of [one, two]) {
    await expectTexts(tab.tasks, ['Order the seeds']);
    await tab.expectWaiting(WRITES);
    await expectTexts(button(tab.page, 'Saving…'), []);
  }
  return [one, two];
}

async function expectEdits(tracker: TrackerScreen) {
  await expectTexts(tracker.tasks, EDITED);
  for (const title of ['Third title', 'From one']) {
    await eventually(async () => assert.equal(await tracker.done(title).isChecked(), true));
  }
}

/** Listens to the shared project's commits, and gives the check that each edit was one of them. */
async function watchDatabase(device: Device, server: TestServer) {
  const { request, listen } = await signIn(server, 1);
  const { frames } = await listen('projects/1/tasks');

  return async function expectEachWriteOnce() {
    // A row with a write from an earlier visit is read again, perhaps after its delete has arrived.
    device.visit.provokes(404, `${TASKS}/5`);
    assert.deepEqual(
      device.line.writes.filter(({ status }) => status === 404),
      [],
    );
    // Commits are pushed in order, so a repeat would come before this one.
    await request('POST', `${TASKS}/1/reopen`);
    await eventually(() => assert.match(JSON.stringify(frames), /Agree on the site map/));
    const byId: Record<string, string[]> = {};
    for (const frame of frames) {
      if (frame.type === 'remove') for (const id of frame.ids) (byId[id] ??= []).push('deleted');
      if (frame.type !== 'set') continue;
      for (const { id, title, status, changedBy } of frame.entities as Task[]) {
        (byId[id] ??= []).push(`${title}, ${status}, ${changedBy}`);
      }
    }
    const histories = Object.values(byId).slice(1);
    // Different rows may go in any order, so the new ones have no fixed ids.
    assert.deepEqual(histories.sort(), [
      [
        'First title, open, Sample A',
        'Second title, open, Sample A',
        'Third title, open, Sample A',
        'Third title, done, Sample A',
      ],
      ['From one, open, Sample A', 'From one, done, Sample A'],
      ['From two, open, Sample A'],
      ['deleted'],
    ]);
    assert.equal((await request<Task>('GET', `${TASKS}/2`)).body.description, 'Typed offline');

    const { body: projects } = await request<Project[]>('GET', '/api/projects');
    assert.deepEqual(
      projects.map(({ name }) => name),
      ['Website relaunch', 'Office move', 'Garden'],
    );
    const { body: tasks } = await request<Task[]>('GET', `/api/projects/${projects[2].id}/tasks`);
    assert.deepEqual(
      tasks.map(({ title }) => title),
      ['Order the seeds'],
    );
  };
}

/** Goes online until the server has taken a write, of which the browser hears nothing. */
async function loseReplies(device: Device) {
  device.line.fate = 'reply lost';
  await device.goOnline();
  await eventually(() => assert.ok(device.line.writes.length > 0));
}

function assertRepeated({ line: { writes } }: Device) {
  const [first, ...later] = writes;
  assert.deepEqual(
    later.find(({ key }) => key === first.key),
    first,
  );
  assert.equal(new Set(writes.map(({ key }) => key)).size, WRITES);
}

async function expectNothingOfA(tracker: TrackerScreen) {
  await expectTexts(tracker.projects, ['Website relaunch', 'Conference talk']);
  await expectTexts(tracker.tasks, SEEDED);
  await expectValue(tracker.field('Title'), SEEDED[1]);
  await tracker.expectWaiting(0);
}

describe('edits made offline in two tabs', () => {
  it('outlive a killed browser, and each takes effect once and in order', async (device, server) => {
    const expectEachWriteOnce = await watchDatabase(device, server);
    await editOffline(device);

    await device.kill();
    await device.start();
    const tracker = await device.open(ADDRESS);

    await tracker.expectAccount('Sample A');
    await tracker.expectWaiting(WRITES);
    await expectEdits(tracker);
    await expectValue(tracker.field('Description'), 'Typed offline');
    await expectTexts(tracker.projects, ['Website relaunch', 'Office move', 'Garden Waiting']);
    assert.deepEqual(device.line.writes, []);

    await device.goOnline();
    await tracker.expectWaiting(0);
    await expectEachWriteOnce();
    await expectTexts(tracker.projects, ['Website relaunch', 'Office move', 'Garden']);
    await expectTexts(tracker.tasks.filter({ hasText: 'From one' }), ['From one']);
  });

  it('take effect once though the browser was killed before it heard the replies', async (device, server) => {
    const expectEachWriteOnce = await watchDatabase(device, server);
    await editOffline(device);
    await loseReplies(device);

    await device.kill();
    await device.goOffline();
    await device.start();
    const tracker = await device.open(ADDRESS);
    await tracker.expectWaiting(WRITES);
    device.line.answerAgain();
    await device.goOnline();

    await tracker.expectWaiting(0);
    await expectEachWriteOnce();
    assertRepeated(device);
    await expectTexts(tracker.projects, ['Website relaunch', 'Office move', 'Garden']);
    await expectTexts(tracker.tasks.filter({ hasText: 'From one' }), ['From one']);
  });

  it('wait unseen while another account is signed in, and go when theirs is back', async (device, server) => {
    const expectEachWriteOnce = await watchDatabase(device, server);
    await editOffline(device);
    await device.kill();
    // Signing out needs the server, which the writes must not reach first.
    device.line.fate = 'lost';
    await device.goOnline();
    await device.start();
    const tracker = await device.open(ADDRESS);
    await tracker.expectWaiting(WRITES);

    await tracker.signOut();
    await tracker.signIn('Sample B');
    device.line.answerAgain();
    await expectNothingOfA(tracker);
    await device.reload(tracker);
    await expectNothingOfA(tracker);
    // This shows that the outbox is sending, and has passed the others over.
    await tracker.openProject('Conference talk');
    await tracker.done('Send the abstract').check();
    await eventually(() => assert.ok(device.line.writes.length > 0));
    await tracker.expectWaiting(0);
    assert.deepEqual(
      device.line.writes.map(({ request }) => request),
      ['POST /api/projects/3/tasks/9/complete'],
    );

    await tracker.openProject('Website relaunch');
    await tracker.signOut();
    await tracker.signIn('Sample A');
    await expectTexts(tracker.projects, ['Website relaunch', 'Office move', 'Garden']);
    await tracker.expectWaiting(0);
    await expectEachWriteOnce();
  });

  it('wait for a new sign-in if the session has expired meanwhile', async (device, server) => {
    const [one, two] = await editOffline(device);
    device.visit.provokes(401, /^\/api\/projects/);
    device.visit.provokesReport(/code 4401/);
    const db = new Database(server.database);
    db.run('DELETE FROM sessions');
    db.close();
    const expectEachWriteOnce = await watchDatabase(device, server);
    for (const tab of [one, two]) await tab.openProject('Website relaunch');

    await device.goOnline();
    await one.signIn('Sample A');

    await expectTexts(two.projects, ['Website relaunch', 'Office move', 'Garden']);
    await two.expectWaiting(0);
    await expectEachWriteOnce();
  });

  // WebDriver BiDi has no command that freezes a tab.
  for (const [end, engines] of Object.entries({
    closed: [CHROMIUM, FIREFOX],
    frozen: [CHROMIUM],
  })) {
    it(
      `are all sent once by the other tab when the one that sends is ${end}`,
      async (device, server) => {
        const expectEachWriteOnce = await watchDatabase(device, server);
        const tabs = await editOffline(device);
        const sending = Promise.any(
          tabs.map(({ page }) =>
            page.waitForRequest((request) => request.method() !== 'GET').then(() => page),
          ),
        );
        await loseReplies(device);
        const sender = await sending;
        const [other] = tabs.filter(({ page }) => page !== sender);

        const thaw = end === 'frozen' ? await freezeTab(sender) : await sender.close();
        device.line.answerAgain();

        await other.expectWaiting(0);
        if (thaw) {
          await thaw();
          for (const tab of tabs) await tab.expectWaiting(0);
        }
        await expectEachWriteOnce();
        assertRepeated(device);
      },
      engines,
    );
  }
});

describe('a write from the outbox', () => {
  it('is listed after a reload if it was refused, and can be retried or discarded', async (device, server) => {
    const tooLong = 'x'.repeat(121);
    const tracker = await device.open(ADDRESS);
    await tracker.signIn('Sample A');
    await expectTexts(tracker.tasks, SEEDED);
    device.visit.provokes(400, TASKS);
    device.visit.provokes(403, TASKS);
    await setServer(tracker.page, 'Offline');
    for (const title of [tooLong, 'Not allowed yet', 'Fine']) await tracker.addTask(title);
    device.line.forbiddenText = 'Not allowed yet';
    await setServer(tracker.page, 'Normal');
    await expectText(tracker.outboxStatus, '0 waiting, 2 refused.');
    device.line.forbiddenText = undefined;

    await device.reload(tracker);

    await expectText(tracker.write(tooLong), /^Refused .* at most 120 characters/);
    await expectText(tracker.write('Not allowed yet'), /^Refused .* The project is locked/);
    await expectTexts(tracker.tasks, [...SEEDED, 'Fine']);
    await button(tracker.write('Not allowed yet'), 'Retry').click();
    await button(tracker.write(tooLong), 'Discard').click();
    await tracker.expectWaiting(0);
    await device.reload(tracker);
    await expectTexts(tracker.tasks, [...SEEDED, 'Fine', 'Not allowed yet']);
    await tracker.expectWaiting(0);
    const { body } = await (await signIn(server, 1)).request<Task[]>('GET', TASKS);
    assert.equal(body.length, SEEDED.length + 2);
  });

  it('says that its parent was refused, and follows the retry of that', async (device) => {
    const tracker = await device.open(ADDRESS);
    await tracker.signIn('Sample A');
    await expectTexts(tracker.tasks, SEEDED);
    device.visit.provokes(403, '/api/projects');
    await setServer(tracker.page, 'Offline');
    await tracker.createProject('Garden', 'Order the seeds');
    device.line.forbiddenText = 'Garden';
    await setServer(tracker.page, 'Normal');
    await expectText(tracker.write('Order the seeds'), /^Refused .* needs another change/);
    device.line.forbiddenText = undefined;

    await button(tracker.write('Garden'), 'Retry').click();

    await tracker.expectWaiting(0);
    await tracker.openProject('Garden');
    await expectTexts(tracker.tasks, ['Order the seeds']);
  });

  it('is undone and never sent if it is discarded while it waits', async (device) => {
    await visitOnce(device);
    const [one, two] = [await openLive(device), await openLive(device)];
    await device.goOffline();
    await one.save({ Title: 'Regretted' });
    await one.addTask('Kept');

    await button(two.write('Regretted'), 'Discard').click();

    for (const tab of [one, two]) await expectTexts(tab.tasks, [...SEEDED, 'Kept']);
    await device.goOnline();
    await one.expectWaiting(0);
    assert.deepEqual(
      device.line.writes.map(({ request }) => request),
      [`POST ${TASKS}`],
    );
  });

  /** Sample A edits the description offline and reloads, while Sample B makes `theirs`. */
  async function conflict(device: Device, server: TestServer, theirs: Partial<Task>) {
    await visitOnce(device);
    device.visit.provokes(412, `${TASKS}/2`);
    await device.goOffline();
    const tracker = await device.open(ADDRESS);
    await tracker.save({ Description: 'By A' });
    await expectStored(tracker.page, 'By A');
    await device.reload(tracker);
    await tracker.expectWaiting(1);
    const { request } = await signIn(server, 2);
    await request('PATCH', `${TASKS}/2`, theirs, { 'if-match': '"1"' });
    await device.goOnline();
    return { tracker, stored: async () => (await request<Task>('GET', `${TASKS}/2`)).body };
  }

  it("is merged with someone else's edit of another field", async (device, server) => {
    const { tracker, stored } = await conflict(device, server, { title: 'By B' });

    await tracker.expectWaiting(0);

    const { title, description, version } = await stored();
    assert.deepEqual([title, description, version], ['By B', 'By A', 3]);
    await expectValue(tracker.field('Title'), 'By B');
    await expectValue(tracker.field('Description'), 'By A');
  });

  it('is refused, and keeps its text, after an edit of the same field', async (device, server) => {
    const { tracker, stored } = await conflict(device, server, { description: 'By B' });

    await expectText(tracker.write('By A'), /^Refused .* Someone else/);

    await expectValue(tracker.field('Description'), 'By B');
    assert.equal((await stored()).version, 2);
  });
});

describe('the demo without its server', () => {
  it('stays offline across a reload when set to, and gets no pushes until it is back', async (device, server) => {
    await visitOnce(device);
    const [offline, online] = [await openLive(device), await openLive(device)];
    await setServer(offline.page, 'Offline');
    await expectConnection(offline.page, 'Reconnecting');

    await (await signIn(server, 2)).request('POST', TASKS, { title: 'Pushed' });
    await expectTexts(online.tasks, [...SEEDED, 'Pushed']);
    await expectTexts(offline.tasks, SEEDED);
    await online.page.close();
    await offline.addTask('Mine');
    await expectStored(offline.page, 'Mine');
    await device.reload(offline);
    await offline.expectWaiting(1);
    await expectConnection(offline.page, 'Reconnecting');
    assert.deepEqual(device.line.writes, []);

    await setServer(offline.page, 'Normal');
    await offline.expectWaiting(0);
    await expectTexts(offline.tasks.filter({ hasText: 'Pushed' }), ['Pushed']);
    await expectConnection(offline.page, 'Live');
  });

  it('forgets an account that has signed out, and has cached no reply as a file', async (device) => {
    await visitOnce(device);
    const tracker = await openLive(device);
    await tracker.signOut();
    await device.goOffline();

    await device.reload(tracker);

    await expectText(tracker.page.getByRole('alert'), /The server did not answer/);
    assert.doesNotMatch(await tracker.page.locator('main').innerText(), /Sample A|relaunch/);
    assert.doesNotMatch((await cachedPaths(tracker.page)).join(), /\/api\/|\/live\//);
    await device.goOnline();
    await button(tracker.page, 'Sample A').waitFor();
  });

  it('works on, and says that nothing is stored, in a browser with no IndexedDB', async (device) => {
    await device.visit.context.addInitScript('delete window.indexedDB');
    const tracker = await device.open(ADDRESS);
    await tracker.signIn('Sample A');
    await expectText(tracker.outbox, /not storing your changes/);
    await expectTexts(tracker.tasks, SEEDED);

    await device.goOffline();
    await tracker.addTask('In memory');
    await tracker.expectWaiting(1);
    await device.goOnline();

    await tracker.expectWaiting(0);
    assert.deepEqual(
      device.line.writes.map(({ status }) => status),
      [201],
    );
  });
});
