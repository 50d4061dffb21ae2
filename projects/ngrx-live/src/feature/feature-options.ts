import type { EntityAdapter } from '@ngrx/entity';
import { checkedId } from '../adapter/operations';
import {
  attempt,
  Config,
  forgiving,
  idFieldOf,
  messageFor,
  optionalId,
  RecordSchema,
} from '../state/config';
import { SearchOptions, SearchQuery } from '../state/models';
import { Version } from '../state/sync-state';
import { EntityId } from '../table/table';

/** The options of `createEntityFeature`. */
export interface EntityFeatureOptions<T, State = object, Query = SearchQuery> {
  /** The key of the slice in the store, and the source in its action types. */
  readonly name: string;
  /** Gives the id of an entity. Default: its `id` field. */
  readonly selectId?: (entity: T) => EntityId;
  /** Who makes the id of a new entity. Undo and `upsert` follow it. */
  readonly idsFrom?: 'client' | 'server';
  /** Keeps the collection sorted. Default: in the order of arrival. */
  readonly sortComparer?: false | ((a: T, b: T) => number);
  /** As for `createEntityAdapter`: for reducers that spread, and selectors over `selectEntities`. */
  readonly lazyEntities?: boolean;
  /** Gives a value that rises with each change on the server. The higher one then wins any race. */
  readonly selectVersion?: (entity: T) => number | string;
  /** `false` shows each write only once the back end confirms it. Default: `true`. */
  readonly optimistic?: boolean;
  /** Fields that only `get` returns. Lists, searches and pushes that lack them leave them alone. */
  readonly detailFields?: readonly NoInfer<keyof T & string>[];
  /** A synchronous Standard Schema (Zod, Valibot) for the records of the back end and the feed. */
  readonly schema?: RecordSchema<T>;
  /** How the result sets behave. */
  readonly search?: SearchOptions<Query, T>;
  /** The app's own fields in the slice. */
  readonly initialState?: State;
}

function optionalVersion<T>(
  selectVersion: (entity: T) => Version,
): (entity: Partial<T>) => Version | null {
  return (entity) => {
    const version = attempt(() => selectVersion(entity as T));
    // `Date.parse(undefined)` and the like, on changes that carry no version.
    return Number.isNaN(version) ? null : version;
  };
}

/** The options with their defaults filled in. */
export function configOf<T>(
  options: EntityFeatureOptions<T, unknown, unknown>,
  { selectId, sortComparer }: EntityAdapter<T>,
): Config<T> {
  const { name, selectVersion, idsFrom, search = {} } = options;
  if (idsFrom && idsFrom !== 'client' && idsFrom !== 'server') {
    throw new Error(messageFor(name, "needs 'client' or 'server' as `idsFrom`."));
  }
  return {
    name,
    idsFrom,
    idIn: optionalId<T>(selectId),
    idOf: checkedId<T>(selectId, `"${name}"`),
    idField: idFieldOf<T>(selectId),
    sortComparer,
    compare: sortComparer && forgiving(sortComparer),
    versionOf: selectVersion && optionalVersion(selectVersion),
    optimistic: options.optimistic ?? true,
    lazyEntities: options.lazyEntities,
    detailFields: options.detailFields ?? [],
    schema: options.schema,
    search: {
      defaultQuery: search.defaultQuery ?? '',
      debounce: search.debounce ?? 0,
      keepPrevious: search.keepPrevious ?? true,
      maxCachedPages: Math.max(1, search.maxCachedPages ?? 20),
      dropForgotten: !!search.dropForgotten,
      live: search.live ?? false,
    },
  };
}
