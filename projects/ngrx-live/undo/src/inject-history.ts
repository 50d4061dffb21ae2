import {
  assertInInjectionContext,
  DestroyRef,
  effect,
  EnvironmentInjector,
  inject,
  untracked,
} from '@angular/core';
import { ActionsSubject, Store } from '@ngrx/store';
import { EntityFeature, injectCollection } from 'ngrx-live';
import { trackEngine } from 'ngrx-live/internal';
import { Subscription } from 'rxjs';
import { Fields, Side } from './change';
import { EntityHistory, UndoOutcome } from './entity-history';
import { History } from './history';

interface Shared {
  readonly history: History;
  readonly lifetime: Subscription;
  users: number;
}

/** For each store, the history of each set of features. */
const histories = new WeakMap<Store, Map<string, Shared>>();

/**
 * The user's own writes to these features, as steps to undo and redo. Calls with the same features
 * share one history, which records from the first of them for as long as any is alive.
 *
 * @example
 * readonly history = injectHistory(projects, tasks);
 */
export function injectHistory(...features: readonly { readonly name: string }[]): EntityHistory {
  assertInInjectionContext(injectHistory);
  if (!features.length) throw new Error('ngrx-live: injectHistory() needs at least one feature.');
  const store = inject(Store);
  const byName = new Map(features.map((feature) => [feature.name, feature]));
  const key = JSON.stringify([...byName.keys()].sort());
  const all = histories.get(store) ?? new Map<string, Shared>();
  const shared = all.get(key) ?? start(store, [...byName.values()] as EntityFeature<Fields>[]);
  histories.set(store, all.set(key, shared));
  shared.users++;
  inject(DestroyRef).onDestroy(() => {
    if (--shared.users) return;
    all.delete(key);
    shared.lifetime.unsubscribe();
  });

  const { history } = shared;
  const invert = (side: Side, step?: number | null): Promise<UndoOutcome> => {
    if (step === null) return Promise.resolve('none');
    // As an event's handler, it is given the event.
    const named = typeof step === 'number' ? step : undefined;
    const outcome = untracked(() => history.invert(side, named));
    // As with a write, whoever does not await it causes no unhandled rejection.
    outcome.catch(() => undefined);
    return outcome;
  };
  return {
    undo: (step) => invert('undo', step),
    redo: () => invert('redo'),
    lastStep: history.steps.latest.asReadonly(),
    canUndo: history.steps.canUndo.asReadonly(),
    canRedo: history.steps.canRedo.asReadonly(),
    group: (write) => history.inGroup(write),
  };
}

function start(store: Store, features: readonly EntityFeature<Fields>[]): Shared {
  const history = new History();
  const lifetime = inject(ActionsSubject).subscribe((action) => history.stamp(action));
  // Not a component's own, whose effects would end with it.
  const injector = inject(EnvironmentInjector);
  for (const feature of features) {
    const collection = injectCollection(feature);
    let known: unknown;
    let following: Subscription | undefined;
    const follow = (): void => {
      const engine = trackEngine<Fields>(store, feature.name);
      if (engine === known) return;
      known = engine;
      following?.unsubscribe();
      following = engine && untracked(() => history.follow({ engine, collection }));
      lifetime.add(following);
    };
    untracked(follow);
    // A lazy route may provide the feature later.
    const ref = effect(follow, { injector, manualCleanup: true });
    lifetime.add(() => ref.destroy());
  }
  return { history, lifetime, users: 0 };
}
