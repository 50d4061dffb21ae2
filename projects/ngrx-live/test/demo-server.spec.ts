import { connect, createServer } from 'node:net';
import { provideHttpClient, withFetch } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import {
  createEntityFeature,
  eventSourceFeed,
  webSocketFeed,
  withLiveUpdates,
  withRest,
} from 'ngrx-live';
import { WebSocket } from 'ws';
import { launchNats } from '../../../server/testing/launch-nats';
import { launchServer } from '../../../server/testing/launch-server';
import { eventually, startApp } from './app';

// The server refuses other origins, such as jsdom's, so these tests use Node's clients.
const nodeFetch = fetch;
Object.assign(globalThis, {
  fetch: (url, { signal, ...init }) => nodeFetch(url, init),
  WebSocket: class extends WebSocket {
    constructor(url) {
      super(url);
      this.on('error', () => undefined);
    }
  },
});

const cleanUps = [];
afterEach(async () => {
  TestBed.resetTestingModule();
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function launch(env = {}) {
  const server = await launchServer(env);
  cleanUps.push(server.dispose);
  return server;
}

/** Stands between the app and a server. `silence` drops all that passes, and closes nothing. */
async function relay(port) {
  const pairs = [];
  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ])
      from.on('error', () => to.destroy()).pipe(to);
    pairs.push([near, far]);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  cleanUps.push(() => (pairs.flat().forEach((socket) => socket.destroy()), server.close()));
  return {
    url: `http://127.0.0.1:${server.address()['port']}`,
    silence: () => pairs.flat().forEach((socket) => socket.unpipe().resume()),
  };
}

function follow(server, name, feed, feedUrl = server.url, options = {}) {
  const selectId = (row) => row.instrument ?? row.id;
  const feature = createEntityFeature({ name, selectId, selectVersion: (row) => row.version });
  const path = feed === webSocketFeed ? 'live' : 'events';
  const live = feed(`${feedUrl}/${path}/${name}`, {
    reconnect: { minDelay: 50, maxDelay: 300 },
    ...options,
  });
  const unchecked = {
    runtimeChecks: { strictStateImmutability: false, strictActionImmutability: false },
  };
  const app = startApp(
    feature,
    [withRest(`${server.url}/api/${name}`), withLiveUpdates(live)],
    [provideHttpClient(withFetch())],
    unchecked,
  );
  const text = (rows) =>
    rows
      .map((row) => JSON.stringify(Object.entries(row).sort()))
      .sort()
      .join();
  return {
    ...app,
    is: (status) => eventually(() => expect(app.collection.connection()).toBe(status)),
    async equalsDatabase() {
      const expected = text((await server.request('GET', `/api/${name}`)).body);
      await eventually(async () => {
        await new Promise((wake) => setTimeout(wake, 200));
        expect(text(app.collection.all()) === expected).toBe(true);
      }, 40_000);
      expect(app.errors).toEqual([]);
    },
  };
}

describe.each([
  ['a WebSocket', webSocketFeed],
  ['server-sent events', eventSourceFeed],
])('on %s, the store ends equal to the database', (_, feed) => {
  it('after the server is killed and restarted in mid-stream', async () => {
    const server = await launch({ PUSH_RATE: '2000' });
    const { collection, is, equalsDatabase } = follow(server, 'offers', feed);
    await collection.load();
    const version = () => collection.byId('EUR/USD')().version;
    const first = version();
    await eventually(() => expect(version()).toBeGreaterThan(first));

    await server.kill();
    await is('reconnecting');
    const other = await launch({ DATABASE: server.database });
    await other.request('DELETE', '/api/offers/GBP%2FUSD');
    await other.stop();
    await server.start();
    await is('live');
    await server.request('PUT', '/api/market', { rate: 0 });

    await equalsDatabase();
    expect(collection.statusById('GBP/USD')()).toBe('missing');
  }, 120_000);

  it('after the connection is cut silently', async () => {
    const server = await launch();
    const { url, silence } = await relay(server.port);
    const { collection, is, equalsDatabase } = follow(server, 'articles', feed, url, {
      heartbeat: { timeout: 1000 },
    });
    await is('live');
    const [gone, edited] = await collection.load();

    silence();
    await server.request('DELETE', `/api/articles/${gone.id}`);
    await server.request('PATCH', `/api/articles/${edited.id}`, { title: 'Unheard' });

    await equalsDatabase();
  }, 120_000);
});

it('a write to one server reaches a client of the other, also after the broker restarts', async () => {
  const broker = await launchNats();
  cleanUps.push(broker.stop);
  const one = await launch({ NATS_URL: broker.url });
  const two = await launch({ NATS_URL: broker.url, DATABASE: one.database });
  const { collection, is, equalsDatabase, log } = follow(two, 'articles', webSocketFeed);
  const write = (title) => one.request('POST', '/api/articles', { title, category: 'News' });
  const wasPushed = (title) =>
    eventually(
      () =>
        expect(
          log.flatMap((action) => (action.type.endsWith('Pushed') ? action.entities : [])),
        ).toContainEqual(expect.objectContaining({ title })),
      2000,
    );
  await is('live');
  await collection.load();
  await write('Before');
  await wasPushed('Before');

  await broker.stop();
  await write('While the broker is down');
  await broker.start();

  await equalsDatabase();
  await eventually(async () => (await write('After'), wasPushed('After')));
  await equalsDatabase();
}, 120_000);
