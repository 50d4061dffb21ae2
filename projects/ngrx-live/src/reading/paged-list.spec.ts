import { eventually } from '../../test/app';
import { idsOf, pagedTable, rowsFrom } from '../../test/paged-table';
import { startRestApp } from '../../test/served-app';

const paged = (search = {}, pagedList: unknown = true) => ({ unwrap: 'data', pagedList, search });

describe('pagedList', () => {
  it.each([
    ['pages', {}, {}, 2],
    ['caps the size', { cap: 50 }, {}, 3],
    ['caps the size of an offset page', { cap: 7 }, { paging: 'offset' }, 18],
    ['ignores the size', { fixedSize: 110 }, {}, 2],
    ['caps the size and tells no total', { cap: 40, tellsTotal: false }, {}, 4],
  ])('loads all rows of a server that %s', async (_, server, search, requests) => {
    const table = pagedTable(120, server);
    const { collection, api } = await startRestApp(table.answer, paged(search));
    expect(await collection.load()).toEqual(table.rows);
    expect(api.requests).toHaveLength(requests);
  });

  it('ends at a 404 past the last page, and at a server that sends all rows each time', async () => {
    let answer = ({ query }) => (query.page === '1' ? { body: rowsFrom(1, 2) } : { status: 404 });
    const { collection } = await startRestApp((request) => answer(request), paged());
    expect(await collection.load()).toHaveLength(2);
    answer = () => ({ body: rowsFrom(1, 3) });
    expect(await collection.load()).toHaveLength(3);
  });

  it('reports a resync that reaches maxPages, and does not walk the pages again', async () => {
    const table = pagedTable(2);
    const app = await startRestApp(table.answer, paged({}, { size: 2, maxPages: 2 }));
    await app.collection.load();
    table.rows = rowsFrom(1, 9);
    app.collection.resync();

    await eventually(() => expect(app.collection.loadError()?.message).toMatch(/maxPages/), 3000);
    expect(app.errors).toMatchObject([{ message: expect.stringMatching(/maxPages/) }]);
    expect(app.log.map(({ type }) => type)).not.toContain('[items API] Resync Failed');
    expect([app.api.requests.length, app.collection.total()]).toEqual([3, 2]);
  });

  it('shows its progress, and changes the collection once', async () => {
    const app = await startRestApp(pagedTable(120, { cap: 50 }).answer, paged());
    const progress = app.watch(app.feature.selectLoadProgress);
    const totals = app.watch(app.feature.selectTotal);
    await app.collection.load();
    expect([progress, totals]).toEqual([
      [{ loaded: 50, total: 120 }, { loaded: 100, total: 120 }, null],
      [120],
    ]);
  });

  it('is one read: it undoes nothing that was saved after its first page', async () => {
    const table = pagedTable(4, { cap: 2 });
    const app = await startRestApp(async (request) => {
      if (request.method !== 'GET') return { status: 204 };
      if (request.query.page === '2') await app.collection.remove(1);
      return table.answer(request);
    }, paged());
    expect(idsOf(await app.collection.load())).toEqual([2, 3, 4]);
  });

  it.each([
    ['deleted', (rows) => rows.slice(3)],
    ['added', (rows) => [...rowsFrom(100, 3), ...rows]],
    ['moved', (rows) => [rows.at(-1), ...rows.slice(0, -1)]],
  ])('misses no row when one is %s between two pages', async (_, shift) => {
    const table = pagedTable(12, { cap: 4 });
    const { collection, api } = await startRestApp((request) => {
      if (api.requests.length === 2) table.rows = shift(table.rows);
      return table.answer(request);
    }, paged());
    await collection.load();
    expect(collection.all()).toEqual(table.rows);
  });

  it('misses none that stays, on a server that deletes all the time', async () => {
    const table = pagedTable(60, { cap: 5 });
    const { collection } = await startRestApp((request) => {
      table.rows.shift();
      return table.answer(request);
    }, paged());
    expect(await collection.load()).toEqual(expect.arrayContaining(table.rows));
  });

  it('keeps the old rows when a page fails', async () => {
    const table = pagedTable(4, { cap: 2 });
    const { collection, api } = await startRestApp(
      (request) => (api.requests.length === 4 ? { status: 500 } : table.answer(request)),
      paged(),
    );
    await collection.load();
    await expect(collection.load()).rejects.toMatchObject({ status: 500 });
    expect([collection.total(), collection.loadProgress()]).toEqual([4, null]);
  });

  it('stops with an error at its limit, and at a server that ignores the page', async () => {
    let { answer } = pagedTable(100);
    const { collection } = await startRestApp(
      (request) => answer(request),
      paged({}, { size: 2, maxPages: 3 }),
    );
    await expect(collection.load()).rejects.toThrow(/3 pages.*maxPages/);
    answer = () => ({ body: { data: rowsFrom(1, 2), total: 100 } }) as never;
    await expect(collection.load()).rejects.toThrow(/same page.*`search.names`/);
  });
});

describe("paging: 'link'", () => {
  const start = (linkTo) =>
    startRestApp(
      ({ query, headers }) => {
        const after = Number(query.after ?? 0);
        const next = after < 4 ? linkTo(`http://${headers.host}`, after + 2) : {};
        const expose = { 'Access-Control-Expose-Headers': 'Link' };
        return {
          body: { data: rowsFrom(after + 1, 2), ...next.body },
          headers: { ...expose, ...next.headers },
        };
      },
      { ...paged({ paging: 'link' }), params: { key: 'k' } },
    );

  it.each([
    ['the body', (host, after) => ({ body: { next: `${host}/items?after=${after}&key=k` } })],
    ['the body, relative', (_, after) => ({ body: { next: `?after=${after}` } })],
    [
      'a header',
      (_, after) => ({
        headers: {
          Link: `</x?a=1,2>; rel="prev", </items?after=${after}>; title="a, b"; rel="last next"`,
        },
      }),
    ],
  ])('follows the next URL in %s', async (_, linkTo) => {
    const { collection, api } = await start(linkTo);
    expect(await collection.load()).toEqual(rowsFrom(1, 6));
    expect(api.lines().slice(1)).toEqual(['GET /items?after=2&key=k', 'GET /items?after=4&key=k']);
  });

  it('serves searchMore too', async () => {
    const { collection, search, settled } = await start((_, after) => ({
      body: { next: `?after=${after}` },
    }));
    await search({ page: { index: 0, size: 2 } });
    collection.searchMore();
    expect(await settled()).toMatchObject({ entities: rowsFrom(1, 4), hasMore: true });
  });

  it("asks the API's own origin for a link to another", async () => {
    const { collection, api } = await start((_, after) => ({
      body: { next: `http://127.0.0.1:1/items?after=${after}` },
    }));
    await collection.load();
    expect(api.lines().slice(1)).toEqual(['GET /items?after=2&key=k', 'GET /items?after=4&key=k']);
  });

  it('stops with an error at a loop', async () => {
    const { collection } = await start(() => ({ body: { next: '/items?after=2' } }));
    await expect(collection.load()).rejects.toThrow(/loop/);
  });
});

describe('pages that lack rows each time', () => {
  async function loadTwice(answer, search) {
    const app = await startRestApp(answer, paged(search));
    app.dispatch(app.feature.cacheActions.addOne({ entity: { id: 4 } }));
    await app.collection.load();
    await app.collection.load();
    return [idsOf(app.collection.all()).sort(), app.errors.map(({ message }) => message)];
  }

  it.each(['page', 'link'])('drop none and are reported, if they overlap (%s)', async (paging) => {
    const answer = ({ query }) => ({
      body:
        query.page === '2'
          ? { data: rowsFrom(2, 2), total: 4 }
          : { data: rowsFrom(1, 2), total: 4, next: '?page=2' },
    });
    expect(await loadTwice(answer, { paging })).toEqual([
      [1, 2, 3, 4],
      [expect.stringMatching(/3 of 4.*unique/)],
    ]);
  });

  it('drop none and are reported, if no link to the second is found', async () => {
    const answer = () => ({ body: { data: rowsFrom(1, 2), total: 4, more: '?page=2' } });
    expect(await loadTwice(answer, { paging: 'link' })).toEqual([
      [1, 2, 4],
      [expect.stringMatching(/2 of 4.*`search.nextCursor`/)],
    ]);
  });

  it('fail the load if a link leads nowhere', async () => {
    const answer = ({ query }) =>
      query.page ? { status: 404 } : { body: { data: rowsFrom(1, 2), next: '?page=2' } };
    await expect(loadTwice(answer, { paging: 'link' })).rejects.toMatchObject({ status: 404 });
  });
});

describe('a list that is only a page, without pagedList', () => {
  it('is taken, drops nothing, and is reported once by the name of the option', async () => {
    const app = await startRestApp(pagedTable(120).answer, { unwrap: 'data' });
    const { collection, errors } = app;
    app.dispatch(app.feature.cacheActions.addOne({ entity: { id: 99 } }));
    await collection.load();
    await collection.load();
    expect([collection.total(), collection.statusById(50)()]).toEqual([11, 'idle']);
    expect(errors.map(({ message }) => message)).toEqual([
      expect.stringMatching(/10 of 120.*`pagedList`/),
    ]);
  });

  it('does not stand in for the other rows in a resync', async () => {
    const table = pagedTable(120);
    const { collection, api } = await startRestApp(
      (request) => (request.url === '/items/99' ? { body: { id: 99 } } : table.answer(request)),
      { unwrap: 'data' },
    );
    await collection.load();
    await collection.loadOne(99);
    collection.resync();
    await eventually(() =>
      expect(api.lines().filter((line) => line.endsWith('99'))).toHaveLength(2),
    );
  });

  it('is the whole list if the app says so, as when `total` is a sum of money', async () => {
    const body = { data: rowsFrom(1, 1), total: 120 };
    const { collection, errors } = await startRestApp(() => ({ body }), paged({}, false));
    await collection.load();
    expect([collection.statusById(50)(), errors]).toEqual(['missing', []]);
  });
});
