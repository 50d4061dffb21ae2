// The clients are the real ones. Except for GraphQL, a server speaks just enough of the protocol.
import { signal } from '@angular/core';
import {
  HttpTransportType,
  HubConnection,
  HubConnectionBuilder,
  LogLevel,
} from '@microsoft/signalr';
import { Client } from '@stomp/stompjs';
import { buildSchema } from 'graphql';
import { createClient } from 'graphql-ws';
import { useServer } from 'graphql-ws/use/ws';
import { createEntityFeature, Feed, FeedEvent, withLiveUpdates, withScope } from 'ngrx-live';
import {
  graphqlWsFeed,
  GraphqlWsFeedOptions,
  HubFeedOptions,
  signalRFeed,
  socketIoFeed,
  stompFeed,
  StompFeedOptions,
  SubscriptionInfo,
} from 'ngrx-live/feeds';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { AddressInfo } from 'node:net';
import { PassThrough } from 'node:stream';
import { describe, it, TestContext } from 'node:test';
import { io, Socket } from 'socket.io-client';
import { WebSocketServer } from 'ws';
import { becomes, Item, item, startFeature } from './app';

const items = createEntityFeature<Item>({ name: 'items' });
const set = (row: Item): FeedEvent<Item> => ({ type: 'set', entities: [row], position: row.id });

type Send = (text: string) => void;

async function listen(
  t: TestContext,
  hear?: (text: string, send: Send) => void,
  greeting?: string,
) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  server.on('connection', (socket) => {
    socket.on('message', (data) => hear?.(String(data), (text) => socket.send(text)));
    if (greeting) socket.send(greeting);
  });
  await once(server, 'listening');
  const cut = () => server.clients.forEach((socket) => socket.terminate());
  t.after(() => (cut(), server.close()));
  const push: Send = (text) => server.clients.forEach((socket) => socket.send(text));
  return { server, cut, push, host: `127.0.0.1:${(server.address() as AddressInfo).port}` };
}

async function start(t: TestContext, feed: Feed<Item>) {
  const scope = signal({ shop: 'north' });
  const { rows } = await startFeature(t, items, [withScope(() => scope), withLiveUpdates(feed)]);
  await becomes(rows.connection, 'live');
  return { rows, scope };
}

describe('the transports', () => {
  it('take Socket.IO, and subscribe again from their position', async (t) => {
    const calls: unknown[] = [];
    const greeting = '0{"sid":"a","upgrades":[],"pingInterval":60000,"pingTimeout":60000}';
    const hear = (text: string, send: Send) => {
      if (text.startsWith('40')) send('40{"sid":"b"}');
      const [, ack, call] = /^42(\d+)(.*)/.exec(text) ?? [];
      if (!call) return;
      calls.push(JSON.parse(call));
      send(`43${ack}[]`);
    };
    const { host, push, cut } = await listen(t, hear, greeting);
    const options: HubFeedOptions<Item, Socket> = {
      decode: { changed: set },
      subscribe: (socket, { scope, position }: SubscriptionInfo) =>
        socket.emitWithAck('join', scope['shop'], position ?? 'start'),
      byId: {
        subscribe: (socket, ids) => socket.emitWithAck('watch', ids),
        unsubscribe: (socket, ids) => socket.emitWithAck('unwatch', ids),
        resync: false,
      },
    };
    const settings = { autoConnect: false, transports: ['websocket'], reconnectionDelay: 5 };
    const { rows } = await start(
      t,
      socketIoFeed(() => io(`ws://${host}`, settings), options),
    );

    push(`42${JSON.stringify(['changed', item(1)])}`);
    await becomes(rows.all, [item(1)]);
    rows.select(1);
    await becomes(
      () => calls,
      [
        ['join', 'north', 'start'],
        ['watch', [1]],
      ],
    );
    rows.select(null);
    await becomes(() => calls.at(-1), ['unwatch', [1]]);
    cut();
    await becomes(() => [calls.at(-1), rows.connection()], [['join', 'north', 1], 'live']);
  });

  it('take SignalR, and leave one scope for the next', async (t) => {
    const END = '\x1e';
    const calls: unknown[] = [];
    const { host, push } = await listen(t, (text, send) => {
      const { protocol, invocationId, target, arguments: args } = JSON.parse(text.split(END)[0]);
      if (protocol) send(`{}${END}`);
      if (!invocationId) return;
      calls.push([target, ...args]);
      send(JSON.stringify({ type: 3, invocationId }) + END);
    });
    const hub: HubConnection = new HubConnectionBuilder()
      .withUrl(`http://${host}`, { skipNegotiation: true, transport: HttpTransportType.WebSockets })
      .configureLogging(LogLevel.None)
      .build();
    const { rows, scope } = await start(
      t,
      signalRFeed(hub, {
        decode: { Changed: set },
        subscribe: (client, info) => client.invoke('Join', info.scope['shop']),
        unsubscribe: (client, info) => client.invoke('Leave', info.scope['shop']),
      }),
    );

    push(JSON.stringify({ type: 1, target: 'Changed', arguments: [item(1)] }) + END);
    await becomes(rows.all, [item(1)]);
    scope.set({ shop: 'south' });
    await becomes(
      () => calls,
      [
        ['Join', 'north'],
        ['Leave', 'north'],
        ['Join', 'south'],
      ],
    );
    assert.deepEqual(rows.all(), []);
  });

  it('take STOMP, with the scope in the destination', async (t) => {
    const subscriptions: Record<string, string>[] = [];
    const { host, push } = await listen(t, (text, send) => {
      const [command, ...lines] = text.split('\n');
      const headers = Object.fromEntries(lines.map((line) => line.split(':')));
      if (command === 'CONNECT') send('CONNECTED\nversion:1.2\n\n\0');
      if (command === 'SUBSCRIBE') subscriptions.push(headers);
      if (headers.receipt) send(`RECEIPT\nreceipt-id:${headers.receipt}\n\n\0`);
    });
    const options: StompFeedOptions<Item, string[]> = {
      parse: ({ body }) => body.split(','),
      decode: ([id, name], { headers }) => set({ id: +id, name, price: +headers['price'] }),
      headers: { selector: 'cheap' },
    };
    const client = () => new Client({ brokerURL: `ws://${host}` });
    const { rows } = await start(t, stompFeed(client, '/topic/items.:shop', options));

    await becomes(() => subscriptions, [{ destination: '/topic/items.north', selector: 'cheap' }]);
    push(`MESSAGE\nsubscription:${subscriptions[0]['id']}\nprice:3\n\n1,one\0`);
    await becomes(rows.all, [{ id: 1, name: 'one', price: 3 }]);
  });

  it('take GraphQL, with variables and the watched ids', async (t) => {
    const { server, host } = await listen(t);
    const schema = buildSchema(`type Query { up: Boolean } type Item { id: Int, name: String }
      type Subscription { changed(store: String, ids: [Int]): Item }`);
    const asked: unknown[] = [];
    const changes = new PassThrough({ objectMode: true });
    const changed = (variables: object) => {
      asked.push(variables);
      return changes;
    };
    useServer({ schema, roots: { subscription: { changed } } }, server, 0);
    const options: GraphqlWsFeedOptions<Item, { changed: Item }> = {
      decode: (data) => set(data.changed),
      variables: ({ scope }) => ({ store: scope['shop'] }),
      byId: true,
    };
    const query = `subscription ($store: String, $ids: [Int]) {
      changed(store: $store, ids: $ids) { id name } }`;
    const client = () => createClient({ url: `ws://${host}` });
    const { rows } = await start(t, graphqlWsFeed(client, query, options));

    rows.select(1);
    await becomes(() => asked, [{ store: 'north', ids: [1] }]);
    changes.write({ changed: item(1) });
    await becomes(rows.all, [item(1)]);
  });
});
