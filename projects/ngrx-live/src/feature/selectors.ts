import type { MemoizedEntitySelectors } from '@ngrx/entity';
import type { MemoizedSelector } from '@ngrx/store';
import { entitySelectors } from '../adapter/entity-selectors';
import { tableOf } from '../adapter/entity-state';
import { selector } from '../adapter/selector';
import { WeakCache } from '../query/weak-cache';
import { EntityId, rowFinder, sameItems } from '../table/table';
import { Config } from './config';
import {
  ConnectionStatus,
  EntityError,
  EntityFeatureState,
  EntityStatus,
  LoadStatus,
  SaveError,
  SearchQuery,
  SearchResult,
} from './models';
import { DEFAULT_KEY } from './search-handlers';
import { searchReader } from './search-result';
import { lookUp, syncOf } from './sync-state';

/** Gives the selector for an id. The same id gives the same selector, while anyone holds it. */
export type SelectorById<Result> = (
  id: EntityId | null | undefined,
) => MemoizedSelector<object, Result>;

/** The selectors of a feature. Each also works before the feature is registered. */
export interface EntityFeatureSelectors<T, State = object, Query = SearchQuery> extends Readonly<
  MemoizedEntitySelectors<T, object>
> {
  /** The whole slice, for selectors of the app's own state. */
  readonly selectState: MemoizedSelector<object, EntityFeatureState<T> & State>;
  /** The entity, or `null`. */
  readonly selectById: SelectorById<T | null>;
  /** Those of the entities that exist, in the order asked. */
  readonly selectByIds: (ids: readonly EntityId[]) => MemoizedSelector<object, T[]>;
  /** The selected id. It is the entity's own (`47`, not `'47'`) once the entity is there. */
  readonly selectSelectedId: MemoizedSelector<object, EntityId | null>;
  /** The selected entity, or `null`. */
  readonly selectSelected: MemoizedSelector<object, T | null>;
  /** The status of the whole list. */
  readonly selectLoadStatus: MemoizedSelector<object, LoadStatus>;
  /** Why the list failed to load, or `null`. */
  readonly selectLoadError: MemoizedSelector<object, EntityError | null>;
  /** The status of one entity. */
  readonly selectStatusById: SelectorById<EntityStatus>;
  /** Why one entity failed to load, or `null`. */
  readonly selectLoadErrorById: SelectorById<EntityError | null>;
  /** Whether an entity has a write that is not confirmed yet. */
  readonly selectSavingById: SelectorById<boolean>;
  /** The last refused write of an entity, until its next write; or `null`. */
  readonly selectSaveErrorById: SelectorById<SaveError<T> | null>;
  /** Whether any write is not confirmed yet. */
  readonly selectHasUnsaved: MemoizedSelector<object, boolean>;
  /** A function for `track` in `@for`. An entity's key stays when the server gives it its id. */
  readonly selectTrackKey: MemoizedSelector<object, (entity: T) => EntityId>;
  /** One result set. Default: the one named `'default'`. */
  readonly selectSearch: (key?: string) => MemoizedSelector<object, SearchResult<T, Query>>;
  /** The status of the feed. */
  readonly selectConnection: MemoizedSelector<object, ConnectionStatus>;
}

function statusOf<T>(state: EntityFeatureState<T>, id: EntityId | null): EntityStatus {
  if (id === null) return 'idle';
  const { loads, list, pending, absences } = syncOf(state);
  const status = lookUp(loads, id)?.status;
  if (status === 'loading' || status === 'failed') return status;
  if (lookUp(state, id)) return 'loaded';
  const known = status || list.time !== null || lookUp(absences, id)?.deleted;
  return known || lookUp(pending, id)?.confirmed ? 'missing' : 'idle';
}

const idKey = (id: EntityId | null | undefined): string => (id == null ? '' : `=${id}`);

/** NgRx runs this for each subscriber after each action, so it avoids even a lookup by key. */
function entityReader<T>(
  id: EntityId | null | undefined,
): (state: EntityFeatureState<T>) => T | null {
  if (id == null) return () => null;
  const find = rowFinder<T>(id);
  return (state) => find(tableOf(state))?.entity ?? null;
}

export function createFeatureSelectors<T>(
  config: Config<T>,
  initialState: EntityFeatureState<T>,
): EntityFeatureSelectors<T, object, unknown> {
  type Slice = EntityFeatureState<T>;
  const { name, idOf } = config;
  const selectState = selector(
    (root: object) => (root as Record<string, Slice | undefined> | undefined)?.[name],
    (state) => state ?? initialState,
  );
  const of = <R>(read: (state: Slice) => R): MemoizedSelector<object, R> =>
    selector(selectState, read);

  function family<A, R>(
    keyFor: (argument: A) => string,
    createReader: (argument: A) => (state: Slice) => R,
  ): (argument: A) => MemoizedSelector<object, R> {
    const cache = new WeakCache<MemoizedSelector<object, R>>();
    return (argument) => cache.obtain(keyFor(argument), () => of(createReader(argument)));
  }

  const byId = <R>(read: (state: Slice, id: EntityId | null) => R): SelectorById<R> =>
    family(idKey, (id) => {
      const key = id == null ? null : `${id}`;
      return (state) => read(state, key);
    });

  let trackKeys: unknown;
  let trackKey: (entity: T) => EntityId;

  return {
    ...entitySelectors(selectState),
    selectState,
    selectById: family(idKey, entityReader<T>),
    selectByIds: family(
      (ids) => JSON.stringify(ids.map(String)),
      ([...ids]) => {
        let last: T[] = [];
        return (state) => {
          const found = ids.map((id) => lookUp(state, id)).filter((entity) => entity !== null);
          return sameItems(last, found) ? last : (last = found);
        };
      },
    ),
    selectSelectedId: of((state) => {
      const entity = lookUp(state, state.selectedId);
      return entity ? idOf(entity) : (state.selectedId ?? null);
    }),
    selectSelected: of((state) => lookUp(state, state.selectedId)),
    selectLoadStatus: of((state) => syncOf(state).list.status),
    selectLoadError: of((state) => syncOf(state).list.error),
    selectStatusById: byId(statusOf),
    selectLoadErrorById: byId((state, id) => lookUp(syncOf(state).loads, id)?.error ?? null),
    selectSavingById: byId((state, id) => !!lookUp(syncOf(state).pending, id)),
    selectSaveErrorById: byId((state, id) => lookUp(syncOf(state).saveErrors, id)),
    selectHasUnsaved: of((state) => tableOf(syncOf(state).pending).size > 0),
    selectTrackKey: of((state) => {
      const keys = syncOf(state).trackKeys;
      if (keys !== trackKeys) {
        trackKeys = keys;
        trackKey = (entity) => lookUp(keys, idOf(entity)) ?? idOf(entity);
      }
      return trackKey;
    }),
    selectSearch: family(
      (key = DEFAULT_KEY) => key,
      (key: string | undefined = DEFAULT_KEY) => searchReader<T>(key, config.search.defaultQuery),
    ) as (key?: string) => MemoizedSelector<object, SearchResult<T, unknown>>,
    selectConnection: of((state) => syncOf(state).connection),
  };
}
