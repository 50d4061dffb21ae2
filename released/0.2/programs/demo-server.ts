import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import {
  launchServer,
  listenToFeed,
  resumeFeed,
  signIn,
  TestServer,
} from '../../harness/demo-server';
import { assertHas, becomes } from './app';

describe('the demo server', () => {
  let server: TestServer;
  before(async () => (server = await launchServer()));
  after(() => server.dispose());
  const TASKS = '/api/projects/1/tasks';

  it('shows projects to their members only, until they sign out', async () => {
    assertHas(await server.request('GET', '/api/session'), {
      body: { account: null, sampleAccounts: [{ id: 1 }, { id: 2 }, { id: 3 }] },
    });
    assertHas(await server.request('GET', '/api/projects'), { status: 401 });
    const { request, listen } = await signIn(server, 3);
    const feed = await listen('projects');
    assertHas(await request('GET', TASKS), { status: 404 });

    const { body } = await request<{ id: number }>('POST', '/api/projects', { name: 'Mine' });
    assertHas(await request('GET', '/api/projects'), { body: [{ id: body.id, name: 'Mine' }] });
    assertHas(await request('GET', `/api/projects/${body.id}`), { body });
    await becomes(() => feed.frames, [{ type: 'set', entities: [body] }]);
    assertHas(await request('GET', '/api/projects', undefined, { 'X-Account-Id': '1' }), {
      status: 401,
    });

    assertHas(await request('DELETE', '/api/session'), { status: 204 });
    assertHas(await request('GET', '/api/projects'), { status: 401 });
    await becomes(() => feed.closeCode, 4401);
  });

  it('takes a task through its life, with keys, tags and pushes', async () => {
    const { request, listen, cookie } = await signIn(server, 1);
    const feed = await listen('projects/1/tasks');
    const key = { 'Idempotency-Key': '"one"' };
    const made = await request<{ id: number }>('POST', TASKS, { title: 'New' }, key);
    assertHas(made, { status: 201, body: { projectId: 1, description: '', status: 'open' } });
    assert.deepEqual(await request('POST', TASKS, { title: 'New' }, key), made);
    assertHas(await request('POST', TASKS, { title: 'Other' }, key), { status: 422 });

    const task = `${TASKS}/${made.body.id}`;
    const { headers } = await fetch(server.url + task, { headers: { cookie } });
    const tag = { 'If-Match': `${headers.get('etag')}` };
    assertHas(await request('PATCH', task, { title: 'A' }), { status: 428 });
    assertHas(await request('PATCH', task, { title: 'A' }, tag), { body: { version: 2 } });
    assertHas(await request('PATCH', task, { title: 'B' }, tag), { status: 412 });
    assertHas(await request('POST', `${task}/complete`), { body: { status: 'done' } });
    assertHas(await request('POST', `${task}/reopen`), { body: { status: 'open' } });
    assertHas(await request('DELETE', task), { status: 204 });

    const sets = [1, 2, 3, 4].map((version) => ({ type: 'set', entities: [{ version }] }));
    await becomes(() => feed.frames, [...sets, { type: 'remove', ids: [made.body.id] }]);
  });

  it('resumes a feed from a position, and from no other text', async () => {
    const { start, resumed } = await resumeFeed(server, 'articles');
    await server.request('POST', '/api/articles', { title: 'Missed', category: 'News' });
    const again = await resumeFeed(server, 'articles', start);

    await becomes(() => again.frames, [{ type: 'set', entities: [{ title: 'Missed' }] }]);
    const lost = await resumeFeed(server, 'articles', 'nonsense');
    assert.deepEqual([resumed, again.resumed, lost.resumed], [false, true, false]);
  });

  it('pushes the watched offers only', async () => {
    const { socket, frames } = await listenToFeed(server, 'offers/watched');
    socket.send(JSON.stringify({ type: 'subscribe', ids: ['EUR/USD', 'USD/JPY'] }));
    socket.send(JSON.stringify({ type: 'unsubscribe', ids: ['USD/JPY'] }));
    socket.send(JSON.stringify({ type: 'subscribe', ids: ['GBP/USD'] }));
    await becomes(() => frames.at(-1), { type: 'set', entities: [{ instrument: 'GBP/USD' }] });
    frames.length = 0;

    for (const id of ['USD%2FJPY', 'EUR%2FUSD'])
      await server.request('PATCH', `/api/offers/${id}`, { name: 'Renamed' });
    await becomes(() => frames, [{ type: 'patch', updates: [{ id: 'EUR/USD' }] }]);
  });
});
