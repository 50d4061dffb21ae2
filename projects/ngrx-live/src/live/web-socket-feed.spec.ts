import {
  createEnvironmentInjector,
  EnvironmentInjector,
  inject,
  InjectionToken,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  createEntityFeature,
  provideEntityFeature,
  webSocketFeed,
  withBackend,
  withLiveUpdates,
} from 'ngrx-live';
import { of } from 'rxjs';
import { eventually, Item, startApp } from '../../test/app';
import { serveSocket } from '../../test/socket-server';

const quickly = { reconnect: { minDelay: 10, maxDelay: 40 } };
const set = (...entities) => ({ type: 'set', entities });
const items = createEntityFeature<Item>({ name: 'items' });

function start(url, options = {}, providers = []) {
  const server = { rows: [] };
  const backend = withBackend<Item>(() => ({ list: () => of(server.rows) }));
  const app = startApp(
    items,
    [backend, withLiveUpdates(webSocketFeed(url, { ...quickly, ...options }))],
    providers,
  );
  const is = (status) => eventually(() => expect(app.collection.connection()).toBe(status));
  const holds = (...ids) => eventually(() => expect(app.collection.ids()).toEqual(ids));
  return { ...app, server, is, holds, statuses: app.watch(items.selectConnection) };
}

describe('webSocketFeed', () => {
  it('reads text and binary frames, and ignores heartbeats', async () => {
    const { url } = await serveSocket(({ send }) => {
      send({ type: 'snapshot', entities: [{ id: 1 }, { id: 2 }] });
      send({ type: 'heartbeat' });
      send(Buffer.from(JSON.stringify([{ type: 'remove', ids: [1] }, set({ id: 'é' })])));
    });
    const { holds, errors } = start(url);
    await holds(2, 'é');
    expect(errors).toEqual([]);
  });

  it('reads a binary protocol with parse and decode', async () => {
    const { url } = await serveSocket(({ send }) => send(Buffer.from([7, 8])));
    const parse = (frame) => [...new Uint8Array(frame)];
    await start(url, { parse, decode: (ids) => set(...ids.map((id) => ({ id }))) }).holds(7, 8);
  });

  it.each([
    ['closes cleanly', (socket) => socket.close(1000)],
    ['is cut off', (socket) => socket.terminate()],
    ['goes silent', () => undefined],
  ])('comes back and catches up when the server %s', async (_, end) => {
    const { url, connections } = await serveSocket();
    const { is, holds, collection, server, statuses } = start(url, {
      heartbeat: { timeout: 1000 },
    });
    server.rows = [{ id: 1 }];
    await is('live');
    await collection.load();

    server.rows = [{ id: 2 }];
    end(connections[0].socket);

    await holds(2);
    expect(statuses.slice(0, 3)).toEqual(['live', 'reconnecting', 'live']);
  });

  it('pings a quiet server, and stays while that answers', async () => {
    const { url, connections } = await serveSocket(({ socket, send }) =>
      socket.on('message', () => send({ type: 'heartbeat' })),
    );
    start(url, { heartbeat: { timeout: 1000, ping: { op: 'ping' } } });
    await eventually(() => expect(connections[0].received).toEqual(Array(2).fill('{"op":"ping"}')));
    expect(connections).toHaveLength(1);
  });

  it.each([
    ['is not JSON', '{"type":', /JSON/],
    ['is too long', 'x'.repeat(201), /size of 201 is over `maxFrameSize`/],
  ])('reports a frame that %s, resyncs, and goes on', async (_, frame, message) => {
    const { url, connections } = await serveSocket();
    const { is, holds, collection, server, errors } = start(url, { maxFrameSize: 200 });
    await is('live');
    await collection.load();
    server.rows = [{ id: 'lost' }];

    connections[0].send(frame);
    connections[0].send(set({ id: 'next' }));

    await holds('lost', 'next');
    expect([errors.map((error) => error.message), connections.length]).toEqual([
      [expect.stringMatching(message)],
      1,
    ]);
  });

  it('asks for the URL on each attempt, also after that has failed', async () => {
    const TOKENS = new InjectionToken<string[]>('tokens');
    const { url, connections } = await serveSocket(
      ({ socket }) => connections.length === 1 && socket.close(),
    );
    const urlWithToken = async () =>
      `${url}/?token=${inject(TOKENS).shift() ?? (await Promise.reject(new Error('offline')))}`;
    start(urlWithToken, {}, [{ provide: TOKENS, useValue: ['a', null, 'b'] }]);
    await eventually(() =>
      expect(connections.map((connection) => connection.url)).toEqual(['/?token=a', '/?token=b']),
    );
  });

  it('stops for good when told to, and can be started again', async () => {
    const { url, connections } = await serveSocket(
      ({ socket }) => connections.length <= 2 && socket.close(4000 + connections.length),
    );
    const shouldRetry = jest.fn(({ code }) => code !== 4002);
    const { is, collection, errors } = start(url, { reconnect: { minDelay: 10, shouldRetry } });

    await is('failed');
    expect(shouldRetry.mock.calls.flat()).toEqual([
      { attempt: 1, code: 4001 },
      { attempt: 2, code: 4002 },
    ]);
    expect(errors[0].message).toMatch(/closed with code 4002/);
    collection.connect();
    await is('live');
  });

  it('fails at once for a URL that is none', async () => {
    const { is, errors } = start('ftp://127.0.0.1/feed');
    await is('failed');
    expect(errors[0].message).toMatch(/scheme/);
  });

  it('does not wait out its back-off when the browser comes back online', async () => {
    const { url, connections } = await serveSocket(
      ({ socket }) => connections.length === 1 && socket.close(),
    );
    const { is } = start(url, { reconnect: { minDelay: 600_000, maxDelay: 600_000 } });
    await is('reconnecting');
    window.dispatchEvent(new Event('online'));
    await is('live');
  });

  it('shares one socket among features, subscribes each on every connect, and closes it with the last', async () => {
    const { url, connections } = await serveSocket(({ socket, send }) =>
      socket.on('message', (topic) => send({ topic: `${topic}`, id: connections.length })),
    );
    const { read } = startApp(items);
    const join = (name) => {
      const feature = createEntityFeature<Item>({ name });
      const decode = ({ topic, id }) => (topic === name ? (set({ id }) as never) : null);
      const feed = webSocketFeed<Item, never>(url, {
        ...quickly,
        shared: true,
        subscribe: [name],
        decode,
      });
      const injector = createEnvironmentInjector(
        [provideEntityFeature(feature, withLiveUpdates(feed))],
        TestBed.inject(EnvironmentInjector),
      );
      return {
        injector,
        holds: (...ids) => eventually(() => expect(read(feature.selectIds)).toEqual(ids)),
      };
    };
    const first = join('first');
    await first.holds(1);
    const second = join('second');
    await second.holds(1);

    connections[0].socket.terminate();
    await first.holds(1, 2);
    await second.holds(1, 2);
    first.injector.destroy();
    connections[1].send({ topic: 'second', id: 3 });
    await second.holds(1, 2, 3);
    second.injector.destroy();

    await eventually(() =>
      expect(connections.map(({ isOpen, received }) => [isOpen(), received])).toEqual(
        Array(2).fill([false, ['first', 'second']]),
      ),
    );
  });

  it("follows the ticker channel of Kraken's WebSocket v2 protocol with options alone", async () => {
    const { url, connections } = await serveSocket(({ send }) =>
      send({ channel: 'status', type: 'update', data: [{ system: 'online' }] }),
    );
    const symbols = ['BTC/USD', 'ETH/USD'];
    const tickers = createEntityFeature({
      name: 'tickers',
      selectId: (ticker: { symbol: string }) => ticker.symbol,
    });
    const request = { method: 'subscribe', params: { channel: 'ticker', symbol: symbols } };
    const feed = webSocketFeed(url, {
      ...quickly,
      subscribe: [request],
      isAcknowledgement: (message) => message['method'] === 'subscribe' && message['success'],
      decode: (message) =>
        message['channel'] === 'ticker' ? { type: 'set', entities: message['data'] } : null,
    });
    const { collection, errors } = startApp(tickers, [withLiveUpdates(feed)]);

    for (const [round, waiting] of ['connecting', 'reconnecting'].entries()) {
      await eventually(() =>
        expect(connections[round].received).toEqual([JSON.stringify(request)]),
      );
      expect(collection.connection()).toBe(waiting);
      const { send, socket } = connections[round];
      for (const symbol of symbols) {
        send({
          method: 'subscribe',
          success: true,
          result: { channel: 'ticker', symbol, snapshot: true },
        });
        send({ channel: 'ticker', type: 'snapshot', data: [{ symbol, bid: round }] });
      }
      send({ channel: 'heartbeat' });
      send({ channel: 'ticker', type: 'update', data: [{ symbol: 'ETH/USD', bid: round + 0.5 }] });

      await eventually(() =>
        expect(collection.all()).toEqual([
          { symbol: 'BTC/USD', bid: round },
          { symbol: 'ETH/USD', bid: round + 0.5 },
        ]),
      );
      expect([collection.connection(), errors]).toEqual(['live', []]);
      socket.close();
    }
  });
});
