import { eventually } from '../../test/app';
import { startRestApp } from '../../test/rest-app';

const row = { id: 1, name: 'a' };

/** A server with no `GET /items/:id`, whose writes of a row end with `status`. */
async function start({ status = 500, rest = {}, options = {} } = {}) {
  const server = { rows: [row], status };
  const answer = ({ method, url }) => {
    if (method !== 'GET') return { status: server.status };
    return url.startsWith('/items/') ? { status: 404 } : { body: server.rows };
  };
  return { ...(await startRestApp(answer, rest, options)), server };
}

describe('a 404 for a row that nobody asked for', () => {
  it('leaves the row that the list still has', async () => {
    const { collection, server, feature, watch } = await start();
    await collection.load();
    const totals = watch(feature.selectTotal);
    server.rows = [{ id: 1, name: 'theirs' }];
    await collection.update(1, { name: 'x' }).catch(() => undefined);

    await eventually(() => expect(collection.all()).toEqual(server.rows), 3000);
    expect(totals).toEqual([]);
  });

  it('leaves the row that the results still have', async () => {
    const { collection, server } = await start();
    collection.search({ query: 'a', debounce: 0 });
    await eventually(() => expect(collection.total()).toBe(1));
    server.rows = [{ id: 1, name: 'theirs' }];
    await collection.update(1, { name: 'x' }).catch(() => undefined);

    await eventually(() => expect(collection.all()).toEqual(server.rows), 3000);
  });

  it.each([
    ['list', (collection) => collection.load()],
    ['results', (collection) => collection.search({ query: 'a', debounce: 0 })],
  ])('drops the row that the %s no longer have', async (_, bring) => {
    const { collection, server } = await start();
    bring(collection);
    await eventually(() => expect(collection.total()).toBe(1));
    server.rows = [];
    await collection.update(1, { name: 'x' }).catch(() => undefined);

    await eventually(() => expect(collection.all()).toEqual([]), 3000);
  });

  it('does not stand in the way of resolving a conflict', async () => {
    const onConflict = jest.fn(() => null);
    const { collection, server } = await start({ status: 409, rest: { onConflict } });
    await collection.load();
    server.rows = [{ id: 1, name: 'theirs' }];
    await collection.update(1, { name: 'x' }).catch(() => undefined);

    expect(onConflict.mock.calls).toMatchObject([[{ theirs: { name: 'theirs' } }]]);
    expect(collection.all()).toEqual(server.rows);
  });

  it('is believed once that route has given a row', async () => {
    const answers = { '/items': { body: [row, { id: 2 }] }, '/items/2': { body: { id: 2 } } };
    const { collection, api } = await startRestApp(({ url }) => answers[url] ?? { status: 404 });
    await collection.load();
    await collection.loadOne(2);
    await collection.update(1, { name: 'x' }).catch(() => undefined);

    await eventually(() => expect(collection.ids()).toEqual([2]));
    expect(api.lines().slice(2)).toEqual(['PATCH /items/1', 'GET /items/1']);
  });
});
