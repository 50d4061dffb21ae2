import type { Update } from '@ngrx/entity';
import type { Action, ActionCreator } from '@ngrx/store';
import { EntityId } from '../table/table';
import {
  ConnectionStatus,
  EntityError,
  NewEntity,
  Page,
  SaveError,
  SaveResult,
  SearchQuery,
} from './models';

/** Creates an action with these props. They may be left out if each of them may. */
export type Creator<Props extends object = object> = ActionCreator<
  string,
  (...props: object extends Props ? [props?: Props] : [props: Props]) => Props & Action
>;

/** What each write may choose for itself. */
export interface SaveOptions {
  /** `false` shows the change only once the back end confirms it. Default: the feature's. */
  readonly optimistic?: boolean;
}

/** What a load may choose for itself. */
export interface LoadOptions {
  /** Skips the request if the data was loaded at most this long ago, in ms. */
  readonly maxAge?: number;
}

/** What to search for. */
export interface SearchRequest<Query = SearchQuery> {
  /** Left out, the query of the result set stays. */
  readonly query?: Query;
  /** Names the result set. Default: `'default'`. */
  readonly key?: string;
  /** Left out, a changed query shows its first page, of the same size. */
  readonly page?: Page;
  /** Overrides the feature's `search.debounce`. */
  readonly debounce?: number;
  /** Overrides the feature's `search.keepPrevious`. */
  readonly keepPrevious?: boolean;
}

/** What a user asks for. These reach the back end, if there is one. */
export interface EntityActions<T, Query = SearchQuery> {
  /** Loads the list, which replaces the collection. Joins a request in flight. */
  readonly load: Creator<LoadOptions>;
  /** Loads one entity. Joins a request in flight. */
  readonly loadOne: Creator<{ id: EntityId } & LoadOptions>;
  /** Selects an entity, or none with `null`. */
  readonly select: Creator<{ id: EntityId | null }>;
  /** Creates an entity. */
  readonly create: Creator<{ entity: NewEntity<T> } & SaveOptions>;
  /** Updates the entity if it exists, and creates it if not. */
  readonly upsert: Creator<{ entity: T } & SaveOptions>;
  /** Changes some fields of an entity. */
  readonly update: Creator<{ id: EntityId; changes: Partial<T> } & SaveOptions>;
  /** Deletes an entity. */
  readonly remove: Creator<{ id: EntityId } & SaveOptions>;
  /** Creates several entities. Each stands or falls on its own. */
  readonly createMany: Creator<{ entities: readonly NewEntity<T>[] } & SaveOptions>;
  /** Changes several entities. Each stands or falls on its own. */
  readonly updateMany: Creator<{ updates: readonly Update<T>[] } & SaveOptions>;
  /** Deletes several entities. Each stands or falls on its own. */
  readonly removeMany: Creator<{ ids: readonly EntityId[] } & SaveOptions>;
  /** Forgets the last refused write of an entity. Its next write does that too. */
  readonly clearSaveError: Creator<{ id: EntityId }>;
  /** Searches, and cancels the older request of the same result set. */
  readonly search: Creator<SearchRequest<Query>>;
  /** Adds the next page to the results on show. */
  readonly searchMore: Creator<{ key?: string }>;
  /** Asks again for the results on show, and forgets the other cached pages. */
  readonly refreshSearch: Creator<{ key?: string }>;
  /** Forgets a result set. */
  readonly clearSearch: Creator<{ key?: string }>;
  /** Brings all that was loaded up to date, with no loading status, and tries until it has. */
  readonly resync: Creator;
  /** Starts the feed again, after `'failed'` or `disconnect`. */
  readonly connect: Creator;
  /** Closes the feed. */
  readonly disconnect: Creator;
}

/** The adapter's operations. They count as confirmed, and never reach the back end. */
export interface EntityCacheActions<T> {
  /** Replaces the collection. */
  readonly setAll: Creator<{ entities: readonly T[] }>;
  /** Adds an entity, or replaces it whole. */
  readonly setOne: Creator<{ entity: T }>;
  /** Adds entities, or replaces them whole. */
  readonly setMany: Creator<{ entities: readonly T[] }>;
  /** Adds an entity, unless it is there. */
  readonly addOne: Creator<{ entity: T }>;
  /** Adds the entities that are not there. */
  readonly addMany: Creator<{ entities: readonly T[] }>;
  /** Adds an entity, or merges it into the one that is there. */
  readonly upsertOne: Creator<{ entity: T }>;
  /** Adds entities, or merges them into those that are there. */
  readonly upsertMany: Creator<{ entities: readonly T[] }>;
  /** Changes some fields of an entity, if it is there. */
  readonly updateOne: Creator<{ id: EntityId; changes: Partial<T> }>;
  /** Changes some fields of the entities that are there. */
  readonly updateMany: Creator<{ updates: readonly Update<T>[] }>;
  /** Removes an entity. */
  readonly removeOne: Creator<{ id: EntityId }>;
  /** Removes entities. */
  readonly removeMany: Creator<{ ids: readonly EntityId[] }>;
  /** Empties the collection, and forgets that anything was loaded. */
  readonly removeAll: Creator;
}

/** What came back, for the app's own effects and reducers. The library dispatches these. */
export interface EntityApiActions<T> {
  /** The list was asked for. A `quiet` request, as in a resync, leaves the status as it is. */
  readonly loadStarted: Creator<{ quiet: boolean }>;
  /** The list arrived. `rejectedIds` are the records in it that the schema refused. */
  readonly loadSucceeded: Creator<{
    entities: readonly T[];
    rejectedIds: readonly EntityId[];
    time: number;
  }>;
  /** The list could not be loaded. */
  readonly loadFailed: Creator<{ error: EntityError }>;
  /** The back end answered for one id; `entity` is `null` if there is none. */
  readonly loadOneSucceeded: Creator<{ id: EntityId; entity: T | null; time: number }>;
  /** One entity could not be loaded. */
  readonly loadOneFailed: Creator<{ id: EntityId; error: EntityError }>;
  /** One request confirmed these writes. */
  readonly saveSucceeded: Creator<{ results: readonly SaveResult<T>[] }>;
  /** These writes were refused, and are undone. */
  readonly saveFailed: Creator<{ errors: readonly SaveError<T>[] }>;
  /** Results arrived for `span` pages from `page` on. They are `appended` after `searchMore`. */
  readonly searchSucceeded: Creator<{
    key: string;
    query: unknown;
    appended: boolean;
    entities: readonly T[];
    page: Page | null;
    span: number;
    total: number | null;
    hasMore: boolean;
    nextCursor: unknown;
  }>;
  /** A search failed. */
  readonly searchFailed: Creator<{ key: string; error: EntityError }>;
  /** The pushes of one frame, merged by id. They apply in the order of these fields. */
  readonly pushed: Creator<{
    snapshot: readonly T[] | null;
    removedIds: readonly EntityId[];
    entities: readonly T[];
    updates: readonly Update<T>[];
    time: number;
  }>;
  /** The feed's status changed. */
  readonly connectionChanged: Creator<{ status: ConnectionStatus }>;
  /** A part of a resync failed. It is tried again. */
  readonly resyncFailed: Creator<{ error: EntityError }>;
  /** A bad record or frame was skipped, or the feed gave up. It also goes to the `ErrorHandler`. */
  readonly errorReported: Creator<{ error: EntityError }>;
}
