import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { eventually } from '../testing/eventually';
import { listenToFeed } from '../testing/listen-to-feed';
import { serverForSuite } from '../testing/server-for-suite';
import type { Article } from './article-store';

describe('articles', () => {
  const server = serverForSuite();
  const draft = { title: 'Draft', category: 'News' };
  const create = async () =>
    (await server.request<Article>('POST', '/api/articles', { ...draft, id: 'temporary' })).body;
  const bulk = (method: string, path: string, items: unknown) =>
    server.request<Article[]>(method, `/api/articles/${path}`, items);
  const missing = { status: 404, error: { message: 'There is no article "999999".' } };

  it('never gives an id twice, even after a delete and a restart', async () => {
    const { id } = await create();
    await server.request('DELETE', `/api/articles/${id}`);
    await server.restart();

    assert.deepEqual(await create(), { ...draft, id: id + 1, version: 1 });
  });

  it('edits only the fields that are sent', async () => {
    const article = await create();

    const { body } = await server.request('PATCH', `/api/articles/${article.id}`, { title: 'New' });

    assert.deepEqual(body, { ...article, title: 'New', version: 2 });
  });

  it('creates the good records of a bulk, and pushes them in one frame', async () => {
    const feed = await listenToFeed(server, 'articles');

    const { body } = await bulk('POST', 'bulk', [draft, { category: 'News' }, null, draft]);

    const message = 'The title is required.';
    assert.deepEqual(body, [
      { ...draft, id: body[0].id, version: 1 },
      { status: 400, error: { message, fields: { title: message } } },
      { status: 400, error: { message: 'Expected a JSON object.' } },
      { ...draft, id: body[0].id + 1, version: 1 },
    ]);
    await eventually(() =>
      assert.deepEqual(feed.frames, [{ type: 'set', entities: [body[0], body[3]] }]),
    );
  });

  it('applies the edits of a bulk in order', async () => {
    const { id } = await create();

    const { body } = await bulk('PATCH', 'bulk', [
      { id, changes: { title: 'One' } },
      { id: 999_999, changes: {} },
      { id: String(id), changes: { category: 'Two' } },
    ]);

    assert.deepEqual(body, [
      { id, title: 'One', category: 'News', version: 2 },
      missing,
      { id, title: 'One', category: 'Two', version: 3 },
    ]);
  });

  it('deletes the ids of a bulk that exist', async () => {
    const { id } = await create();
    const feed = await listenToFeed(server, 'articles');

    assert.deepEqual((await bulk('POST', 'bulk-delete', [999_999, id])).body, [missing, null]);
    await eventually(() => assert.deepEqual(feed.frames, [{ type: 'remove', ids: [id] }]));
  });

  it('takes a bulk up to its limit, and nothing that is not an array', async () => {
    const { body } = await bulk('POST', 'bulk', Array(10_000).fill(draft));

    assert.equal(new Set(body.map((article) => article.id)).size, 10_000);
    assert.equal((await bulk('POST', 'bulk', Array(10_001).fill(draft))).status, 413);
    assert.equal((await bulk('POST', 'bulk', draft)).status, 400);
  });
});
