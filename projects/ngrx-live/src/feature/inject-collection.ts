import { assertInInjectionContext, computed, inject, Signal } from '@angular/core';
import { Action, Store } from '@ngrx/store';
import { stateOf } from '../runtime/store-state';
import { kindOfIds, temporaryIdsOf } from '../runtime/temporary-ids';
import { SelectorById } from '../state/slice-selectors';
import { AwaitedActions } from './awaited-actions';
import { definitionOf, EntityFeature } from './create-entity-feature';
import {
  CollectionMethods,
  CollectionSignals,
  EntityCollection,
  SignalById,
} from './entity-collection';
import { rowSignalsOf } from './row-signals';

/**
 * A feature as signals and methods, for components.
 *
 * @example
 * readonly offers = injectCollection(offers);
 * readonly offer = this.offers.byId(this.instrument); // an id, or a signal of one
 */
export function injectCollection<T, State, Query>(
  typedFeature: EntityFeature<T, State, Query>,
): EntityCollection<T, Query> {
  assertInInjectionContext(injectCollection);
  const store = inject<Store<object>>(Store);
  const feature = typedFeature as unknown as EntityFeature<T>;
  const collection = { ...methodsOf(store, feature), ...signalsOf(store, feature) };
  return collection as EntityCollection<T, unknown> as EntityCollection<T, Query>;
}

function signalsOf<T>(store: Store, feature: EntityFeature<T>): CollectionSignals<T> {
  const rowSignal = rowSignalsOf(store, feature);
  const signalOf = <R>(select: (root: object) => R): Signal<R> => store.selectSignal(select);
  const byId =
    <R>(selectorById: SelectorById<R>): SignalById<R> =>
    (id) =>
      typeof id === 'function'
        ? computed(() => rowSignal(selectorById, id())())
        : rowSignal(selectorById, id);

  return {
    all: signalOf(feature.selectAll),
    ids: signalOf(feature.selectIds),
    total: signalOf(feature.selectTotal),
    selected: signalOf(feature.selectSelected),
    selectedId: signalOf(feature.selectSelectedId),
    loadStatus: signalOf(feature.selectLoadStatus),
    loadProgress: signalOf(feature.selectLoadProgress),
    loadError: signalOf(feature.selectLoadError),
    hasUnsaved: signalOf(feature.selectHasUnsaved),
    connection: signalOf(feature.selectConnection),
    byId: byId(feature.selectById),
    statusById: byId(feature.selectStatusById),
    loadErrorById: byId(feature.selectLoadErrorById),
    savingById: byId(feature.selectSavingById),
    saveErrorById: byId(feature.selectSaveErrorById),
    byIds(ids) {
      const select = computed(() => feature.selectByIds(typeof ids === 'function' ? ids() : ids));
      return signalOf((state) => select()(state));
    },
    searchResult: (key) => signalOf(feature.selectSearch(key)),
    trackKey: (entity) => feature.selectTrackKey(stateOf(store))(entity),
  };
}

/**
 * Gives a promise that nobody has to await, even if `start` throws. That is a mistake in the app,
 * such as a bad argument, so it is logged too.
 */
function promiseOf<R>(start: () => Promise<R>): Promise<R> {
  let promise: Promise<R>;
  try {
    promise = start();
  } catch (mistake) {
    console.error(mistake);
    promise = Promise.reject(mistake);
  }
  promise.catch(() => undefined);
  return promise;
}

function methodsOf<T>(store: Store, feature: EntityFeature<T>): CollectionMethods<T, unknown> {
  const { actions } = definitionOf(feature).groups;
  const awaited = new AwaitedActions(store, feature);
  const temporaryIds = temporaryIdsOf(store);
  const saveMany = (action: () => Action): Promise<T[]> => promiseOf(() => awaited.save(action()));
  const saveOne = <Fallback>(action: () => Action, fallback: Fallback): Promise<T | Fallback> =>
    promiseOf(() => awaited.save(action()).then(([saved]) => saved ?? fallback));
  const remove = (action: () => Action): Promise<void> =>
    promiseOf(() => awaited.save(action()).then(() => undefined));

  return {
    load: (options) =>
      promiseOf(() =>
        awaited.load(actions.load(options), {
          status: feature.selectLoadStatus,
          error: feature.selectLoadError,
          result: feature.selectAll,
        }),
      ),
    loadOne: (given, options) =>
      promiseOf(() => {
        const id = temporaryIds.revise(given);
        return awaited.load(actions.loadOne({ id, ...options }), {
          status: feature.selectStatusById(id),
          error: feature.selectLoadErrorById(id),
          result: feature.selectById(id),
        });
      }),
    select: (id) => awaited.dispatch(actions.select({ id: temporaryIds.revise(id) })),
    create: (entity, options) => saveOne(() => actions.create({ entity, ...options }), entity as T),
    temporaryId: () =>
      temporaryIds.create(feature.name, kindOfIds(feature.selectState(stateOf(store)))) as never,
    upsert: (entity, options) => saveOne(() => actions.upsert({ entity, ...options }), entity),
    update: (id, changes, options) =>
      saveOne(() => actions.update({ id, changes, ...options }), null),
    remove: (id, options) => remove(() => actions.remove({ id, ...options })),
    createMany: (entities, options) => saveMany(() => actions.createMany({ entities, ...options })),
    updateMany: (updates, options) => saveMany(() => actions.updateMany({ updates, ...options })),
    removeMany: (ids, options) => remove(() => actions.removeMany({ ids, ...options })),
    clearSaveError: (id) => awaited.dispatch(actions.clearSaveError({ id })),
    search: (request) => awaited.dispatch(actions.search(request)),
    searchMore: (key) => awaited.dispatch(actions.searchMore({ key })),
    refreshSearch: (key) => awaited.dispatch(actions.refreshSearch({ key })),
    clearSearch: (key) => awaited.dispatch(actions.clearSearch({ key })),
    resync: () => awaited.dispatch(actions.resync()),
    connect: () => awaited.dispatch(actions.connect()),
    disconnect: () => awaited.dispatch(actions.disconnect()),
  };
}
