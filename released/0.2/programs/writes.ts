import {
  CommandOptions,
  Conflict,
  createEntityFeature,
  EntityBackend,
  injectCollection,
  provideEntityFeature,
  RestOptions,
  RestRequestInfo,
  SaveRejection,
  ServerOwned,
  withBackend,
  withLiveUpdates,
  withRest,
} from 'ngrx-live';
import { createTestBackend, createTestFeed } from 'ngrx-live/testing';
import assert from 'node:assert/strict';
import { describe, it, TestContext } from 'node:test';
import { assertHas, becomes, Item, item, rejectsWith, serve } from './app';
import { startApp, startFeature, within } from './app';
import { serveTables } from './table-server';

const items = createEntityFeature<Item>({ name: 'items' });

describe('commands', () => {
  const sell: CommandOptions = { command: 'sell', body: { to: 'ann' } };

  it('reach a back end with their body, and are named in results and errors', async (t) => {
    const backend = createTestBackend<Item>();
    const { rows, store, last } = await startFeature(t, items, [withBackend(() => backend)]);
    store.dispatch(items.cacheActions.setAll({ entities: [item(1)] }));

    store.dispatch(items.actions.update({ id: 1, changes: { price: 0 }, ...sell }));
    assertHas([rows.all(), backend.commands], [[{ price: 0 }], [{ args: [1, 'sell', sell.body] }]]);
    backend.request('command').reply(item(1, { price: 3 }));
    assertHas(last(items.apiActions.saveSucceeded.type), {
      results: [{ operation: 'update', command: 'sell', entity: { price: 3 } }],
    });

    const removed = rows.remove(1, { command: 'archive' });
    backend.request('command').fail({ status: 422 });
    await rejectsWith(removed, { operation: 'remove', command: 'archive', status: 422 });
    assert.deepEqual(rows.all(), [item(1, { price: 3 })]);
  });

  it('go over REST to their URL, and prepare is told of each request', async (t) => {
    const { url, requests } = await serve(t, (_request, response) => {
      response.setHeader('etag', '"v1"');
      return item(1);
    });
    const told: RestRequestInfo<Item>[] = [];
    const { rows } = await startFeature(t, items, [
      withRest(url, {
        urls: { command: 'PUT :url/:id/actions/:command' },
        prepare(request, about) {
          told.push(about);
          return about.etag ? request.clone({ setHeaders: { 'If-Match': about.etag } }) : request;
        },
      }),
    ]);
    await rows.loadOne(1);
    await rows.update(1, { price: 0 }, sell);
    await rows.update(1, { price: 5 });

    assertHas(
      requests.filter(({ line }) => !line.startsWith('GET')),
      [
        { line: 'PUT /1/actions/sell', body: sell.body },
        { line: 'PATCH /1', headers: { 'if-match': '"v1"' } },
      ],
    );
    assertHas(
      told.filter(({ operation }) => operation === 'update'),
      [
        { command: 'sell', id: 1 },
        { command: null, id: 1, ids: [1], changes: { price: 5 }, entity: item(1), scope: {} },
      ],
    );
  });
});

describe('conflicts', () => {
  /** Someone else has set the price to 9, and the server refuses the next write once. */
  async function start(t: TestContext, onConflict: RestOptions<Item>['onConflict']) {
    const server = await serveTables(t, { '/items': [item(1, { price: 1 })] });
    const { rows } = await startFeature(t, items, [
      withRest(`${server.url}/items`, { onConflict }),
    ]);
    await rows.load();
    server.tables['/items'][0].price = 9;
    server.hooks.write = () => (server.writes().length === 1 ? [412, {}] : undefined);
    return { rows, saved: server.tables['/items'] };
  }

  it('are merged if the fields differ', async (t) => {
    const { rows, saved } = await start(t, 'merge');
    await rows.update(1, { name: 'mine' });
    assert.deepEqual([saved, rows.all()], Array(2).fill([{ id: 1, name: 'mine', price: 9 }]));
  });

  it('are refused if they are the same', async (t) => {
    const { rows, saved } = await start(t, 'merge');
    await rejectsWith(rows.update(1, { price: 2 }), { status: 412, changes: { price: 2 } });
    assertHas([saved, rows.all()], [[{ price: 9 }], [{ price: 9 }]]);
  });

  it('are settled by a function of the three versions', async (t) => {
    const { rows, saved } = await start(t, ({ base, mine, theirs }: Conflict<Item>) => ({
      name: `${base.price} ${mine.price} ${theirs.price}`,
    }));
    await rows.update(1, { price: 2 });
    assertHas(saved, [{ name: '1 2 9' }]);
  });
});

describe('a write', () => {
  it('is refused with errors for fields, and with the time to wait', async (t) => {
    const { url } = await serve(t, (_request, response) => {
      response.setHeader('retry-after', 2).statusCode = 429;
      return { problems: { name: ['Taken'] } };
    });
    const fieldErrors = (body: { problems: Record<string, string[]> }) => body.problems;
    const { rows } = await startFeature(t, items, [withRest(url, { fieldErrors })]);

    await assert.rejects(rows.create(item(1)), ({ fields, retryAfter }: SaveRejection<Item>) => {
      assert.deepEqual([fields, retryAfter], [{ name: ['Taken'] }, 2000]);
      return true;
    });
  });

  it('waits for the real id of its parent, in another feature', async (t) => {
    interface Part extends ServerOwned<'madeAt'> {
      id: number;
      itemId: number;
      madeAt: string;
    }
    const parts = createEntityFeature<Part>({ name: 'parts' });
    const { url, writes } = await serveTables(t, { '/items': [], '/parts': [] });
    const app = await startApp(t, [
      provideEntityFeature(items, withRest(`${url}/items`)),
      provideEntityFeature(parts, withRest(`${url}/parts`)),
    ]);
    const [parents, children] = within(
      app,
      () => [injectCollection(items), injectCollection(parts)] as const,
    );

    const id: number = parents.temporaryId();
    void parents.create({ id, name: 'parent' });
    const child = children.create({ itemId: id });
    assertHas(children.all(), [{ itemId: id }]);

    assert.deepEqual(await child, { id: 101, itemId: 100 });
    assert.deepEqual(
      writes().map(({ body }) => body),
      [{ name: 'parent' }, { itemId: 100 }],
    );
  });

  it('shows at once and is sent later, with a delay', async (t) => {
    const backend = createTestBackend<Item>();
    const { rows } = await startFeature(t, items, [withBackend(() => backend)]);
    void rows.create(item(1), { delay: 30 });
    assertHas([rows.all(), backend.requests], [[item(1)], []]);
    await becomes(() => backend.requests, [{ operation: 'create' }]);
    backend.request('create').reply();
  });
});

describe('detail fields', () => {
  const detailed = createEntityFeature<Item>({ name: 'items', detailFields: ['price'] });

  async function start(t: TestContext, options: Pick<EntityBackend<Item>, 'partialUpdates'>) {
    const [backend, feed] = [createTestBackend<Item>(options), createTestFeed<Item>()];
    const app = await startFeature(t, detailed, [
      withBackend(() => backend),
      withLiveUpdates(feed, { resync: false }),
    ]);
    void app.rows.load();
    backend.request('list').reply([item(1)]);
    return { ...app, backend, feed };
  }

  it('are read before a whole entity is sent, and outlive a summary', async (t) => {
    const { rows, backend, feed } = await start(t, {});
    assert.notEqual(rows.statusById(1)(), 'loaded');
    const saved = rows.update(1, { name: 'new' });
    backend.request('get').reply(item(1, { price: 7 }));
    assert.deepEqual(backend.request('update').args[2], { id: 1, name: 'new', price: 7 });
    backend.request('update').reply();
    await saved;

    feed.set(item(1, { name: 'pushed' }));
    assert.deepEqual(rows.all(), [{ id: 1, name: 'pushed', price: 7 }]);
  });

  it('are not read for a back end that sends only the changes', async (t) => {
    const { rows, backend } = await start(t, { partialUpdates: true });
    void rows.update(1, { name: 'new' });
    assertHas(backend.requests, [{ operation: 'update' }]);
    backend.request('update').reply();
  });
});
