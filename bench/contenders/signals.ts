import { computed } from '@angular/core';
import { PartialStateUpdater, patchState, signalStore } from '@ngrx/signals';
import {
  addEntity,
  EntityState,
  removeEntity,
  setAllEntities,
  updateEntities,
  updateEntity,
  withEntities,
} from '@ngrx/signals/entities';
import { byPrice, Offer, topOf } from '../workloads/offer';
import type { Collection, Setup } from './collection';
import { createRootInjector } from './root-injector';
import { SignalConsumers } from './signal-consumers';

export function openSignals({ sorted }: Setup): Collection {
  const OffersStore = signalStore({ protectedState: false }, withEntities<Offer>());
  const store = createRootInjector(OffersStore).get(OffersStore);
  const consumers = new SignalConsumers();

  // It has no sorted collection. A `computed` gives the order, and a consumer keeps it current.
  const all = sorted ? computed(() => store.entities().toSorted(byPrice)) : store.entities;
  if (sorted) consumers.add(all, () => undefined);

  function patch(updater: PartialStateUpdater<EntityState<Offer>>): void {
    patchState(store, updater);
    consumers.flush();
  }
  const watch = <T>(read: () => T, listener: (value: T) => void): void =>
    consumers.add(computed(read), listener);

  return {
    setAll: (offers) => patch(setAllEntities(offers)),
    insert: (offer) => patch(addEntity(offer)),
    remove: (id) => patch(removeEntity(id)),
    update: (change) => patch(updateEntity<Offer>(change)),
    updateMany(batch) {
      // An `updateEntity` for each change would copy the collection for each.
      const byId = new Map(batch.map(({ id, changes }) => [id, changes]));
      const ids = [...byId.keys()];
      patch(updateEntities<Offer>({ ids, changes: ({ id }) => byId.get(id) ?? {} }));
    },
    watch: (id, listener) => watch(() => store.entityMap()[id], listener),
    watchAll: (listener) => consumers.add(all, listener),
    watchTop: (listener) => watch(() => topOf(store.entities()), listener),
    rows: all,
  };
}
