import { signal } from '@angular/core';
import {
  createEntityFeature,
  Feed,
  FeedContext,
  FeedEvent,
  FeedPosition,
  injectEntities,
  injectFeedContext,
  webSocketFeed,
  withBackend,
  withLiveUpdates,
} from 'ngrx-live';
import { createTestBackend, createTestFeed } from 'ngrx-live/testing';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Subject } from 'rxjs';
import { assertHas, becomes, Item, item, pause, serve, startFeature, within } from './app';

const items = createEntityFeature<Item>({ name: 'items' });

describe('a feed', () => {
  it('has stale rows read again, and the list after a gap unless it has resumed', async (t) => {
    const [backend, feed] = [createTestBackend<Item>(), createTestFeed<Item>()];
    const { rows } = await startFeature(t, items, [
      withBackend(() => backend),
      withLiveUpdates(feed),
    ]);
    void rows.load();
    backend.request('list').reply([item(1)]);

    feed.stale(1);
    await becomes(() => backend.requests, [{ operation: 'get', args: [1] }]);
    backend.request('get').reply(item(1, { price: 2 }));
    assertHas(rows.all(), [{ price: 2 }]);

    feed.status('reconnecting');
    feed.status('live', { resumed: true });
    await pause();
    assert.equal(backend.requests.length, 0);
    feed.status('live');
    await becomes(() => backend.requests, [{ operation: 'list' }]);
  });

  it('follows the ids of injectEntities, which loads the absent ones', async (t) => {
    const [backend, feed] = [createTestBackend<Item>(), createTestFeed<Item>({ byId: true })];
    const get = async (id: unknown) => item(Number(id));
    const app = await startFeature(t, items, [
      withBackend(() => ({ list: backend.list, get })),
      withLiveUpdates(feed),
    ]);
    const ids = signal([2, 1]);
    const shown = within(app, () => injectEntities(items, ids));
    await becomes(
      () => [shown(), feed.watchedIds().toSorted()],
      [
        [item(2), item(1)],
        [1, 2],
      ],
    );

    ids.set([3]);
    await becomes(() => [shown(), feed.watchedIds()], [[item(3)], [3]]);
  });

  it('of the app is told its position and the watched ids, and has its records mapped', async (t) => {
    interface Raw {
      id: number;
      label: string;
    }
    const events = new Subject<FeedEvent<Raw>>();
    const calls: unknown[] = [];
    let context: FeedContext | undefined;
    const feed: Feed<Raw> = () => {
      context = injectFeedContext();
      const watching = context.watch({
        subscribe: (ids) => calls.push(['add', ...ids]),
        unsubscribe: (ids) => calls.push(['drop', ...ids]),
        resync: false,
      });
      t.after(() => watching.unsubscribe());
      return events;
    };
    const map = ({ id, label }: Raw): Item => ({ id, name: label });
    const { rows } = await startFeature(t, items, [withLiveUpdates(feed, { map })]);

    events.next({ type: 'status', status: 'live' });
    events.next({ type: 'set', entities: [{ id: 1, label: 'one' }], position: 7 });
    events.next({ type: 'patch', updates: [{ id: 1, changes: { label: 'uno' } }], position: 8 });
    await becomes(() => [rows.all(), context?.position()], [[{ name: 'uno' }], 8]);

    rows.select(1);
    await becomes(() => calls, [['add', 1]]);
    rows.select(null);
    await becomes(() => calls.slice(1), [['drop', 1]]);
  });

  it('on a socket shakes hands, subscribes by id, and comes back with its position', async (t) => {
    const { socketUrl, sockets } = await serve(t);
    const hello = { type: 'hello' };
    const feed = webSocketFeed<Item, FeedEvent<Item> | 'welcome'>(
      (position?: FeedPosition) => `${socketUrl}/?after=${position ?? ''}`,
      {
        handshake: { message: hello, isAcknowledgement: (message) => message === 'welcome' },
        subscribe: (position) => [{ from: position ?? 'start' }],
        byId: { subscribe: (add) => ({ add }), unsubscribe: (drop) => ({ drop }), resync: false },
        decode: (message) => (message === 'welcome' ? null : message),
        reconnect: { minDelay: 5 },
      },
    );
    const { rows } = await startFeature(t, items, [withLiveUpdates(feed)]);
    const send = (at: number, message: unknown) => sockets[at].socket.send(JSON.stringify(message));
    await becomes(() => sockets, [{ url: '/?after=', heard: [hello] }]);
    await pause();
    assert.equal(sockets[0].heard.length, 1);

    send(0, 'welcome');
    send(0, { type: 'set', entities: [item(1)], position: 'p1' });
    await becomes(rows.all, [item(1)]);
    rows.select(1);
    await becomes(() => sockets[0].heard, [hello, { from: 'start' }, { add: [1] }]);
    rows.select(null);
    await becomes(() => sockets[0].heard.at(-1), { drop: [1] });

    sockets[0].socket.close();
    await becomes(() => sockets[1], { url: '/?after=p1', heard: [hello] });
    send(1, 'welcome');
    await becomes(() => sockets[1].heard, [hello, { from: 'p1' }]);
  });
});
