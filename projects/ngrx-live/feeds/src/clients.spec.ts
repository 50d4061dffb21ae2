import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { createEntityFeature, withBackend, withLiveUpdates, withUser } from 'ngrx-live';
import { graphqlWsFeed, signalRFeed, socketIoFeed, stompFeed } from 'ngrx-live/feeds';
import { EventEmitter } from 'node:events';
import { of } from 'rxjs';
import { Item, startApp } from '../../test/app';

const items = createEntityFeature<Item>({ name: 'items' });

/** A client of Socket.IO's shape, which connects in 10 ms. */
class Socket extends EventEmitter {
  connected = false;
  active = false;

  connect() {
    this.active = true;
    setTimeout(() => this.active && ((this.connected = true), this.emit('connect')), 10);
  }

  disconnect() {
    this.active = false;
    this.drop();
  }

  drop() {
    this.connected = false;
    this.emit('disconnect');
  }
}

async function pass(ms) {
  TestBed.tick();
  await jest.advanceTimersByTimeAsync(ms);
}

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

describe('socketIoFeed', () => {
  it('leaves a client closed that the app has opened, and closes at sign-out', async () => {
    const [socket, user] = [new Socket(), signal('a')];
    socket.connect();
    startApp(items, [withUser(() => user), withLiveUpdates(socketIoFeed(socket, { decode: {} }))]);
    await pass(100);
    socket.disconnect();
    user.set(null);
    await pass(60_000);
    expect(socket.connected).toBe(false);
  });

  it('gives `subscribe` the position after a gap, also with `byId`', async () => {
    const socket = new Socket();
    const positions = [];
    const feed = socketIoFeed<Item>(socket, {
      decode: { changed: (event: never) => event },
      subscribe: (_, { position }) => void positions.push(position),
      byId: { subscribe: () => undefined, unsubscribe: () => undefined },
    });
    startApp(items, [withLiveUpdates(feed)]);
    await pass(100);
    socket.emit('changed', { type: 'set', entities: [{ id: 1 }], position: 7 });
    socket.drop();
    socket.connect();
    await pass(100);
    expect(positions).toEqual([undefined, 7]);
  });
});

describe('signalRFeed', () => {
  /** An app on a client of SignalR's shape, whose server meets each call with `answer`. */
  function start(answer: (hub) => Promise<unknown>) {
    const hub = Object.assign(new EventEmitter(), {
      state: 'Disconnected',
      start: async () => void (hub.state = 'Connected'),
      stop: async () => void (hub.state = 'Disconnected'),
      invoke: jest.fn(() => answer(hub)),
      onreconnecting: () => undefined,
      onreconnected: () => undefined,
      onclose: (callback) => hub.on('close', callback),
    });
    const list = jest.fn(() => of([]));
    const { collection } = startApp(items, [
      withBackend<Item>(() => ({ list })),
      withLiveUpdates(signalRFeed(hub, { decode: {} })),
    ]);
    return { hub, list, collection };
  }

  it('is live without the answer of a very slow hub, and resyncs when that comes', async () => {
    const { list, collection } = start(() => new Promise((answer) => setTimeout(answer, 20_000)));
    await pass(6000);
    expect(collection.connection()).toBe('live');
    await collection.load();

    await pass(20_000);

    expect(list).toHaveBeenCalledTimes(2);
  });

  it('stops asking a server that hangs up at any call', async () => {
    const { hub, collection } = start(async (hub) => {
      await hub.stop();
      hub.emit('close');
      throw new Error('Invocation canceled due to the underlying connection being closed.');
    });
    await pass(60_000);
    expect([collection.connection(), hub.invoke.mock.calls.length]).toEqual(['live', 1]);
  });
});

describe('stompFeed', () => {
  it('tells of a name in the destination that nothing fills', async () => {
    const destinations = [];
    const client = {
      active: true,
      connected: true,
      subscribe: (destination) => (destinations.push(destination), { unsubscribe: jest.fn() }),
      watchForReceipt: jest.fn(),
    };
    const feed = stompFeed(client as never, '/topic/projects.:projectId.tasks');
    const { collection, errors } = startApp(items, [withLiveUpdates(feed)]);
    await pass(2000);
    expect([collection.connection(), errors.length, destinations]).toEqual(['failed', 1, []]);
  });
});

describe('graphqlWsFeed by id', () => {
  it("does not read the list for ever when the server ends one row's subscription", async () => {
    const client = {
      on: () => () => undefined,
      terminate: () => undefined,
      subscribe({ variables }, sink) {
        setTimeout(
          () => (variables ? sink.complete() : sink.next({ data: {} })),
          variables ? 50 : 5,
        );
        return () => undefined;
      },
    };
    const list = jest.fn(() => of([{ id: 1 }]));
    const { collection } = startApp(items, [
      withBackend<Item>(() => ({ list, get: (id) => of({ id }) })),
      withLiveUpdates(graphqlWsFeed(client, 'subscription', { byId: true, decode: () => null })),
    ]);
    await pass(100);
    collection.load();
    collection.select(1);
    await pass(600_000);
    expect(list.mock.calls.length).toBeLessThan(5);
  });
});
