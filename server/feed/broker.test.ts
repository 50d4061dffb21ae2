import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { Article } from '../articles/article-store';
import type { Offer } from '../offers/offer-store';
import { eventually } from '../testing/eventually';
import { launchNats, type TestBroker } from '../testing/launch-nats';
import { launchServer, type TestServer } from '../testing/launch-server';
import { listenToFeed } from '../testing/listen-to-feed';
import { replayOffers } from '../testing/replay-offers';

describe('two instances and a broker', () => {
  const folder = mkdtempSync(join(tmpdir(), 'ngrx-live-broker-'));
  const DATABASE = join(folder, 'shared.db');
  let broker: TestBroker;
  let first: TestServer;
  let second: TestServer;

  before(async () => {
    broker = await launchNats();
    // Both at once, so that they race to create the database.
    const env = { NATS_URL: broker.url, DATABASE };
    [first, second] = await Promise.all([launchServer(env), launchServer(env)]);
  });
  after(async () => {
    await Promise.all([first?.dispose(), second?.dispose(), broker?.stop()]);
    rmSync(folder, { recursive: true });
  });

  const write = async (server: TestServer) =>
    (await server.request('POST', '/api/articles', { title: 'Hello', category: 'News' })).body;

  async function assertWriteCrosses() {
    await eventually(() => listenToFeed(first, 'articles'));
    const feed = await eventually(() => listenToFeed(second, 'articles'));
    const article = await write(first);
    await eventually(() => assert.deepEqual(feed.frames, [{ type: 'set', entities: [article] }]));
  }

  it('pushes a write on one to a client of the other', assertWriteCrosses);

  it('pushes racing writes to the clients of both in commit order', async () => {
    const feeds = await Promise.all([first, second].map((one) => listenToFeed(one, 'articles')));

    const replies = await Promise.all(
      Array.from({ length: 200 }, (_, index) =>
        [first, second][index % 2].request<Article>('PATCH', '/api/articles/1', {
          title: `Edit ${index}`,
        }),
      ),
    );

    const inOrder = replies
      .sort((a, b) => a.body.version - b.body.version)
      .map(({ body }) => ({ type: 'set', entities: [body] }));
    for (const feed of feeds) await eventually(() => assert.deepEqual(feed.frames, inOrder));
  });

  it('runs one market at the rate that was set, not one each', async () => {
    const list = async () => (await first.request<Offer[]>('GET', '/api/offers')).body;
    const start = await list();
    const feeds = await Promise.all([first, second].map((one) => listenToFeed(one, 'offers')));

    const started = performance.now();
    await first.request('PUT', '/api/market', { rate: 5000 });
    await delay(2500);
    await second.request('PUT', '/api/market', { rate: 0 });
    const due = 5 * (performance.now() - started);

    const end = await list();
    for (const { frames } of feeds) {
      await eventually(() => assert.deepEqual(replayOffers(start, frames), end));
      const pushes = frames.flatMap((frame) => (frame.type === 'patch' ? frame.updates : []));
      assert.ok(pushes.length > 0 && pushes.length < due * 1.05, `${pushes.length} of ${due}`);
    }
  });

  it('closes its feeds while the broker is down, and works again when it is back', async () => {
    const feed = await listenToFeed(second, 'articles');

    await broker.stop();

    await eventually(() => assert.equal(feed.closeCode, 1012));
    await assert.rejects(listenToFeed(second, 'articles'), /503/);
    assert.equal((await first.request('DELETE', '/api/articles/2')).status, 204);
    await broker.start();
    await assertWriteCrosses();
  });

  it('notices a broker that goes silent', async () => {
    const feed = await listenToFeed(second, 'courses');

    process.kill(broker.pid, 'SIGSTOP');

    await eventually(() => assert.equal(feed.closeCode, 1012));
    await broker.restart();
    await assertWriteCrosses();
  });

  it('closes its clients when a commit never arrives', async (t) => {
    const unconnected = await launchServer({ DATABASE });
    t.after(() => unconnected.dispose());
    const feed = await listenToFeed(second, 'articles');

    await write(unconnected);
    await write(first);

    await eventually(() => assert.equal(feed.closeCode, 1012));
    assert.deepEqual(feed.frames, []);
    await assertWriteCrosses();
  });

  it('does not hear the servers of another database', async (t) => {
    const stranger = await launchServer({ NATS_URL: broker.url });
    t.after(() => stranger.dispose());
    const feed = await listenToFeed(second, 'courses');
    const [{ id }] = (await first.request<{ id: string }[]>('GET', '/api/courses')).body;

    await stranger.request('DELETE', `/api/courses/${id}`);
    const { body } = await first.request('PATCH', `/api/courses/${id}`, { hours: 2 });

    await eventually(() => assert.deepEqual(feed.frames, [{ type: 'set', entities: [body] }]));
  });

  it('keeps the market moving when the other instance is killed', async () => {
    await first.request('PUT', '/api/market', { rate: 2000 });

    await first.kill();

    await eventually(async () => {
      const feed = await listenToFeed(second, 'offers');
      await eventually(() => assert.ok(feed.frames.length > 5), 2000);
    });
  });
});
