import { assertInInjectionContext, computed, inject, Signal, untracked } from '@angular/core';
import { Action, isNgrxMockEnvironment, Store } from '@ngrx/store';
import { first, firstValueFrom } from 'rxjs';
import { entitiesIn, Payload, updatesIn } from '../feature/actions';
import { messageFor } from '../feature/config';
import { EntityFeature, internalsOf } from '../feature/create-entity-feature';
import { EntityError, EntityStatus, SaveError, SaveResult } from '../feature/models';
import { SelectorById } from '../feature/selectors';
import { confirmedIn } from '../feature/sync-state';
import { EntityCollection, SignalById } from './entity-collection';
import { errorWith } from './errors';
import { rowSignalsOf } from './row-signals';
import { findRuntime, hasEnded, Outcome, stateOf } from './runtime';

type Select<R> = (root: object) => R;

/** Marks a rejection as handled. Whoever awaits the promise still gets it. */
function optional<R>(promise: Promise<R>): Promise<R> {
  promise.catch(() => undefined);
  return promise;
}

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
  const { actions, config } = internalsOf(feature);
  const rowSignal = rowSignalsOf(store, feature);

  const signalOf = <R>(select: Select<R>): Signal<R> => store.selectSignal(select);
  const read = <R>(select: Select<R>): R => select(stateOf(store));
  const dispatch = (action: Action): void => untracked(() => store.dispatch(action));

  const byId =
    <R>(selectorById: SelectorById<R>): SignalById<R> =>
    (id) =>
      typeof id === 'function'
        ? computed(() => rowSignal(selectorById, id())())
        : rowSignal(selectorById, id);

  async function reduce(action: Action): Promise<void> {
    dispatch(action);
    // Inside an effect the action is only queued. By the next microtask it has been reduced.
    await Promise.resolve();
    if (feature.name in stateOf(store) || hasEnded(store) || isNgrxMockEnvironment()) return;
    const error = new Error(
      messageFor(feature.name, 'is not in the store. Add provideEntityFeature().'),
    );
    // Logged too, as the promise may have nobody to tell.
    console.error(error);
    throw error;
  }

  async function load<R>(
    action: Action,
    selectStatus: Select<EntityStatus>,
    selectError: Select<EntityError | null>,
    selectResult: Select<R>,
  ): Promise<R> {
    await reduce(action);
    const state = await firstValueFrom(store.pipe(first((s) => selectStatus(s) !== 'loading')));
    const error = selectError(state);
    if (error) throw errorWith(error.message, error);
    return selectResult(state);
  }

  /** Resolves to the entities that the action saved. */
  async function save(action: Action & Payload<unknown>): Promise<T[]> {
    const runtime = findRuntime<T>(store, feature.name);
    const props = action as Payload<T>;
    let results: readonly Pick<SaveResult<T>, 'id' | 'entity'>[] = [];

    if (runtime?.plugins.get('backend')?.length) {
      const outcomes = await new Promise<readonly Outcome<T>[]>((resolve) => {
        runtime.waiters.set(action, resolve);
        dispatch(action);
      });
      const errors = outcomes.filter((outcome): outcome is SaveError<T> => 'message' in outcome);
      if (errors.length) throw errorWith(errors[0].message, { ...errors[0], errors });
      results = outcomes as SaveResult<T>[];
    } else {
      if (props.entity ?? props.entities) {
        results = entitiesIn(props).map((entity) => ({ id: config.idOf(entity), entity }));
      } else if (props.changes ?? props.updates) {
        results = updatesIn(props).map(({ id }) => ({ id, entity: null }));
      }
      await reduce(action);
    }
    const state = read(feature.selectState);
    return results.flatMap(({ id, entity }) => confirmedIn(state, id) ?? entity ?? []);
  }

  const saveMany = (action: Action): Promise<T[]> => optional(save(action));
  const saveNew = (action: Action, entity: unknown): Promise<T> =>
    optional(save(action).then(([saved]) => saved ?? (entity as T)));
  const remove = (action: Action): Promise<void> => optional(save(action).then(() => undefined));

  return {
    all: signalOf(feature.selectAll),
    ids: signalOf(feature.selectIds),
    total: signalOf(feature.selectTotal),
    selected: signalOf(feature.selectSelected),
    selectedId: signalOf(feature.selectSelectedId),
    loadStatus: signalOf(feature.selectLoadStatus),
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
    searchResult: (key) => signalOf(typedFeature.selectSearch(key)),
    trackKey: (entity) => read(feature.selectTrackKey)(entity),

    load: (options) =>
      optional(
        load(
          actions.load(options),
          feature.selectLoadStatus,
          feature.selectLoadError,
          feature.selectAll,
        ),
      ),
    loadOne: (id, options) =>
      optional(
        load(
          actions.loadOne({ id, ...options }),
          feature.selectStatusById(id),
          feature.selectLoadErrorById(id),
          feature.selectById(id),
        ),
      ),
    select: (id) => dispatch(actions.select({ id })),
    create: (entity, options) => saveNew(actions.create({ entity, ...options }), entity),
    upsert: (entity, options) => saveNew(actions.upsert({ entity, ...options }), entity),
    update: (id, changes, options) =>
      optional(save(actions.update({ id, changes, ...options })).then(([saved]) => saved ?? null)),
    remove: (id, options) => remove(actions.remove({ id, ...options })),
    createMany: (entities, options) => saveMany(actions.createMany({ entities, ...options })),
    updateMany: (updates, options) => saveMany(actions.updateMany({ updates, ...options })),
    removeMany: (ids, options) => remove(actions.removeMany({ ids, ...options })),
    clearSaveError: (id) => dispatch(actions.clearSaveError({ id })),
    search: (request) => dispatch(actions.search(request)),
    searchMore: (key) => dispatch(actions.searchMore({ key })),
    refreshSearch: (key) => dispatch(actions.refreshSearch({ key })),
    clearSearch: (key) => dispatch(actions.clearSearch({ key })),
    resync: () => dispatch(actions.resync()),
    connect: () => dispatch(actions.connect()),
    disconnect: () => dispatch(actions.disconnect()),
  };
}
