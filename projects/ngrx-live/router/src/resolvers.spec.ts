import { createEntityFeature } from 'ngrx-live';
import { eventually, Item } from '../../test/app';
import { Screen, startRouterApp } from '../../test/router-app';
import { createEntityResolver, createListResolver, withRouteSelection } from './public-api';

const items = createEntityFeature<Item>({ name: 'items' });

function start(options = {}) {
  const app = startRouterApp(
    items,
    [
      'gone',
      'broken',
      { path: 'items', component: Screen, resolve: { value: createListResolver(items, options) } },
      {
        path: 'items/:id',
        component: Screen,
        resolve: { value: createEntityResolver(items, 'id', options) },
      },
      {
        path: 'typo/:key',
        component: Screen,
        resolve: { value: createEntityResolver(items, 'id') },
      },
    ],
    [withRouteSelection('id')],
  );
  /** Navigates, answers the one request, and tells where the router ended up with what. */
  async function visit(url, answer?) {
    const done = app.go(url);
    if (answer)
      answer(
        await eventually(
          () => (expect(app.backend.requests).toHaveLength(1), app.backend.requests[0]),
        ),
      );
    await done;
    expect(app.backend.requests).toEqual([]);
    return [app.router.url, app.router.routerState.snapshot.root.firstChild.data['value']];
  }
  return { ...app, visit };
}

describe('the resolvers', () => {
  it('load only what is absent, an empty list counting as there', async () => {
    const { visit } = start();
    expect(await visit('/items', (request) => request.reply([]))).toEqual(['/items', true]);
    expect(await visit('/items/1', (request) => request.reply({ id: 1 }))).toEqual([
      '/items/1',
      { id: 1 },
    ]);
    expect(await visit('/items')).toEqual(['/items', true]);
    expect(await visit('/items/1')).toEqual(['/items/1', { id: 1 }]);
  });

  it('load again what is stale', async () => {
    const { visit } = start({ maxAge: 0 });
    await visit('/items', (request) => request.reply([{ id: 1 }]));
    expect(await visit('/items/1', (request) => request.reply({ id: 1, price: 2 }))).toEqual([
      '/items/1',
      { id: 1, price: 2 },
    ]);
  });

  it('end when the entity is missing or the load fails', async () => {
    const { visit, collection } = start();
    expect(await visit('/items', (request) => request.fail())).toEqual(['/items', false]);
    expect(await visit('/items/1', (request) => request.fail())).toEqual(['/items/1', null]);
    expect(await visit('/items/2', (request) => request.reply(null))).toEqual(['/items/2', null]);
    expect([collection.selectedId(), collection.statusById(2)()]).toEqual(['2', 'missing']);
  });

  it.each([
    ['/items', (request) => request.fail(), '/broken'],
    ['/items/1', (request) => request.fail(), '/broken'],
    ['/items/1', (request) => request.reply(null), '/gone'],
  ])('can redirect from %s (%#)', async (url, answer, target) => {
    const { visit } = start({ redirectOnMissing: '/gone', redirectOnFailure: '/broken' });
    expect(await visit(url, answer)).toEqual([target, undefined]);
  });

  it('name a parameter that the route lacks', async () => {
    await expect(start().go('/typo/1')).rejects.toThrow(/resolver for :id on a route without/);
  });
});
