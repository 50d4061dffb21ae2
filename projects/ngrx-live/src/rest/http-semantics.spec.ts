import { HttpContext, HttpContextToken, provideHttpClient, withFetch } from '@angular/common/http';
import { createEntityFeature, withRest } from 'ngrx-live';
import { eventually, startApp } from '../../test/app';
import { serveApi } from '../../test/http-server';
import { rowsFrom } from '../../test/paged-table';
import { startRestApp as start } from '../../test/served-app';

const messages = (errors) => errors.map(({ message }) => message);

describe('a list', () => {
  it.each([{ status: 204 }, { body: null }, { body: { data: null } }])(
    'is empty for %j',
    async (reply) => {
      const { collection } = await start(() => reply, { unwrap: 'data' });
      expect(await collection.load()).toEqual([]);
    },
  );

  it('skips and reports a record without an id', async () => {
    const { collection, errors } = await start(() => ({ body: [{ id: 1 }, { name: 'x' }, null] }));
    expect([await collection.load(), errors.length]).toEqual([[{ id: 1 }], 2]);
  });

  it('fails with the fields of its records if none has an id', async () => {
    const { collection } = await start(() => ({ body: [{ _id: 'a', name: 'x' }] }));
    await expect(collection.load()).rejects.toThrow(/_id, name.*`selectId`/);
  });

  it('takes no id that JSON has rounded, and sends none', async () => {
    const text = '[{"id":1},{"id":9007199254740992},{"id":9007199254740993}]';
    const { collection, errors, api } = await start(() => ({ text }));
    expect(await collection.load()).toEqual([{ id: 1 }]);
    expect(messages(errors)[0]).toMatch(/rounded/);
    await expect(collection.remove(2 ** 53)).rejects.toThrow(/rounded/);
    expect(api.requests).toHaveLength(1);
  });

  it('is asked of the server, not the cache, once a reply could be cached', async () => {
    const headers = { 'Last-Modified': 'Mon, 01 Jan 2024 00:00:00 GMT' };
    const { collection, api } = await start(() => ({ body: [], headers }));
    await collection.load();
    await collection.load();
    // The test's server is on another origin, where a header would need a preflight.
    expect(new Set(api.lines()).size).toBe(3);
    expect(api.requests.map((request) => request.headers['cache-control'])).toEqual(
      Array(3).fill(undefined),
    );
  });
});

describe("the browser's cache", () => {
  const modified = { 'Last-Modified': 'Mon, 01 Jan 2024 00:00:00 GMT' };

  it.each(['max-age=0, stale-while-revalidate=60', 'no-cache="set-cookie"'])(
    'is bypassed under Cache-Control: %s',
    async (control) => {
      const headers = { ...modified, 'Cache-Control': control };
      const { collection, api } = await start(() => ({ body: [], headers }));
      await collection.load();
      expect(api.requests.at(-1).query).toHaveProperty('_');
    },
  );

  it('does not get to say that a row is missing', async () => {
    const { collection } = await start(({ query }) =>
      query._ ? { body: { id: 1 } } : { status: 404, headers: { 'Cache-Control': 'max-age=60' } },
    );
    expect(await collection.loadOne(1)).toEqual({ id: 1 });
  });

  it('is bypassed by one parameter, though each link repeats those of its request', async () => {
    const { collection, api } = await start(
      ({ url }) => ({ body: { data: [{ id: 1 }], next: url }, headers: modified }),
      { unwrap: 'data', pagedList: { maxPages: 5 }, search: { paging: 'link' } },
    );
    await expect(collection.load()).rejects.toThrow(/loop/);
    expect(api.requests.at(-1).url).toMatch(/^\/items\?size=100&_=\d+$/);
  });
});

describe('the reply to a write', () => {
  const listed = (answer, options = {}) =>
    start(
      (request) =>
        request.line === 'GET /items' ? { body: [{ id: 1, price: 1 }] } : answer(request),
      options,
    );

  it.each([[[]], [rowsFrom(1, 1)], [{ count: 0, results: [] }]])(
    'fails a create that was redirected to %j',
    async (body) => {
      const { collection } = await start(({ url }) =>
        url === '/items' ? { status: 301, headers: { Location: '/items/' } } : { body },
      );
      await expect(collection.create({ name: 'x' })).rejects.toThrow(/redirect/);
    },
  );

  it.each([{ status: 204 }, { text: 'null' }, { text: '' }])(
    'fails a create that was redirected to an empty list, which comes as %j',
    async (reply) => {
      const { collection } = await start(({ url }) =>
        url === '/items' ? { status: 301, headers: { Location: '/items/' } } : reply,
      );
      await expect(collection.create({ id: 7, name: 'x' })).rejects.toThrow(/redirect/);
    },
  );

  it('confirms a create that is answered 303, by the entity', async () => {
    const { collection } = await start(({ url }) =>
      url === '/items' ? { status: 303, headers: { Location: '/items/7' } } : { body: { id: 7 } },
    );
    expect(await collection.create({})).toEqual({ id: 7 });
  });

  it.each([
    ['a 202', { status: 202, body: { id: 'job-77' } }],
    ['an empty array', { body: [] }],
  ])('is not the entity if it is %s, so the row is read again', async (_, reply) => {
    const { collection } = await listed(({ method }) =>
      method === 'GET' ? { body: { id: 1, price: 3 } } : reply,
    );
    await collection.load();
    await collection.update(1, { price: 2 });
    await eventually(() => expect(collection.all()).toEqual([{ id: 1, price: 3 }]));
  });

  it('may hold its record in an array, as may that to a get', async () => {
    const { collection } = await listed(({ url }) => ({
      body: url.endsWith('9') ? [] : [{ id: url === '/items' ? 2 : 1, price: 3 }],
    }));
    await collection.load();
    expect([
      await collection.update(1, { price: 2 }),
      await collection.create({}),
      await collection.loadOne(9),
    ]).toEqual([{ id: 1, price: 3 }, { id: 2, price: 3 }, null]);
  });

  it('has its Location read as it is, on its own origin only', async () => {
    const places = ['/items/3/_history/1', 'http://127.0.0.1:1/items/4/_history/1'];
    const { collection, api } = await start(({ method }) =>
      method === 'POST'
        ? { status: 201, headers: { Location: places.shift() } }
        : { body: { id: 3 } },
    );
    expect(await collection.create({})).toEqual({ id: 3 });
    await collection.create({});
    expect(api.lines()).toEqual(['POST /items', 'GET /items/3/_history/1', 'POST /items']);
  });

  it('takes 410 for "gone", as it takes 404', async () => {
    const { collection } = await start(() => ({ status: 410 }));
    expect([await collection.loadOne(1), await collection.remove(2)]).toEqual([null, undefined]);
  });

  it("gives the server's errors for fields", async () => {
    const { collection } = await start(
      () => ({ status: 400, body: { errors: { name: ['taken'] } } }),
      {
        fieldErrors: (body) => body.errors,
      },
    );
    await expect(collection.create({ id: 1 })).rejects.toMatchObject({
      fields: { name: ['taken'] },
    });
    expect(collection.saveErrorById(1)().fields).toEqual({ name: ['taken'] });
  });
});

describe('a request', () => {
  it('has a context of its own', async () => {
    const RETRIES = new HttpContextToken(() => 0);
    const seen = [];
    const spend = (request, next) => (
      seen.push(request.context.get(RETRIES)),
      request.context.set(RETRIES, 0),
      next(request)
    );
    const context = new HttpContext().set(RETRIES, 1);
    const { collection } = await start(
      () => ({ body: [] }),
      { context },
      { interceptors: [spend] },
    );
    await collection.load();
    await collection.load();
    expect(seen).toEqual([1, 1]);
  });

  it.each([
    ['DELETE :url?id[]=:ids', 'a,b', 'DELETE /items?id[]=1&id[]=a%2Cb&v=1'],
    ['POST :url/delete/:ids', 'a/b', 'POST /items/delete/1,a%2Fb?v=1'],
  ])('puts the ids of a bulk call in %p', async (removeMany, id, line) => {
    const { collection, api } = await start(
      () => ({ status: 204 }),
      { urls: { removeMany } },
      { path: '/items/?v=1' },
    );
    await collection.removeMany([1, id]);
    expect(api.requests).toMatchObject([{ line, body: undefined }]);
  });

  it.each([':url/:ids', ':url?id=in.(:ids)'])(
    'does not send an id with a comma to %p, where it would name other rows',
    async (removeMany) => {
      const { collection, api } = await start(() => ({ status: 204 }), { urls: { removeMany } });
      await expect(collection.removeMany([3, '1,2'])).rejects.toThrow(/"1,2".*\?id=:ids/);
      expect(api.requests).toEqual([]);
    },
  );

  it('splits many ids, and refuses only those of a part that fails', async () => {
    const { collection, api } = await start(
      () => ({ status: api.requests.length === 2 ? 403 : 204 }),
      {
        urls: { removeMany: ':url?id=:ids' },
      },
    );
    const { errors } = await collection
      .removeMany(rowsFrom(1, 45).map(({ id }) => id))
      .catch((error) => error);
    expect([api.requests.length, errors[0].id, errors.length]).toEqual([3, 21, 20]);
  });

  it.each([{ q: 'a' }, { list: null }, 'a'])(
    'is not sent for the query %p, which lacks a field of its URL',
    async (query) => {
      const { search, api } = await start(() => ({ body: [] }), { urls: { search: ':url/:list' } });
      expect((await search({ query })).error?.message).toContain('"list"');
      expect(api.lines()).toEqual([]);
    },
  );

  it("leaves a name of the feature's URL to an interceptor, in a search too", async () => {
    const fill = (request, next) => next(request.clone({ url: request.url.replace(':org', 'a') }));
    const { search, api } = await start(
      () => ({ body: [] }),
      { urls: { search: '/:org/find/:list' } },
      { path: '/:org/items', interceptors: [fill] },
    );
    await search({ query: { list: 'b' } });
    expect(api.lines()).toEqual(['GET /a/find/b']);
  });

  it('hints at a bare DELETE', async () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    await start(() => undefined, { urls: { removeMany: '/items' } });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/all rows.*:ids/)]]);
    warn.mockRestore();
  });

  it("sends nested filters, a sort in the server's format, and fields in the path", async () => {
    const { search, api } = await start(() => ({ body: [] }), {
      urls: { search: '/projects/:project/items' },
      search: { sort: (field, order) => ({ by: `${field} ${order}` }) },
    });
    await search({
      query: { project: 'a/b', price: { min: 1, max: null }, sort: 'name', order: 'desc' },
    });
    expect([api.requests[0].url.split('?')[0], api.requests[0].query]).toEqual([
      '/projects/a%2Fb/items',
      { 'price[min]': '1', by: 'name desc' },
    ]);
  });

  it.each(['60', new Date(Date.now() + 3600_000).toUTCString()])(
    'learns of Retry-After: %s',
    async (value) => {
      const headers = { 'Retry-After': value, 'Access-Control-Expose-Headers': 'Retry-After' };
      const { collection } = await start(() => ({ status: 429, headers }));
      const { retryAfter } = await collection.load().catch((error) => error);
      expect(retryAfter).toBeGreaterThanOrEqual(60_000);
    },
  );
});

it('encodes a question mark in a parameter, where some servers would end the query', async () => {
  const urls = [];
  const note = (request, next) => {
    urls.push(request.urlWithParams);
    return next(request);
  };
  const { search } = await start(() => ({ body: [] }), {}, { interceptors: [note] });
  await search({ query: 'why?' });
  expect(urls).toEqual(['/items?q=why%3F']);
});

describe('under withFetch()', () => {
  async function startFetching(answer) {
    // Node's fetch takes no signal of jsdom's.
    const realFetch = globalThis.fetch;
    const fetches = jest
      .spyOn(globalThis, 'fetch')
      .mockImplementation((url, init) => realFetch(url, { ...init, signal: null }));
    const api = await serveApi(answer);
    const plugins = [withRest(`${api.url}/items`)];
    return {
      ...startApp(createEntityFeature({ name: 'items' }), plugins, [
        provideHttpClient(withFetch()),
      ]),
      fetches,
    };
  }
  afterEach(() => jest.restoreAllMocks());

  it('the text "OK" confirms a write even as text/html, and a page does not', async () => {
    const { collection } = await startFetching(({ url }) => ({
      text: url.endsWith('1') ? 'OK' : '<html>Log in</html>',
      headers: { 'Content-Type': 'text/html' },
    }));
    await expect(collection.remove(1)).resolves.toBeUndefined();
    await expect(collection.remove(2)).rejects.toThrow(/HTML page/);
  });

  it('a read has the browser revalidate, with no header of its own', async () => {
    const { collection, fetches } = await startFetching(() => ({ body: [] }));
    await collection.load();
    expect(fetches.mock.calls[0][1]).toMatchObject({ cache: 'no-cache' });
  });
});
