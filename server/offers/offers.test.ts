import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as delay } from 'node:timers/promises';
import type { ErrorBody } from '../http/http-error';
import { eventually } from '../testing/eventually';
import { listenToFeed } from '../testing/listen-to-feed';
import { replayOffers } from '../testing/replay-offers';
import { serverForSuite } from '../testing/server-for-suite';
import { MAJORS } from './instruments';
import type { Offer } from './offer-store';

describe('offers', () => {
  const server = serverForSuite();
  const list = async () => (await server.request<Offer[]>('GET', '/api/offers')).body;
  const setRate = (rate: unknown) => server.request('PUT', '/api/market', { rate });
  const euro = '/api/offers/EUR%2FUSD';

  it('lists every pair of currencies by rank, the majors first', async () => {
    const offers = await list();

    assert.equal(new Set(offers.map((offer) => offer.instrument)).size, 31_862);
    assert.ok(offers.every(({ rank, bid, ask }, index) => rank === index && 0 < bid && bid < ask));
    assert.deepEqual(
      offers.slice(0, 28).map((offer) => offer.instrument),
      MAJORS,
    );
    const { base, quote, name } = offers[0];
    assert.deepEqual([base, quote, name], ['EUR', 'USD', 'Euro / US Dollar']);
    assert.deepEqual((await server.request('GET', euro)).body, offers[0]);
  });

  it('starts with cross rates that agree', async () => {
    const bids = Object.fromEntries((await list()).map((offer) => [offer.instrument, offer.bid]));

    assert.ok(Math.abs((bids['EUR/USD'] * bids['USD/KES']) / bids['EUR/KES'] - 1) < 1e-4);
  });

  it('pushes an edit exactly as it was stored', async () => {
    const feed = await listenToFeed(server, 'offers');

    const { body } = await server.request<Offer>('PATCH', euro, { bid: 1 + 1 / 12, version: 99 });

    const changes = { bid: body.bid, version: 2, updatedAt: body.updatedAt };
    await eventually(() =>
      assert.deepEqual(feed.frames, [{ type: 'patch', updates: [{ id: 'EUR/USD', changes }] }]),
    );
    assert.deepEqual((await server.request('GET', euro)).body, body);
  });

  it('keeps a version rising across a delete, a crash and a new listing', async () => {
    const { body: before } = await server.request<Offer>('GET', euro);
    assert.equal((await server.request('DELETE', euro)).status, 204);
    await server.kill();
    await server.start();
    for (const method of ['GET', 'DELETE']) {
      assert.equal((await server.request(method, euro)).status, 404);
    }
    const feed = await listenToFeed(server, 'offers');

    const created = await server.request<Offer>('POST', '/api/offers', { instrument: 'EUR/USD' });

    assert.equal(created.status, 201);
    assert.equal(created.body.rank, 0);
    assert.ok(created.body.version > before.version);
    await eventually(() =>
      assert.deepEqual(feed.frames, [{ type: 'set', entities: [created.body] }]),
    );
  });

  it('refuses bad writes, and names the field', async () => {
    for (const [method, path, body, status, field] of [
      ['POST', '/api/offers', { instrument: 'USD/JPY' }, 409, 'instrument'],
      ['POST', '/api/offers', { instrument: 'USD/USD' }, 400, 'instrument'],
      ['POST', '/api/offers', {}, 400, 'instrument'],
      ['PATCH', euro, { bid: 0 }, 400, 'bid'],
      ['PATCH', euro, { ask: '1.2' }, 400, 'ask'],
      ['PATCH', euro, { bdi: 1 }, 400, 'bdi'],
      ['PUT', '/api/market', { rate: 50_001 }, 400, 'rate'],
      ['PUT', '/api/market', { rate: 0.5 }, 400, 'rate'],
    ] as const) {
      const reply = await server.request<ErrorBody>(method, path, body);
      assert.deepEqual([reply.status, Object.keys(reply.body.fields ?? {})], [status, [field]]);
    }
  });

  it('pushes nothing while the market is frozen', async () => {
    const feed = await listenToFeed(server, 'offers');
    await delay(500);

    assert.deepEqual((await server.request('GET', '/api/market')).body, { rate: 0 });
    assert.deepEqual(feed.frames, []);
  });

  it('leaves a client equal to the database after prices, deletes and new listings', async () => {
    const start = await list();
    const feed = await listenToFeed(server, 'offers');

    assert.deepEqual((await setRate(20_000)).body, { rate: 20_000 });
    await eventually(() => assert.ok(feed.frames.length > 30));
    await setRate(500);
    await eventually(() => assert.ok(feed.frames.some(({ type }) => type === 'set')), 60_000);
    await setRate(0);

    const end = await list();
    await eventually(() => assert.deepEqual(replayOffers(start, feed.frames), end));
    const removed = feed.frames.flatMap((frame) => (frame.type === 'remove' ? frame.ids : []));
    assert.ok(removed.length > 0 && !removed.some((id) => MAJORS.includes(String(id))));
    assert.ok(end[0].version > start[0].version);
    assert.ok(end.every(({ bid, ask, open }) => bid < ask && Math.abs(bid / open - 1) < 0.1));
    assert.ok(feed.heartbeats > 0);
  });
});
