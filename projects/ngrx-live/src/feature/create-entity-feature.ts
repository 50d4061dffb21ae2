import type { EntityAdapter, IdSelector } from '@ngrx/entity';
import { ActionCreator, ActionReducer, createReducer, ReducerTypes } from '@ngrx/store';
import { devOnly, withAdvice } from '../adapter/advice';
import { createEntityAdapter } from '../adapter/create-entity-adapter';
import { Definition } from '../runtime/runtime';
import { messageFor } from '../state/config';
import { EntityFeatureState, SearchQuery } from '../state/models';
import { INITIAL_SYNC } from '../state/sync-state';
import { AllActions, createActions, EntityActions, EntityApiActions } from './actions';
import { EntityCacheActions } from './cache-actions';
import { configOf, EntityFeatureOptions } from './feature-options';
import { createFeatureReducer, Handlers } from './reducer';
import { createFeatureSelectors, EntityFeatureSelectors } from './selectors';

/** The parts of a feature that the app's own reducers work with. */
export interface EntityFeatureParts<T, Query = SearchQuery> {
  /** The adapter of the collection. */
  readonly adapter: EntityAdapter<T>;
  /** What a user asks for. These reach the back end, if there is one. */
  readonly actions: EntityActions<T, Query>;
  /** The adapter's operations. They never reach the back end. */
  readonly cacheActions: EntityCacheActions<T>;
  /** What came back, for the app's own effects. */
  readonly apiActions: EntityApiActions<T>;
}

/** An NgRx feature that holds one collection. */
export interface EntityFeature<T, State = object, Query = SearchQuery>
  extends EntityFeatureParts<T, Query>, EntityFeatureSelectors<T, State, Query> {
  /** The key of the slice in the store. */
  readonly name: string;
  /** The reducer of the slice. */
  readonly reducer: ActionReducer<EntityFeatureState<T> & State>;
}

// Keyed by the reducer, which a copy such as `{ ...offers, selectMine }` still has.
const definitions = new WeakMap<object, unknown>();

/** What the plugins of this entry point know of a feature. */
export function definitionOf<T>(feature: EntityFeature<T>): Definition<T, AllActions<T>> {
  const found = definitions.get(feature?.reducer);
  if (!found) throw new Error('ngrx-live: expected a feature from createEntityFeature().');
  return found as Definition<T, AllActions<T>>;
}

function initialStateOf<T>(name: string, appState: object = {}): EntityFeatureState<T> {
  const own = { ids: [], entities: {}, selectedId: null, sync: INITIAL_SYNC };
  const taken = Object.keys(appState ?? {}).find((key) => Object.hasOwn(own, key));
  if (taken) {
    throw new Error(
      messageFor(
        name,
        withAdvice(`keeps "${taken}" itself.`, devOnly('Rename it in `initialState`.')),
      ),
    );
  }
  return { ...own, ...appState };
}

/**
 * Creates an NgRx feature for one collection: its reducer, actions and selectors. Register it
 * with `provideEntityFeature`, or with `provideState` for a local collection.
 *
 * Give the entity's type through `selectId` or `schema`. With `createEntityFeature<Offer>(...)`,
 * TypeScript infers nothing else, so the types of `initialState` and of the query are lost.
 *
 * @param reducers Gives the app's own `on(...)` reducers. They run after the feature's.
 *
 * @example
 * export const offers = createEntityFeature({
 *   name: 'offers',
 *   selectId: (offer: Offer) => offer.instrument,
 * });
 */
export function createEntityFeature<T, State extends object = object, Query = SearchQuery>(
  options: EntityFeatureOptions<T, State, Query>,
  // Not among the options: there, `on` would be typed before the state's type is inferred.
  reducers?: (
    feature: EntityFeatureParts<NoInfer<T>, NoInfer<Query>>,
  ) => ReducerTypes<NoInfer<EntityFeatureState<T> & State>, readonly ActionCreator[]>[],
): EntityFeature<T, State, Query> {
  const { name, selectId, sortComparer, lazyEntities } = options;
  if (!name) throw new Error('ngrx-live: createEntityFeature() needs a `name`.');
  const initialState = initialStateOf<T>(name, options.initialState);
  const adapter = createEntityAdapter({
    selectId: selectId as IdSelector<T>,
    sortComparer,
    lazyEntities,
  });
  const config = configOf(options as EntityFeatureOptions<T, State, unknown>, adapter);

  const groups = createActions(config);
  const { actions, cacheActions, apiActions } = groups;
  const parts = { adapter, actions, cacheActions, apiActions } as EntityFeatureParts<T, Query>;
  const ons = reducers?.(parts) as never[] | undefined;
  const appReducer = ons && createReducer<EntityFeatureState<T>>(initialState, ...ons);
  const handlers = new Handlers(groups);
  const reducer = createFeatureReducer(config, groups, handlers, initialState, appReducer);
  const selectors = createFeatureSelectors(config, initialState);

  definitions.set(reducer, {
    config,
    groups,
    kinds: handlers.kinds,
    reducer,
    extend: handlers.add,
    selectState: selectors.selectState,
  });
  return { name, reducer, ...parts, ...selectors } as unknown as EntityFeature<T, State, Query>;
}
