import { computed, Signal, signal, untracked, WritableSignal } from '@angular/core';
import { isNgrxMockEnvironment, Store } from '@ngrx/store';
import { map } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { EntityFeature } from '../feature/create-entity-feature';
import { EntityFeatureState } from '../feature/models';
import { SelectorById } from '../feature/selectors';
import { syncOf } from '../feature/sync-state';
import { WeakCache } from '../query/weak-cache';
import { diff } from '../table/diff';
import { EntityId, keyOf } from '../table/table';
import { findRuntime, stateOf } from './runtime';

/** The signals of one id. Each holds this object, so it lives as long as any of them is used. */
interface Watch {
  readonly changes: WritableSignal<number>;
  readonly signals: Map<unknown, Signal<unknown>>;
}

export type RowSignals = <R>(
  selectorById: SelectorById<R>,
  id: EntityId | null | undefined,
) => Signal<R>;

const byStore = new WeakMap<Store, WeakMap<object, RowSignals>>();

/** Signals that only a change to their own row wakes. A feature has one set of them in a store. */
export function rowSignalsOf<T>(store: Store, feature: EntityFeature<T>): RowSignals {
  const features = byStore.get(store) ?? new WeakMap<object, RowSignals>();
  const signals = features.get(feature.reducer) ?? createRowSignals(store, feature);
  byStore.set(store, features.set(feature.reducer, signals));
  return signals;
}

function createRowSignals<T>(store: Store, feature: EntityFeature<T>): RowSignals {
  const watches = new WeakCache<Watch>();
  const wake = (watch?: WeakRef<Watch>): void => watch?.deref()?.changes.update((n) => n + 1);
  let previous: EntityFeatureState<T> = feature.selectState(stateOf(store));

  function wakeChanged(before: EntityFeatureState<T>, state: EntityFeatureState<T>): void {
    const [old, sync] = [syncOf(before), syncOf(state)];
    // Both can change what any id gives: the first list, and `MockStore.overrideSelector`.
    if ((old.list.time === null) !== (sync.list.time === null) || isNgrxMockEnvironment()) {
      return watches.entries.forEach(wake);
    }
    const pairs = [
      [before, state],
      [old.loads, sync.loads],
      [old.pending, sync.pending],
      [old.saveErrors, sync.saveErrors],
      [old.absences, sync.absences],
    ];
    for (const [from, to] of pairs) {
      if (from === to) continue;
      const { removed, added } = diff(tableOf<unknown>(from).chunks, tableOf<unknown>(to).chunks);
      for (const { id } of removed.concat(added)) wake(watches.entries.get(keyOf(id)));
    }
  }

  // The subscription ends with the store.
  const states$ =
    findRuntime<T>(store, feature.name)?.states ?? store.pipe(map(feature.selectState));
  states$.subscribe((state) => {
    const before = previous;
    previous = state;
    if (watches.entries.size) untracked(() => wakeChanged(before, state));
  });

  return <R>(selectorById: SelectorById<R>, id: EntityId | null | undefined) => {
    // No id reads the same whatever the state, so it may share a watch with any row.
    const watch = watches.obtain(keyOf(id ?? ''), () => ({
      changes: signal(0),
      signals: new Map(),
    }));
    const select = selectorById(id);
    if (!watch.signals.has(select)) {
      const read = (): R => (watch.changes(), select({ [feature.name]: previous }));
      watch.signals.set(select, computed(read));
    }
    return watch.signals.get(select) as Signal<R>;
  };
}
