import { provideLocationMocks } from '@angular/common/testing';
import { signal } from '@angular/core';
import { provideRouter, Router } from '@angular/router';
import {
  createEntityFeature,
  injectScope,
  Scope,
  withBackend,
  withLiveUpdates,
  withRest,
  withScope,
  withUser,
} from 'ngrx-live';
import { withRouteScope } from 'ngrx-live/router';
import { createTestBackend, createTestFeed } from 'ngrx-live/testing';
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { BehaviorSubject } from 'rxjs';
import { assertHas, becomes, Item, item, startFeature } from './app';
import { serveTables } from './table-server';

const items = createEntityFeature<Item>({ name: 'items' });

describe('users and scopes', () => {
  it('show the next user nothing of the last, and send nothing for nobody', async (t) => {
    const user = signal<string | null>('ann');
    const [backend, feed] = [createTestBackend<Item>(), createTestFeed<Item>()];
    const { rows } = await startFeature(t, items, [
      withUser(() => user),
      withBackend(() => backend),
      withLiveUpdates(feed, { resync: false }),
    ]);
    feed.set(item(1));
    const [sent, unsent] = [rows.update(1, { price: 1 }), rows.update(1, { price: 2 })];
    await becomes(() => backend.requests, [{ operation: 'update' }]);

    user.set('bob');
    await assert.rejects(unsent);
    backend.request('update').reply(item(1, { price: 1 }));
    await sent;
    assertHas([rows.all(), feed.connections(), backend.requests], [[], 2, []]);

    user.set(null);
    await becomes(feed.isOpen, false);
    await assert.rejects(rows.create(item(2)));
    assert.deepEqual(backend.requests, []);
  });

  it('load the new scope, and keep a queued write in the old one', async (t) => {
    const scope = new BehaviorSubject({ shop: 'north' });
    const [backend, feed] = [createTestBackend<Item>(), createTestFeed<Item>()];
    const { rows } = await startFeature(t, items, [
      withScope(() => scope),
      withBackend(() => backend.inScope()),
      withLiveUpdates(feed, { resync: false }),
    ]);
    void rows.load();
    backend.request('list').reply([item(1)]);
    void rows.update(1, { price: 1 });
    const queued = rows.update(1, { price: 2 });

    scope.next({ shop: 'south' });
    await becomes(() => backend.request('list').scope, { shop: 'south' });
    backend.request('list').reply([item(1, { name: 'southern' })]);
    backend.request('update').reply();
    await becomes(() => backend.request('update').scope, { shop: 'north' });
    backend.request('update').reply();
    await queued;

    assert.deepEqual(rows.all(), [item(1, { name: 'southern' })]);
    assert.deepEqual(feed.scope(), { shop: 'south' });
  });

  it('take a scope from the route, for URLs and for injectScope', async (t) => {
    const server = await serveTables(t, {
      '/shops/1/items': [item(1)],
      '/shops/2/items': [item(2)],
    });
    const headers = () => {
      const scope: Scope = injectScope();
      return { 'X-Shop': `${scope['shop']}` };
    };
    const { rows, injector } = await startFeature(
      t,
      items,
      [withRouteScope('shop'), withRest(`${server.url}/shops/:shop/items`, { headers })],
      [provideRouter([{ path: 'shops/:shop', children: [] }]), provideLocationMocks()],
    );
    await injector.get(Router).navigateByUrl('/shops/1');
    assert.deepEqual(await rows.load(), [item(1)]);

    await injector.get(Router).navigateByUrl('/shops/2');
    await becomes(rows.all, [item(2)]);
    assertHas(server.requests.at(-1), { headers: { 'x-shop': '2' } });
  });
});
