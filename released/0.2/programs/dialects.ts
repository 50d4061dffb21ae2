import { createEntityFeature, RestOptions, withRest } from 'ngrx-live';
import { djangoRest, feathers, jsonApi, jsonServer, odata, springData } from 'ngrx-live/dialects';
import assert from 'node:assert/strict';
import { describe, it, TestContext } from 'node:test';
import { assertHas, becomes, Item, item, Received, rejectsWith, serve, startFeature } from './app';

const items = createEntityFeature<Item>({ name: 'items' });
const row = item(1);

/** Reads get `page`. Writes get what `write` gives. */
async function start(
  t: TestContext,
  options: RestOptions<Item>,
  page: unknown,
  write: (request: Received) => [status: number, body: unknown],
) {
  const { url, requests } = await serve(t, (request, response) => {
    if (request.line.startsWith('GET')) return page;
    const [status, body] = write(request);
    response.statusCode = status;
    return body;
  });
  const { rows } = await startFeature(t, items, [withRest(`${url}/api/items`, options)]);
  const writes = () => requests.filter(({ line }) => !line.startsWith('GET'));
  return { rows, requests, writes };
}

interface Dialect {
  options: RestOptions<Item>;
  page: unknown;
  /** The parameters of a search for "pen", by name downwards, ten to a page. */
  query: Record<string, string>;
  update: string;
  /** Says that the name is taken. */
  refusal?: unknown;
}

const dialects: Record<string, Dialect> = {
  djangoRest: {
    options: djangoRest(),
    page: { count: 1, next: null, results: [row] },
    query: { search: 'pen', ordering: '-name', page_size: '10' },
    update: 'PATCH /api/items/1/',
    refusal: { name: ['Taken'] },
  },
  feathers: {
    options: feathers(),
    page: { total: 1, data: [row] },
    query: { $search: 'pen', '$sort[name]': '-1', $limit: '10' },
    update: 'PATCH /api/items/1',
    refusal: { errors: { name: 'Taken' } },
  },
  jsonApi: {
    options: jsonApi(),
    page: {
      data: [{ type: 'items', id: '1', attributes: { name: row.name } }],
      meta: { total: 1 },
    },
    query: { 'filter[search]': 'pen', sort: '-name', 'page[limit]': '10' },
    update: 'PATCH /api/items/1',
    refusal: { errors: [{ detail: 'Taken', source: { pointer: '/data/attributes/name' } }] },
  },
  jsonServer: {
    options: jsonServer({ searchFields: ['name'] }),
    page: { items: 1, data: [row] },
    query: { _where: '{"or":[{"name":{"contains":"pen"}}]}', _sort: '-name', _per_page: '10' },
    update: 'PATCH /api/items/1',
  },
  'jsonServer 0': {
    options: jsonServer({ version: 0 }),
    page: [row],
    query: { q: 'pen', _sort: 'name', _order: 'desc', _page: '1', _limit: '10' },
    update: 'PATCH /api/items/1',
  },
  odata: {
    options: odata(),
    page: { '@odata.count': 1, value: [row] },
    query: { $search: '"pen"', $orderby: 'name desc', $top: '10', $count: 'true' },
    update: 'PATCH /api/items(1)',
    refusal: { error: { target: 'name', message: 'Taken' } },
  },
  springData: {
    options: springData(),
    page: {
      _embedded: { items: [{ name: row.name, _links: { self: { href: '/api/items/1' } } }] },
      page: { totalElements: 1 },
    },
    query: { q: 'pen', sort: 'name,desc', page: '0', size: '10' },
    update: 'PATCH /api/items/1',
    refusal: { errors: [{ property: 'name', message: 'Taken' }] },
  },
};

describe('the dialects', () => {
  for (const [name, { options, page, query, update, refusal }] of Object.entries(dialects)) {
    it(`load, search and read a refusal as ${name}`, async (t) => {
      const { rows, requests, writes } = await start(t, options, page, () => [400, refusal ?? {}]);
      assertHas(await rows.load(), [{ name: row.name }]);

      rows.search({
        query: { q: 'pen', sort: 'name', order: 'desc' },
        page: { index: 0, size: 10 },
      });
      await becomes(rows.searchResult(), { entities: [{ name: row.name }], hasMore: false });
      assertHas(requests.at(-1), { query });

      const fields = refusal && { name: ['Taken'] };
      await rejectsWith(rows.update(1, { name: 'pen' }), { status: 400, fields });
      assertHas(writes(), [{ line: update }]);
    });
  }

  it('create and delete in bulk on Feathers, with the ids in the URL', async (t) => {
    const options = feathers<Item>({ multi: true, idField: '_id' });
    const { rows, writes } = await start(t, options, [], ({ body }) => [
      200,
      body ?? [row, item(2)],
    ]);
    await rows.createMany([row, item(2)]);
    await rows.removeMany([1, 2]);

    assertHas(writes(), [
      { line: 'POST /api/items', body: [row, item(2)] },
      { line: 'DELETE /api/items' },
    ]);
    const [name, id] = Object.entries(writes()[1].query).at(-1) ?? [];
    assert.deepEqual([name?.startsWith('_id[$in]'), id], [true, '2']);
  });

  it('read and write the type and the relationships of JSON:API', async (t) => {
    interface Book {
      id: string;
      author: string;
    }
    const resource = (id: string) => ({
      type: 'novels',
      id: '1',
      relationships: { author: { data: { type: 'people', id } } },
    });
    const { url, requests } = await serve(t, ({ body }) => body ?? { data: [resource('7')] });
    const { rows } = await startFeature(t, createEntityFeature<Book>({ name: 'books' }), [
      withRest(`${url}/books`, jsonApi({ type: 'novels', relationships: { author: 'people' } })),
    ]);
    assert.deepEqual(await rows.load(), [{ id: '1', author: '7' }]);

    assert.deepEqual(await rows.update('1', { author: '8' }), { id: '1', author: '8' });
    assertHas(requests[1], {
      headers: { 'content-type': 'application/vnd.api+json' },
      body: { data: resource('8') },
    });
  });

  it('quote keys and send a batch on OData', async (t) => {
    const options = odata<Item>({ stringKeys: true, batch: true });
    const page = { '@odata.count': 2, value: [row, item(2)] };
    const { rows, writes } = await start(t, options, page, ({ body }) => {
      const { requests } = body as { requests: { id: string }[] };
      return [200, { responses: requests.map(({ id }) => ({ id, status: 204 })) }];
    });
    await rows.load();
    await rows.removeMany([1, 2]);

    const requests = [1, 2].map((id) => ({ method: 'DELETE', url: `items('${id}')` }));
    assertHas(writes(), [{ line: 'POST /api/$batch', body: { requests } }]);
  });
});
