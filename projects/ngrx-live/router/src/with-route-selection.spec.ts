import { Component, createEnvironmentInjector, EnvironmentInjector } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideRouter } from '@angular/router';
import { NavigationActionTiming, provideRouterStore } from '@ngrx/router-store';
import { provideStoreDevtools, StoreDevtools } from '@ngrx/store-devtools';
import { createEntityFeature, injectCollection, provideEntityFeature } from 'ngrx-live';
import { eventually, Item, startApp } from '../../test/app';
import { Screen, startRouterApp } from '../../test/router-app';
import { withRouteSelection } from './with-route-selection';

const items = createEntityFeature<Item>({ name: 'items' });
const routes = [
  'about',
  'orders/:id',
  {
    path: 'customers/:id',
    component: Screen,
    children: [
      { path: '', component: Screen },
      { path: 'orders', component: Screen },
      { path: 'orders/:id', component: Screen },
    ],
  },
  { path: 'peek/:id', outlet: 'side', component: Screen },
  { path: 'locked/:id', component: Screen, canActivate: [() => false] },
];
const start = (options?, providers?) =>
  startRouterApp(items, routes, [withRouteSelection('id', options)], providers);

describe('withRouteSelection', () => {
  it("gives the URL a row's new id, in the segment that selects it alone", async () => {
    const { go, collection, backend, router, asked } = start();
    await go('/customers/a/orders/a?tab=a');
    backend.request('get').reply({ id: 'a' });
    collection.update('a', { name: 'B' });
    backend.request('update').reply({ id: 'b', name: 'B' });

    await eventually(() => expect(router.url).toBe('/customers/a/orders/b?tab=a'));
    expect([collection.selected(), asked()]).toEqual([{ id: 'b', name: 'B' }, []]);
  });

  it.each([
    ['/customers/47/orders', '47'],
    ['/about(side:peek/5)', '5'],
    ['/customers/EUR%2FUSD', 'EUR/USD'],
  ])('selects and loads the id in %s', async (url, id) => {
    const { go, collection, asked } = start();
    await go(url);
    expect([collection.selectedId(), asked()]).toEqual([id, [id]]);
  });

  it('has the new selection for a component as it starts, with PostActivation too', async () => {
    const seen = [];
    @Component({ template: '' })
    class Detail {
      constructor() {
        seen.push(injectCollection(items).selectedId());
      }
    }
    const timing = provideRouterStore({
      navigationActionTiming: NavigationActionTiming.PostActivation,
    });
    const plugins = [withRouteSelection('id')];
    const { go, fixture } = startRouterApp(
      items,
      ['a/:id', { path: 'b/:id', component: Detail }],
      plugins,
      [timing],
    );
    fixture.detectChanges();
    await go('/a/1');
    await go('/b/2');
    expect(seen).toEqual(['2']);
  });

  it('does not load an entity that is there, and gives its own id', async () => {
    const { go, collection, asked, dispatch } = start();
    dispatch(items.cacheActions.addOne({ entity: { id: 47 } }));
    await go('/customers/47');
    expect([collection.selectedId(), asked()]).toEqual([47, []]);
  });

  it("ignores another route's parameter of the same name", async () => {
    const { go, collection, asked } = start({ route: 'customers/:id' });
    await go('/orders/9');
    expect([collection.selectedId(), asked()]).toEqual([null, []]);
    await go('/customers/47/orders/9');
    expect(collection.selectedId()).toBe('47');
  });

  it('neither selects nor loads when a guard refuses', async () => {
    const { go, watch, asked } = start();
    await go('/customers/1');
    const selections = watch(items.selectSelectedId);
    await go('/locked/2');
    expect([selections, asked()]).toEqual([[], ['1']]);
  });

  it("selects nothing on a route without the parameter, and then leaves the app's own choice", async () => {
    const { go, collection } = start();
    await go('/customers/1');
    await go('/about');
    expect(collection.selectedId()).toBeNull();
    collection.select(2);
    await go('/about?tab=1');
    expect(collection.selectedId()).toBe(2);
  });

  it('has selected before the component of a lazy route is created', async () => {
    const seen = [];
    @Component({ template: '' })
    class Detail {
      constructor() {
        seen.push(injectCollection(items).selectedId());
      }
    }
    const providers = [provideEntityFeature(items, withRouteSelection('id'))];
    const { go, asked, fixture } = startRouterApp(items, [
      'orders/:id',
      { path: 'lazy', loadChildren: async () => [{ path: ':id', component: Detail, providers }] },
    ]);
    await fixture.whenStable();
    await go('/orders/9');
    await go('/lazy/1');
    expect([seen, asked()]).toEqual([['1'], ['1']]);
  });

  it('selects at once when it is registered after the navigation', async () => {
    const { go, collection } = startRouterApp(items, routes);
    await go('/customers/47');
    createEnvironmentInjector(
      [provideEntityFeature(items, withRouteSelection('id'))],
      TestBed.inject(EnvironmentInjector),
    );
    expect(collection.selectedId()).toBe('47');
  });

  it('sends no request when time travel navigates', async () => {
    const { go, backend, router, collection, log } = start({}, [provideStoreDevtools()]);
    const devtools = TestBed.inject(StoreDevtools);
    let index;
    await go('/customers/1');
    backend.request('get').reply(null);
    devtools.liftedState.subscribe((lifted) => (index ??= lifted.currentStateIndex));
    await go('/about');
    const logged = log.length;

    devtools.jumpToState(index);

    await eventually(() => expect(router.url).toBe('/customers/1'));
    expect([collection.selectedId(), backend.requests, log.length]).toEqual(['1', [], logged]);
  });

  it('says so when provideRouterStore() is missing', () => {
    expect(() => startApp(items, [withRouteSelection('id')], [provideRouter([])])).toThrow(
      /Add provideRouterStore\(\)/,
    );
  });
});
