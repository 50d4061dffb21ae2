import type { Signal } from '@angular/core';
import type { Update } from '@ngrx/entity';
import { LoadOptions } from '../reading/reading-actions';
import { CommandOptions, SaveOptions } from '../saving/saving-actions';
import { SearchRequest } from '../search/search-actions';
import {
  ConnectionStatus,
  EntityError,
  EntityStatus,
  LoadProgress,
  LoadStatus,
  NewEntity,
  SaveError,
  SearchQuery,
  SearchResult,
} from '../state/models';
import { EntityId } from '../table/table';

/** Gives the signal for an id, or for whatever id a signal holds. Only that row's changes wake it. */
export type SignalById<Result> = (
  id: EntityId | null | undefined | (() => EntityId | null | undefined),
) => Signal<Result>;

/** What a refused write rejects with: the first refusal, and in `errors` all of them. */
export interface SaveRejection<T> extends Error, SaveError<T> {
  readonly message: string;
  readonly errors: readonly SaveError<T>[];
}

/**
 * A feature as signals and methods. Each signal stands for a selector, and each method for an
 * action. A promise that nobody awaits causes no unhandled rejection. A bad argument rejects it,
 * and is logged.
 */
export interface EntityCollection<T, Query = SearchQuery>
  extends CollectionSignals<T, Query>, CollectionMethods<T, Query> {}

/** What a collection shows. */
export interface CollectionSignals<T, Query = SearchQuery> {
  /** All entities, in collection order. */
  readonly all: Signal<T[]>;
  /** All ids, in collection order. */
  readonly ids: Signal<readonly EntityId[]>;
  /** The number of entities. */
  readonly total: Signal<number>;
  /** The selected entity, or `null`. */
  readonly selected: Signal<T | null>;
  /** The selected id, or `null`. */
  readonly selectedId: Signal<EntityId | null>;
  /** The status of the whole list. */
  readonly loadStatus: Signal<LoadStatus>;
  /** How far a list with `pagedList` has come while it loads, or `null`. */
  readonly loadProgress: Signal<LoadProgress | null>;
  /** Why the list failed to load, or `null`. */
  readonly loadError: Signal<EntityError | null>;
  /** Whether any write is not confirmed yet. */
  readonly hasUnsaved: Signal<boolean>;
  /** The status of the feed. */
  readonly connection: Signal<ConnectionStatus>;
  /** The entity, or `null`. */
  readonly byId: SignalById<T | null>;
  /** The status of one entity. */
  readonly statusById: SignalById<EntityStatus>;
  /** Why one entity failed to load, or `null`. */
  readonly loadErrorById: SignalById<EntityError | null>;
  /** Whether an entity has a write that is not confirmed yet. */
  readonly savingById: SignalById<boolean>;
  /** The last refused write of an entity, or `null`. */
  readonly saveErrorById: SignalById<SaveError<T> | null>;
  /** Those of the entities that exist, in the order asked. */
  readonly byIds: (ids: readonly EntityId[] | (() => readonly EntityId[])) => Signal<T[]>;
  /** One result set. Default: the one named `'default'`. */
  readonly searchResult: (key?: string) => Signal<SearchResult<T, Query>>;
  /** For `track` in `@for`. An entity's key stays when the server gives it its id. */
  readonly trackKey: (entity: T) => EntityId;
}

/** What a collection can be asked to do. */
export interface CollectionMethods<T, Query> {
  /** Loads the list. Rejects with an `Error` that is also an `EntityError`. */
  readonly load: (options?: LoadOptions) => Promise<T[]>;
  /** Loads one entity, or `null` if there is none. Rejects as `load` does. */
  readonly loadOne: (id: EntityId, options?: LoadOptions) => Promise<T | null>;
  /** Selects an entity, or none with `null`. */
  readonly select: (id: EntityId | null) => void;
  /** Creates an entity, and resolves to it as saved. Each write rejects with a `SaveRejection`. */
  readonly create: (entity: NewEntity<T>, options?: SaveOptions) => Promise<T>;
  /**
   * An id for an entity that is about to be created, so that other writes can refer to it. Give it
   * to `create` as the entity's id. It is never sent: the server gives the real one. While the
   * collection is empty, it is text even if the real ids are numbers.
   */
  readonly temporaryId: () => T extends { readonly id: infer Id } ? Id : EntityId;
  /** Updates the entity if it exists, and creates it if not. */
  readonly upsert: (entity: T, options?: SaveOptions) => Promise<T>;
  /** Changes some fields. Resolves to the entity as saved, or `null` if it is not in the collection. */
  readonly update: (
    id: EntityId,
    changes: Partial<T>,
    options?: CommandOptions,
  ) => Promise<T | null>;
  /** Deletes an entity. */
  readonly remove: (id: EntityId, options?: CommandOptions) => Promise<void>;
  /** Creates entities. It settles when all have, and rejects if any was refused. */
  readonly createMany: (entities: readonly NewEntity<T>[], options?: SaveOptions) => Promise<T[]>;
  /** Changes entities. It settles when all have, and rejects if any was refused. */
  readonly updateMany: (updates: readonly Update<T>[], options?: SaveOptions) => Promise<T[]>;
  /** Deletes entities. It settles when all have, and rejects if any was refused. */
  readonly removeMany: (ids: readonly EntityId[], options?: SaveOptions) => Promise<void>;
  /** Forgets the last refused write of an entity. */
  readonly clearSaveError: (id: EntityId) => void;
  /** Searches. The results come through `searchResult`. */
  readonly search: (request?: SearchRequest<Query>) => void;
  /** Adds the next page to the results on show. */
  readonly searchMore: (key?: string) => void;
  /** Asks again for the results on show. */
  readonly refreshSearch: (key?: string) => void;
  /** Forgets a result set. */
  readonly clearSearch: (key?: string) => void;
  /** Brings all that was loaded up to date. */
  readonly resync: () => void;
  /** Starts the feed again. */
  readonly connect: () => void;
  /** Closes the feed. */
  readonly disconnect: () => void;
}
