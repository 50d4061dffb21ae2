import type { EntityAdapter, IdSelector } from '@ngrx/entity';
import { ActionCreator, ActionReducer, createReducer, ReducerTypes } from '@ngrx/store';
import { createEntityAdapter } from '../adapter/create-entity-adapter';
import { checkedId } from '../adapter/operations';
import { EntityId } from '../table/table';
import { EntityActions, EntityApiActions, EntityCacheActions } from './action-types';
import { AllActions, createActions } from './actions';
import {
  attempt,
  Config,
  forgiving,
  idFieldOf,
  messageFor,
  optionalId,
  RecordSchema,
} from './config';
import { EntityFeatureState, SearchOptions, SearchQuery } from './models';
import { createFeatureReducer } from './reducer';
import { createFeatureSelectors, EntityFeatureSelectors } from './selectors';
import { INITIAL_SYNC } from './sync-state';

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

/** The options of `createEntityFeature`. */
export interface EntityFeatureOptions<T, State = object, Query = SearchQuery> {
  /** The key of the slice in the store, and the source in its action types. */
  readonly name: string;
  /** Gives the id of an entity. Default: its `id` field. */
  readonly selectId?: (entity: T) => EntityId;
  /** Keeps the collection sorted. Default: in the order of arrival. */
  readonly sortComparer?: false | ((a: T, b: T) => number);
  /** Gives a value that rises with each change on the server. The higher one then wins any race. */
  readonly selectVersion?: (entity: T) => number | string;
  /** `false` shows each write only once the back end confirms it. Default: `true`. */
  readonly optimistic?: boolean;
  /** A synchronous Standard Schema (Zod, Valibot) for the records of the back end and the feed. */
  readonly schema?: RecordSchema<T>;
  /** How the result sets behave. */
  readonly search?: SearchOptions<Query>;
  /** The app's own fields in the slice. */
  readonly initialState?: State;
}

/** What the plugins of this entry point know of a feature. */
export interface Internals<T> extends AllActions<T> {
  readonly config: Config<T>;
}

// Keyed by the reducer, which a copy such as `{ ...offers, selectMine }` still has.
const internals = new WeakMap<object, unknown>();

export function internalsOf<T>(feature: Pick<EntityFeature<T>, 'reducer'>): Internals<T> {
  const found = internals.get(feature?.reducer);
  if (!found) throw new Error('ngrx-live: expected a feature from createEntityFeature().');
  return found as Internals<T>;
}

/**
 * Creates an NgRx feature for one collection: its reducer, actions and selectors. Register it
 * with `provideEntityFeature`, or with `provideState` for a local collection.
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
  const { name, sortComparer, selectVersion, search = {} } = options;
  if (!name) throw new Error('ngrx-live: createEntityFeature() needs a `name`.');
  const initialState = { ids: [], entities: {}, selectedId: null, sync: INITIAL_SYNC };
  for (const key of Object.keys(options.initialState ?? {})) {
    if (Object.hasOwn(initialState, key)) {
      throw new Error(messageFor(name, `keeps "${key}" itself. Rename it in \`initialState\`.`));
    }
  }
  Object.assign(initialState, options.initialState);

  const adapter = createEntityAdapter({
    selectId: options.selectId as IdSelector<T>,
    sortComparer,
  });
  const { selectId } = adapter;
  const config: Config<T> = {
    name,
    idIn: optionalId<T>(selectId),
    idOf: checkedId<T>(selectId, `"${name}"`),
    idField: idFieldOf<T>(selectId),
    sortComparer: adapter.sortComparer,
    compare: !!sortComparer && forgiving(sortComparer),
    versionOf:
      selectVersion &&
      ((entity) => {
        const version = attempt(() => selectVersion(entity as T));
        // `Date.parse(undefined)` and the like, on changes that carry no version.
        return Number.isNaN(version) ? null : version;
      }),
    optimistic: options.optimistic ?? true,
    schema: options.schema,
    search: {
      defaultQuery: search.defaultQuery ?? '',
      debounce: search.debounce ?? 0,
      keepPrevious: search.keepPrevious ?? true,
      maxCachedPages: Math.max(1, search.maxCachedPages ?? 20),
      dropForgotten: !!search.dropForgotten,
    },
  };

  const all = createActions(config);
  const { syncActions, ...actions } = all;
  const parts = { adapter, ...actions } as EntityFeatureParts<T, Query>;
  const ons = reducers?.(parts) as never[] | undefined;
  const appReducer = ons && createReducer<EntityFeatureState<T>>(initialState, ...ons);
  const reducer = createFeatureReducer(config, all, initialState, appReducer);
  internals.set(reducer, { config, ...all });

  const selectors = createFeatureSelectors(config, initialState);
  return { name, reducer, ...parts, ...selectors } as unknown as EntityFeature<T, State, Query>;
}
