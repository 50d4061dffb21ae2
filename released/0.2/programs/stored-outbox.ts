// The release stored this outbox for an app that was closed with all of these writes on hand:
//
//   bob  tasks     an update of task 5, made offline
//   ann  tasks     an update of task 1 that was refused with 422
//        projects  "Saved parent", saved as 10, and in tasks its child, which still waits
//        projects  "In mid-try", which the server took as 11 under a key, without an answer
//        projects  "Parent", and in tasks its "Child", both made offline
//        tasks     two updates of task 2, a command on task 3 and a delete of task 4, made offline
//        tasks     "Last moment", made as the page was left
//        drafts    "Cut off", a create without a key that was in mid-try
//        notes     "Uncertain", a create without a key that was answered 503, and then an edit of it
import { signal } from '@angular/core';
import { createEntityFeature, injectCollection, provideEntityFeature } from 'ngrx-live';
import { withRest, withUser } from 'ngrx-live';
import { injectOffline, withOffline } from 'ngrx-live/offline';
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it, TestContext } from 'node:test';
import { useNewProfile } from '../../harness/browser-profile';
import { assertHas, becomes, pause, Received, startApp, within } from './app';
import { restoreDatabases } from './indexed-db';
import { serveTables } from './table-server';

interface Row {
  id: number;
  title: string;
  projectId?: number;
  done?: boolean;
}

const features = ['projects', 'tasks', 'drafts', 'notes'].map((name) =>
  createEntityFeature<Row>({ name }),
);
/** The request that was in mid-try, as the server got it. */
const midTry: { key: string; body: Row } = JSON.parse(
  readFileSync('released/0.2/stored/outbox-request.json', 'utf8'),
);

async function open(t: TestContext, isOnline: boolean) {
  useNewProfile();
  await restoreDatabases('outbox-format-1');
  const taken = { id: 11, title: 'In mid-try' };
  const server = await serveTables<Row>(t, {
    '/projects': [{ id: 10, title: 'Saved parent' }, taken],
    '/tasks': [1, 2, 3, 4, 5].map((id) => ({ id, title: `task ${id}`, done: false })),
    '/drafts': [],
    '/notes': [],
  });
  server.replies.set(midTry.key, [201, taken]);
  const user = signal('ann');
  const app = await startApp(
    t,
    features.map((feature, at) =>
      provideEntityFeature(
        feature,
        withUser(() => user),
        withRest(`${server.url}/${feature.name}`),
        withOffline({ idempotent: at < 2, online: () => signal(isOnline) }),
      ),
    ),
  );
  const offline = within(app, () => injectOffline(...features));
  const [projects, tasks] = within(app, () => features.map((each) => injectCollection(each)));
  const listed = (feature: string) =>
    offline.waiting().filter((write) => write.feature === feature);
  return { ...server, errors: app.errors, user, offline, listed, projects, tasks };
}

/** With a network, once all has been sent that needs no word from the user. */
async function drain(t: TestContext) {
  const app = await open(t, true);
  await becomes(() => app.tables['/tasks'].length, 7);
  await becomes(() => [app.listed('projects'), app.listed('tasks')], [[], []]);
  await becomes(() => app.listed('drafts'), [{ status: 'uncertain' }]);
  await pause();
  return app;
}

const titled = <R extends { title?: string }>(rows: readonly R[], title: string) =>
  rows.filter((row) => row.title === title);

describe('a stored outbox', () => {
  it('lists and shows each write of its user', async (t) => {
    const { offline, listed, projects, tasks, writes, errors } = await open(t, false);

    await becomes(
      () => listed('tasks'),
      [
        { operation: 'create', changes: { title: 'Child of the saved' }, status: 'waiting' },
        { operation: 'create', changes: { title: 'Child' }, status: 'waiting' },
        { operation: 'update', id: 2, changes: { title: 'first' }, entity: { id: 2 } },
        { operation: 'update', id: 2, changes: { title: 'second' } },
        { operation: 'update', id: 3, changes: { done: true }, command: 'complete' },
        { operation: 'remove', id: 4, entity: { title: 'task 4' } },
        { operation: 'create', changes: { title: 'Last moment' } },
      ],
    );
    await becomes(
      () => ['projects', 'drafts', 'notes'].map(listed),
      [
        [{ changes: { title: 'In mid-try' } }, { changes: { title: 'Parent' }, status: 'waiting' }],
        [{ changes: { title: 'Cut off' } }],
        [
          {
            changes: { title: 'Uncertain' },
            status: 'uncertain',
            tries: 1,
            error: { status: 503 },
          },
          { operation: 'update', changes: { done: true } },
        ],
      ],
    );
    const error = { status: 422, fields: { title: ['Too rude'] } };
    assertHas(offline.refused(), [
      { feature: 'tasks', id: 1, changes: { title: 'Refused' }, error },
    ]);

    await becomes(() => titled(projects.all(), 'Parent').length, 1);
    const [parent] = titled(projects.all(), 'Parent');
    await becomes(() => titled(tasks.all(), 'Child'), [{ projectId: parent.id }]);
    assert.deepEqual([offline.durable(), writes(), errors], [true, [], []]);
  });

  it('sends what waited, in order, and each child with the real id of its parent', async (t) => {
    const { tables, writes, errors } = await drain(t);

    const [parent] = titled(tables['/projects'], 'Parent');
    assertHas(titled(tables['/tasks'], 'Child'), [{ projectId: parent.id }]);
    assertHas(titled(tables['/tasks'], 'Child of the saved'), [{ projectId: 10 }]);
    assertHas(titled(tables['/tasks'], 'Last moment'), [{ done: false }]);
    assertHas(tables['/tasks'].slice(0, 4), [
      { id: 1, title: 'task 1' },
      { id: 2, title: 'second' },
      { id: 3, done: true },
      { id: 5, title: 'task 5' },
    ]);
    const command = writes().filter(({ line }) => line === 'POST /tasks/3/complete');
    assertHas([command, errors], [[{ body: { by: 'ann' } }], []]);
  });

  it('repeats a write in mid-try with its key and body, and so makes no second row', async (t) => {
    const { tables, writes, projects } = await drain(t);

    const repeats = writes().filter(({ body }) => (body as Row | null)?.title === 'In mid-try');
    const sent = ({ headers, body }: Received) => ({ key: headers['idempotency-key'], body });
    assert.deepEqual(repeats.map(sent), [midTry]);
    assertHas(tables['/projects'], [{ id: 10 }, { id: 11 }, { title: 'Parent' }]);
    assertHas(titled(projects.all(), 'In mid-try'), [{ id: 11 }]);
  });

  it('leaves uncertain and refused writes to the user', async (t) => {
    const { tables, offline, listed } = await drain(t);
    assertHas([tables['/drafts'], tables['/notes'], offline.refused()], [[], [], [{ id: 1 }]]);

    await offline.discard(listed('drafts')[0].key);
    await offline.retry(listed('notes')[0].key);
    await offline.retry(offline.refused()[0].key);

    await becomes(() => [offline.waiting(), offline.refused()], [[], []]);
    await becomes(() => tables['/tasks'][0], { title: 'Refused' });
    assertHas(tables, { '/drafts': [], '/notes': [{ title: 'Uncertain', done: true }] });
  });

  it('keeps the write of another user until that one signs in', async (t) => {
    const { tables, user, offline } = await drain(t);
    const task = () => tables['/tasks'].find(({ id }) => id === 5);
    assertHas(task(), { title: 'task 5' });

    user.set('bob');
    await becomes(
      () => [task(), offline.waiting(), offline.refused()],
      [{ title: 'By bob' }, [], []],
    );
  });
});
