import { TestBed } from '@angular/core/testing';
import { createEntityFeature, EntityPlugin, withBackend } from 'ngrx-live';
import { handle, injectEngine, injectScheduler, lookUp } from 'ngrx-live/internal';
import { createTestBackend } from 'ngrx-live/testing';
import { BehaviorSubject, Observable } from 'rxjs';
import { Item, startApp } from '../../test/app';

function start(plugin) {
  const backend = createTestBackend<Item>();
  const feature = createEntityFeature<Item>({ name: 'items' });
  return { backend, ...startApp(feature, [withBackend(() => backend), plugin]) };
}

it('a part logs each write set', () => {
  const lines = [];
  const withLog: EntityPlugin<Item> = {
    name: 'log',
    connect(feature) {
      const engine = injectEngine(feature);
      return new Observable(() =>
        engine.addPart({
          observe: ({ key, status, writes }) => lines.push([key, status, writes[0].id]),
        }),
      );
    },
  };
  const { collection, backend } = start(withLog);
  collection.remove(7);
  backend.request('remove').reply();

  expect(lines).toEqual([
    [1, 'waiting', 7],
    [1, 'sending', 7],
    [1, 'settled', 7],
  ]);
});

it('a part holds writes until a flag is set', () => {
  const isOpen = new BehaviorSubject(false);
  const withGate: EntityPlugin<Item> = {
    name: 'gate',
    connect(feature) {
      const engine = injectEngine(feature);
      const scheduler = injectScheduler();
      return new Observable(() => {
        const running = engine.addPart({ holds: () => !isOpen.value });
        running.add(isOpen.subscribe(() => scheduler.offer()));
        return running;
      });
    },
  };
  const { collection, backend } = start(withGate);
  collection.createMany([{ id: 'a' }, { id: 'b' }]);
  expect([collection.ids(), backend.requests]).toEqual([['a', 'b'], []]);

  isOpen.next(true);
  expect(backend.requests.map(({ args }) => args)).toEqual([[{ id: 'a' }], [{ id: 'b' }]]);
});

it('a part adds its handlers to the reducer once, however often it is added', () => {
  const raise = Object.assign(() => ({ type: 'raise' }), { type: 'raise' });
  const handler = handle<Item, object>(raise, ({ shown }) =>
    shown.put(1, { id: 1, price: shown.get(1).price + 1 }),
  );
  const { feature, dispatch, read } = startApp(createEntityFeature<Item>({ name: 'items' }));
  const engine = TestBed.runInInjectionContext(() => injectEngine<Item>(feature));
  for (let count = 0; count < 2; count++) {
    engine.addPart({ reducer: { name: 'raising', handlers: [handler] } });
  }
  dispatch(feature.cacheActions.setOne({ entity: { id: 1, price: 1 } }));
  dispatch(raise());

  expect(lookUp<Item>(read(feature.selectState), 1).price).toBe(2);
});
