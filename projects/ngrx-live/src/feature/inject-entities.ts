import {
  assertInInjectionContext,
  computed,
  DestroyRef,
  effect,
  inject,
  Signal,
  untracked,
} from '@angular/core';
import { Store } from '@ngrx/store';
import { isId } from '../adapter/operations';
import { stateOf } from '../runtime/store-state';
import { temporaryIdsOf } from '../runtime/temporary-ids';
import { messageFor } from '../state/config';
import { currentId } from '../state/moved-rows';
import { EntityId, sameItems } from '../table/table';
import { EntityFeature } from './create-entity-feature';
import { trackRuntime } from './feature-runtime';
import { rowSignalsOf } from './row-signals';

/**
 * A signal of those of the entities that exist, in the order of their ids. It loads the absent ones,
 * and a feed that subscribes by id follows them.
 *
 * @example
 * readonly favourites = injectEntities(offers, () => this.instruments());
 */
export function injectEntities<T, State, Query>(
  typedFeature: EntityFeature<T, State, Query>,
  idsOf: () => readonly EntityId[] | null | undefined,
): Signal<T[]> {
  assertInInjectionContext(injectEntities);
  const feature = typedFeature as unknown as EntityFeature<T>;
  const store = inject(Store);
  const rowSignal = rowSignalsOf(store, feature);
  const ids = computed(() => checkIds(feature.name, idsOf() ?? []), { equal: sameItems });
  const temporaryIds = temporaryIdsOf(store);
  const entityOf = (id: EntityId): T | null => rowSignal(feature.selectById, id)();

  let unwatch: (() => void) | undefined;
  effect(() => {
    const next = ids();
    const runtime = trackRuntime(store, feature.name);
    untracked(() => {
      const unwatchOld = unwatch;
      // A mock store has no runtime, and gives what its selectors are told to.
      unwatch = runtime?.holders.add({ ids: next });
      unwatchOld?.();
    });
  });
  inject(DestroyRef).onDestroy(() => untracked(() => unwatch?.()));

  const newIdOf = (id: EntityId): EntityId =>
    currentId(feature.selectState(stateOf(store)), temporaryIds.revise(id));
  const entities = (): T[] => ids().flatMap((id) => entityOf(id) ?? entityOf(newIdOf(id)) ?? []);
  return computed(entities, { equal: sameItems });
}

function checkIds(name: string, ids: readonly EntityId[]): readonly EntityId[] {
  if (Array.isArray(ids) && ids.every(isId)) return ids;
  throw new Error(messageFor(name, 'needs an array of strings or numbers for injectEntities().'));
}
