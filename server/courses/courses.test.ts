import assert from 'node:assert/strict';
import { randomUUID } from 'node:crypto';
import { describe, it } from 'node:test';
import type { ErrorBody } from '../http/http-error';
import { eventually } from '../testing/eventually';
import { listenToFeed } from '../testing/listen-to-feed';
import { serverForSuite } from '../testing/server-for-suite';

describe('courses', () => {
  const server = serverForSuite();
  const draft = (title: string) => ({
    id: randomUUID(),
    title,
    description: "'); DROP TABLE courses; -- 😀",
    level: 'beginner',
    hours: 1.5,
  });
  const create = (body: unknown, headers?: Record<string, string>) =>
    server.request<ErrorBody>('POST', '/api/courses', body, headers);

  it('creates, edits and deletes a course, and pushes each write in order', async () => {
    const feed = await listenToFeed(server, 'courses');
    const course = draft('Sockets');
    const url = `/api/courses/${course.id}`;
    const created = { ...course, version: 1 };
    const edited = { ...course, hours: 4, version: 2 };

    assert.deepEqual(await create({ ...course, version: 0 }), { status: 201, body: created });
    assert.deepEqual((await server.request('PATCH', url, { hours: 4 })).body, edited);
    assert.deepEqual((await server.request('GET', url)).body, edited);
    assert.equal((await server.request('DELETE', url)).status, 204);
    assert.equal((await server.request('PATCH', url, { hours: 5 })).status, 404);

    await eventually(() =>
      assert.deepEqual(feed.frames, [
        { type: 'set', entities: [created] },
        { type: 'set', entities: [edited] },
        { type: 'remove', ids: [course.id] },
      ]),
    );
  });

  it('refuses a taken id, and a taken title in any case', async () => {
    const [first, second] = [draft('Études'), draft('Scales')];
    await create(first);
    await create(second);
    const message = 'Another course has this title.';
    const taken = { status: 409, body: { message, fields: { title: message } } };

    assert.deepEqual(await create(draft(' éTUDES ')), taken);
    assert.deepEqual(await server.request('PATCH', `/api/courses/${second.id}`, first), taken);
    assert.deepEqual((await create({ ...first, title: 'New' })).body.fields, {
      id: 'Another course has this id.',
    });
  });

  it('names every bad field at once', async () => {
    const bad = { id: '7', title: ' ', description: 'a\0b', level: 'guru', hours: 0 };

    const { status, body } = await create(bad);

    assert.equal(status, 400);
    assert.deepEqual(Object.keys(body.fields ?? {}).sort(), Object.keys(bad).sort());
    assert.equal((await create(draft('half \ud83d'))).status, 400);
  });

  it('is slow for the request that asks, and not for others', async () => {
    const course = draft('Patience');
    const started = performance.now();

    const slow = create(course, { 'X-Demo-Network': 'slow' });

    assert.equal((await server.request('GET', `/api/courses/${course.id}`)).status, 404);
    assert.equal((await slow).status, 201);
    assert.ok(performance.now() - started > 1400);
  });

  it('refuses the writes of a request that asks, and still reads', async () => {
    const course = draft('Refusal');
    const headers = { 'X-Demo-Network': 'refuse' };

    const { status, body } = await create(course, headers);

    assert.equal(status, 503);
    assert.match(body.message, /refuse/);
    const read = await server.request('GET', `/api/courses/${course.id}`, undefined, headers);
    assert.equal(read.status, 404);
  });
});
