import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  createEntityFeature,
  eventSourceFeed,
  provideEntityFeature,
  webSocketFeed,
  withBackend,
  withLiveUpdates,
  withScope,
  withUser,
} from 'ngrx-live';
import { of } from 'rxjs';
import { eventually, Item, replaceable, replaceState, startApp } from '../../test/app';
import { listen } from '../../test/http-server';
import { items, startSocketApp } from '../../test/socket-app';
import { serveSocket } from '../../test/socket-server';

async function serveEvents(text = '') {
  const connections = [];
  const { url } = await listen((request, response) => {
    connections.push({ lastId: request.headers['last-event-id'] });
    response.writeHead(200, { 'content-type': 'text/event-stream' }).write(`${text}\n\n`);
  });
  return { url, connections };
}

afterEach(() => jest.restoreAllMocks());

describe('a connection that is silently dead', () => {
  it.each([
    ['webSocketFeed', webSocketFeed, serveSocket],
    ['eventSourceFeed', eventSourceFeed, serveEvents],
  ])('is replaced by %s when the browser is online again', async (_, feedOf, serve) => {
    const { url, connections } = await serve();
    const server = { rows: [{ id: 1 }] };
    const shouldRetry = jest.fn(() => false);
    const { collection, watch } = startApp(items, [
      withBackend<Item>(() => ({ list: () => of(server.rows) })),
      withLiveUpdates(feedOf<Item>(url, { reconnect: { shouldRetry } })),
    ]);
    await eventually(() => expect(collection.connection()).toBe('live'));
    await collection.load();
    const statuses = watch(items.selectConnection);

    window.dispatchEvent(new Event('offline'));
    server.rows = [{ id: 2 }];
    window.dispatchEvent(new Event('online'));

    await eventually(() => expect(collection.ids()).toEqual([2]), 5000);
    expect([statuses, connections.length]).toEqual([['reconnecting', 'live'], 2]);
    expect(shouldRetry).not.toHaveBeenCalled();
  });
});

describe('a socket that is closing', () => {
  it('is sent nothing, and the next one gets the subscription', async () => {
    const { url, connections } = await serveSocket();
    const send = jest.spyOn(WebSocket.prototype, 'send');
    const byId = { subscribe: (ids) => `+${ids}`, unsubscribe: (ids) => `-${ids}` };
    const { collection, is } = startSocketApp(url, { byId });
    await is('live');
    collection.select(1);
    await eventually(() => expect(connections[0].received).toEqual(['+1']));
    const [socket] = send.mock.contexts as WebSocket[];

    // A server that does not read never ends the closing handshake.
    connections[0].socket.pause();
    connections[0].socket.close();
    await eventually(() => expect(socket.readyState).toBe(WebSocket.CLOSING));
    collection.select(2);
    await new Promise((wake) => requestAnimationFrame(() => requestAnimationFrame(wake)));
    connections[0].socket.terminate();

    await eventually(() => expect(connections[1].received).toEqual(['+2']));
    expect(send.mock.calls).toEqual([['+1'], ['+2']]);
  });
});

describe('a URL function that keeps failing', () => {
  it('is reported once, and asked until it works', async () => {
    const { url } = await serveSocket();
    let calls = 0;
    const { is, errors } = startSocketApp(async () => {
      if (++calls <= 5) throw new Error('No token');
      return url;
    });
    await is('live');
    expect(errors.map(({ message }) => message)).toEqual([expect.stringContaining('No token')]);
  });
});

describe('the connection of the next owner', () => {
  it('is a new one after a reset of the store, also where features share it', async () => {
    const { url, connections } = await serveSocket();
    const live = () => withLiveUpdates(webSocketFeed<Item>(url, { shared: true }));
    const other = provideEntityFeature(createEntityFeature<Item>({ name: 'others' }), live());
    const { collection, dispatch } = startApp(items, [live()], [other], replaceable);
    await eventually(() => expect(collection.connection()).toBe('live'));

    dispatch(replaceState(undefined));

    await eventually(
      () => expect(connections.map(({ isOpen }) => isOpen())).toEqual([false, true]),
      5000,
    );
  });

  it("has no Last-Event-ID of the last one's", async () => {
    const { url, connections } = await serveEvents(
      'id: 7\ndata: {"type":"set","entities":[{"id":1}]}',
    );
    const [user, scope] = [signal('ann'), signal({ project: 1 })];
    const plugins = [
      withLiveUpdates(eventSourceFeed<Item>(url)),
      withUser(() => user),
      withScope(() => scope),
    ];
    const { collection, dispatch } = startApp(items, plugins, [], replaceable);
    const changes = [
      () => user.set('bob'),
      () => scope.set({ project: 2 }),
      () => dispatch(replaceState(undefined)),
    ];

    for (const change of changes) {
      await eventually(() => expect(collection.ids()).toEqual([1]));
      change();
      TestBed.tick();
    }

    await eventually(() => expect(connections).toEqual(Array(4).fill({ lastId: undefined })));
  });
});
