import { TestBed } from '@angular/core/testing';
import { createAction, on, provideState, provideStore, Store } from '@ngrx/store';
import { createEntityFeature } from 'ngrx-live';
import { Item, startApp, startDrivenApp } from '../../test/app';
import { collectGarbage } from '../../test/garbage';

const items = createEntityFeature<Item>({ name: 'items' });
const { actions, cacheActions } = items;
const after = (...log) => ({
  items: log.reduce((state, action) => items.reducer(state, action), undefined),
});

describe('a feature', () => {
  it('is a working local collection with provideState alone', () => {
    TestBed.configureTestingModule({ providers: [provideStore(), provideState(items)] });
    const store = TestBed.inject(Store);

    store.dispatch(actions.createMany({ entities: [{ id: 1 }, { id: 2 }, { id: 3 }, { id: 4 }] }));
    store.dispatch(actions.create({ entity: { id: 5 } }));
    store.dispatch(actions.upsert({ entity: { id: 1, name: 'one' } }));
    store.dispatch(actions.update({ id: 1, changes: { price: 1 } }));
    store.dispatch(actions.updateMany({ updates: [{ id: 2, changes: { price: 2 } }] }));
    store.dispatch(actions.remove({ id: 3 }));
    store.dispatch(actions.removeMany({ ids: [4] }));

    expect(store.selectSignal(items.selectAll)()).toEqual([
      { id: 1, name: 'one', price: 1 },
      { id: 2, price: 2 },
      { id: 5 },
    ]);
    expect(store.selectSignal(items.selectHasUnsaved)()).toBe(false);
  });

  it.each([
    ['setAll', { entities: [{ id: 2 }] }, [{ id: 2 }]],
    ['setOne', { entity: { id: 1 } }, [{ id: 1 }]],
    ['setMany', { entities: [{ id: 1 }, { id: 2 }] }, [{ id: 1 }, { id: 2 }]],
    ['addOne', { entity: { id: 1 } }, [{ id: 1, name: 'a' }]],
    ['addMany', { entities: [{ id: 1 }, { id: 2 }] }, [{ id: 1, name: 'a' }, { id: 2 }]],
    ['upsertOne', { entity: { id: 1, price: 1 } }, [{ id: 1, name: 'a', price: 1 }]],
    ['upsertMany', { entities: [{ id: 1 }, { id: 2 }] }, [{ id: 1, name: 'a' }, { id: 2 }]],
    ['updateOne', { id: 1, changes: { id: 0 } }, [{ id: 0, name: 'a' }]],
    [
      'updateMany',
      {
        updates: [
          { id: 1, changes: { name: 'b' } },
          { id: 2, changes: {} },
        ],
      },
      [{ id: 1, name: 'b' }],
    ],
    ['removeOne', { id: '1' }, []],
    ['removeMany', { ids: [1, 2] }, []],
    ['removeAll', undefined, []],
  ])('applies the cache action %s without a request', (name, props, expected) => {
    const { feature, backend, dispatch, collection } = startDrivenApp({
      entities: [{ id: 1, name: 'a' }],
    });
    dispatch(feature.cacheActions[name](props));
    expect(collection.all()).toEqual(expected);
    expect(backend.requests).toEqual([]);
  });

  it('names its actions for the DevTools', () => {
    expect(
      [actions.load, actions.loadOne, cacheActions.setAll, items.apiActions.loadSucceeded].map(
        ({ type }) => type,
      ),
    ).toEqual([
      '[items] Load',
      '[items] Load One',
      '[items Cache] Set All',
      '[items API] Load Succeeded',
    ]);
  });

  it('gives null for no such entity, whatever the id and before it is registered', () => {
    for (const root of [{}, after(cacheActions.addOne({ entity: { id: '' } }))]) {
      for (const id of [null, undefined, 'null', 'constructor', '__proto__']) {
        expect(items.selectById(id)(root)).toBeNull();
      }
      expect([items.selectSelected(root), items.selectSelectedId(root)]).toEqual([null, null]);
    }
    expect(items.selectAll({})).toEqual([]);
  });

  it("gives the selected id as the entity's own once the entity is there", () => {
    const select = actions.select({ id: '47' });
    expect(items.selectSelectedId(after(select))).toBe('47');
    expect(items.selectSelectedId(after(select, cacheActions.addOne({ entity: { id: 47 } })))).toBe(
      47,
    );
  });

  it('shares a selector among equal ids, and selects several in the order asked', () => {
    const root = after(cacheActions.setAll({ entities: [{ id: 1 }, { id: 2 }] }));
    expect(items.selectById(7)).toBe(items.selectById('7'));
    expect(items.selectByIds([2, 9, 1])(root)).toEqual([{ id: 2 }, { id: 1 }]);
  });

  it('emits nothing for a change to another row', () => {
    const { dispatch, watch } = startApp(items);
    dispatch(cacheActions.setAll({ entities: [{ id: 1 }, { id: 2 }] }));
    dispatch(actions.select({ id: 1 }));
    const watched = [
      items.selectById(1),
      items.selectByIds([1]),
      items.selectSelected,
      items.selectIds,
      items.selectTrackKey,
    ].map(watch);

    dispatch(cacheActions.updateOne({ id: 2, changes: { price: 1 } }));

    expect(watched.flat()).toEqual([]);
  });

  it.each([
    [
      () => cacheActions.addMany({ entities: [{ id: 1 }, { id: undefined }] }),
      /"items" got a record whose id is undefined.*selectId/,
    ],
    [() => actions.update({ id: 1, changes: { id: null } }), /selectId/],
    [() => actions.remove({ id: undefined }), /needs an id for remove/],
    [() => actions.search({ page: { index: -1, size: 10 } }), /page index/],
    [() => createEntityFeature({ name: 'x', initialState: { sync: 1 } }), /keeps "sync" itself/],
  ])('refuses bad input at the caller (%#)', (call, message) => {
    expect(call).toThrow(message);
  });

  it('reports an error in its reducer, and keeps the store alive', () => {
    const logged = jest.spyOn(console, 'error').mockImplementation(() => undefined);
    const { dispatch, collection } = startApp(items);

    dispatch(actions.create({ entity: { name: 'no id, and no server to give one' } }));
    dispatch(actions.create({ entity: { id: 1 } }));

    expect(logged.mock.calls[0][0].message).toMatch(/selectId/);
    expect(collection.all()).toEqual([{ id: 1 }]);
    logged.mockRestore();
  });

  it('keeps no old state alive through a selector by id', async () => {
    const select = items.selectById(1);
    let root = after(cacheActions.addOne({ entity: { id: 1 } }));
    const old = new WeakRef(select(root));
    root = {
      items: items.reducer(root.items, cacheActions.updateOne({ id: 1, changes: { price: 1 } })),
    };
    items.selectState.release();

    await collectGarbage();

    expect(old.deref()).toBeUndefined();
    expect(select(root).price).toBe(1);
  });
});

describe("the app's own state and reducers", () => {
  const discount = createAction('[Shop] Discount');
  const own = {
    options: { initialState: { discounts: 0 } },
    reducers: ({ adapter }) => [
      on(discount, (state: never) =>
        adapter.map((item) => ({ ...item, price: 1 }), {
          ...(state as object),
          discounts: state['discounts'] + 1,
        }),
      ),
    ],
  };

  it("live beside the feature's", () => {
    const { feature, dispatch, read, feed } = startDrivenApp({
      entities: [{ id: 1, price: 9 }],
      ...own,
    });
    dispatch(discount());
    feed.set({ id: 2 });
    expect(read(feature.selectState)).toMatchObject({
      discounts: 1,
      entities: { 1: { price: 1 }, 2: {} },
    });
  });

  it('keep their change to a row when a pending edit of it is refused', () => {
    const { dispatch, collection, backend } = startDrivenApp({
      entities: [{ id: 1, price: 9 }],
      ...own,
    });
    collection.update(1, { name: 'refused' });
    dispatch(discount());
    backend.request('update').fail();
    expect(collection.all()).toEqual([{ id: 1, price: 1 }]);
  });
});
