import type { Observable } from 'rxjs';
import { Page } from '../feature/models';
import { EntityId } from '../table/table';

/** The answer of a back end. Of an observable, the first value counts. */
export type Reply<T> = Observable<T> | Promise<T>;

/** The answer to a bulk write, in the order of the request. An `Error` refuses that one write. */
export type BulkReply<T> = Reply<readonly (T | Error | null | undefined)[] | null | void>;

/** What a back end is asked to search for. */
export interface BackendSearchRequest {
  readonly query: unknown;
  /** Absent if all results are wanted. */
  readonly page?: Page;
  /** The `nextCursor` of the page before, with `paging: 'cursor'`. */
  readonly cursor?: unknown;
}

/** What a back end found. */
export interface BackendSearchReply<T> {
  readonly entities: readonly T[];
  /** The number of results on all pages, if it is known. */
  readonly total?: number;
  /** Leads to the next page, with `paging: 'cursor'`. It must be plain data. */
  readonly nextCursor?: unknown;
}

/**
 * Where a collection is kept. Give only the operations that it has. An error's `status` and `body`
 * (or `error`, as in an `HttpErrorResponse`) are kept; status 404 means "no such entity".
 */
export interface EntityBackend<T> {
  /** The whole collection. */
  list?(): Reply<readonly T[]>;
  /** One entity, or `null` if there is none. */
  get?(id: EntityId): Reply<T | null>;
  /** The entity has no id if the server is to give one. The reply may carry another id. */
  create?(entity: T): Reply<T | void>;
  /** Without it, an upsert is an `update` if the entity is in the collection, or else a `create`. */
  upsert?(entity: T): Reply<T | void>;
  /** `entity` is the confirmed entity with these changes. */
  update?(id: EntityId, changes: Partial<T>, entity: T): Reply<T | void>;
  /** Deletes one entity. */
  remove?(id: EntityId): Reply<unknown>;
  /** Without it, `create` is called for each entity. */
  createMany?(entities: readonly T[]): BulkReply<T>;
  /** Without it, `update` is called for each entity. */
  updateMany?(updates: readonly { id: EntityId; changes: Partial<T>; entity: T }[]): BulkReply<T>;
  /** Without it, `remove` is called for each id. */
  removeMany?(ids: readonly EntityId[]): BulkReply<unknown>;
  /** Finds one page of results, or all. */
  search?(request: BackendSearchRequest): Reply<BackendSearchReply<T>>;
  /**
   * How `search` pages: by `'page'` (the default), by `'cursor'`, or not at all, so that the
   * `'client'` pages over one reply.
   */
  readonly paging?: 'page' | 'cursor' | 'client';
}

/** The limits of any back end. */
export interface BackendOptions {
  /** How long a request may take before it fails, in ms. Default: 30,000. */
  readonly timeout?: number;
  /** The most writes in flight at once. Default: 6. */
  readonly concurrency?: number;
}
