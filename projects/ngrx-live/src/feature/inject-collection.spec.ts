import { computed, effect, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { MockStore, provideMockStore } from '@ngrx/store/testing';
import { provideStore, setNgrxMockEnvironment, Store } from '@ngrx/store';
import { createEntityFeature, injectCollection, provideEntityFeature } from 'ngrx-live';
import { createFeatureState } from 'ngrx-live/testing';
import { skip } from 'rxjs';
import { Item, startApp, startDrivenApp } from '../../test/app';
import { collectGarbage } from '../../test/garbage';

afterEach(() => setNgrxMockEnvironment(false));

describe('injectCollection', () => {
  it('runs one selector for one change, with 10,000 ids watched', () => {
    const base = createEntityFeature<Item>({ name: 'items' });
    let runs = 0;
    const counting = (id) => (root) => (runs++, base.selectById(id)(root));
    const { collection, dispatch } = startApp({ ...base, selectById: counting });
    const entities = Array.from({ length: 10_000 }, (_, id) => ({ id, price: 0 }));
    dispatch(base.cacheActions.setAll({ entities }));
    const rows = entities.map(({ id }) => collection.byId(id));
    const sum = computed(() => rows.reduce((total, row) => total + row().price, 0));
    sum();
    runs = 0;

    dispatch(base.cacheActions.updateOne({ id: 5000, changes: { price: 3 } }));

    expect(sum()).toBe(3);
    expect(runs).toBe(1);
  });

  it('follows an id that is a signal', () => {
    const { collection, feed } = startDrivenApp({ entities: [{ id: 1 }, { id: 2 }] });
    const id = signal(null);
    const [row, rows] = [collection.byId(id), collection.byIds(() => [id() ?? 1])];
    expect([row(), rows()]).toEqual([null, [{ id: 1 }]]);

    id.set(2);
    feed.patch(2, { price: 5 });

    expect([row(), rows()]).toEqual([{ id: 2, price: 5 }, [{ id: 2, price: 5 }]]);
  });

  it('wakes the status, saving and error signals of a row', () => {
    const { collection, backend } = startDrivenApp();
    const [status, saving, error] = [
      collection.statusById(1),
      collection.savingById(1),
      collection.saveErrorById(1),
    ];
    const other = collection.statusById(2);
    const seen = [];
    const look = () => seen.push(`${status()} ${saving()} ${error()?.status} ${other()}`);

    look();
    look.call(collection.loadOne(1));
    look.call(backend.request('get').reply({ id: 1 }));
    look.call(collection.update(1, {}));
    look.call(backend.request('update').fail());
    collection.load();
    look.call(backend.request('list').reply([]));

    expect(seen).toEqual([
      'idle false undefined idle',
      'loading false undefined idle',
      'loaded false undefined idle',
      'loaded true undefined idle',
      'loaded false 500 idle',
      'missing false 500 missing',
    ]);
  });

  it('keeps waking a consumer that does not hold the signal, and lets go of unused ones', async () => {
    const { collection, feed } = startDrivenApp({ entities: [{ id: 1 }] });
    const prices = [];
    TestBed.runInInjectionContext(() => effect(() => prices.push(collection.byId(1)().price)));
    const unused = new WeakRef(collection.byId(2));
    TestBed.tick();

    await collectGarbage();
    feed.patch(1, { price: 2 });
    TestBed.tick();

    expect(prices).toEqual([undefined, 2]);
    expect(unused.deref()).toBeUndefined();
  });

  it('resolves writes at once without a back end', async () => {
    const { collection } = startApp(createEntityFeature<Item>({ name: 'items' }));
    await expect(collection.create({ id: 1 })).resolves.toEqual({ id: 1 });
    await expect(collection.update(1, { price: 2 })).resolves.toEqual({ id: 1, price: 2 });
    await expect(collection.create({ name: 'no id' })).rejects.toThrow(/selectId/);
    await expect(collection.remove(1)).resolves.toBeUndefined();
  });

  it('causes no unhandled rejection when nobody awaits a refusal', async () => {
    const { collection, backend } = startDrivenApp({ entities: [{ id: 1 }] });
    const handled = jest.spyOn(Promise.prototype, 'catch');
    const promises = [
      collection.update(1, {}),
      collection.create({}),
      collection.remove(2),
      collection.load(),
      collection.loadOne(3),
    ];
    const caught = [...handled.mock.contexts];
    handled.mockRestore();

    for (const request of backend.requests) request.fail({ status: 422 });

    for (const promise of promises) expect(caught).toContain(promise);
    expect((await Promise.allSettled(promises)).map(({ status }) => status)).toEqual(
      Array(5).fill('rejected'),
    );
  });

  it('gives a store subscriber rows that agree with the rest', () => {
    const items = createEntityFeature<Item>({ name: 'items' });
    TestBed.configureTestingModule({ providers: [provideStore(), provideEntityFeature(items)] });
    const seen = [];
    const early = TestBed.inject(Store).select(items.selectTotal).pipe(skip(1));
    early.subscribe((total) => seen.push(total, row()));
    const collection = TestBed.runInInjectionContext(() => injectCollection(items));
    const row = collection.byId(1);
    row();

    collection.create({ id: 1 });

    expect(seen).toEqual([1, { id: 1 }]);
  });

  it('refuses a write to a feature that nobody provided', async () => {
    const logged = jest.spyOn(console, 'error').mockImplementation(() => undefined);
    TestBed.configureTestingModule({ providers: [provideStore()] });
    const collection = TestBed.runInInjectionContext(() =>
      injectCollection(createEntityFeature({ name: 'items' })),
    );
    await expect(collection.create({ id: 1 })).rejects.toThrow(/Add provideEntityFeature/);
    logged.mockRestore();
  });

  it.each([
    ['loadOne', [undefined]],
    ['create', [null]],
    ['upsert', [null]],
    ['update', [undefined, {}]],
    ['remove', [null]],
    ['createMany', [[null]]],
    ['updateMany', [[{}]]],
    ['removeMany', [[null]]],
    ['removeMany', [7]],
    ['createMany', [{}]],
    ['updateMany', [{}]],
  ])('rejects and logs a bad argument to %s, and sends nothing', async (method, args) => {
    const logged = jest.spyOn(console, 'error').mockImplementation(() => undefined);
    const { collection, backend } = startDrivenApp();

    const error = await collection[method](...args).catch((thrown) => thrown);

    expect(error.message).toMatch(/^ngrx-live: "items" /);
    expect(logged.mock.calls).toEqual([[error]]);
    expect(backend.requests).toEqual([]);
    logged.mockRestore();
  });

  it('gives ids as text where entities have numbers, which is why their type is `EntityId`', () => {
    const { collection, backend } = startDrivenApp();

    collection.create({ name: 'first' });
    collection.select('7');
    collection.loadOne('7');
    collection.remove('8');

    expect(collection.ids()).toEqual([expect.any(String)]);
    expect(collection.selectedId()).toBe('7');
    expect(backend.request('get').args).toEqual(['7']);
    expect(backend.request('remove').args).toEqual(['8']);
  });

  it('reads a MockStore, with its state and its overrides', () => {
    const items = createEntityFeature<Item>({ name: 'items' });
    const initialState = createFeatureState(items, { entities: [{ id: 1 }], selectedId: 1 });
    TestBed.configureTestingModule({ providers: [provideMockStore({ initialState })] });
    const store = TestBed.inject(MockStore);
    const collection = TestBed.runInInjectionContext(() => injectCollection(items));
    const second = collection.byId(2);
    expect([collection.selected(), collection.loadStatus(), second()]).toEqual([
      { id: 1 },
      'loaded',
      null,
    ]);

    store.overrideSelector(items.selectById(2), { id: 2 });
    store.refreshState();

    expect(second()).toEqual({ id: 2 });
  });
});
