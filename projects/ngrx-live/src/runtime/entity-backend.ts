import type { Observable } from 'rxjs';
import { EntityError, Page, SaveOperation } from '../state/models';
import { Scope } from '../state/owner';
import { EntityId } from '../table/table';
import type { SparseReaderFactory } from './sparse-reader';

export type { Scope, SparseReaderFactory };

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
  /** Whether a page follows, if that is known. With `paging: 'cursor'`, `nextCursor` tells. */
  readonly hasMore?: boolean;
  /** Leads to the next page, with `paging: 'cursor'`. It must be plain data. */
  readonly nextCursor?: unknown;
}

/**
 * Where a collection is kept. Give only the operations that it has. An error's `status` and `body`
 * (or `error`, as in an `HttpErrorResponse`) are kept; status 404 or 410 means "no such entity".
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
  /** A write with the option `command`. A reply that is not the entity has the row read again. */
  command?(id: EntityId, name: string, body: unknown): Reply<unknown>;
  /** Without it, `create` is called for each entity. */
  createMany?(entities: readonly T[]): BulkReply<T>;
  /** Without it, `update` is called for each entity. */
  updateMany?(updates: readonly { id: EntityId; changes: Partial<T>; entity: T }[]): BulkReply<T>;
  /** Without it, `remove` is called for each id. */
  removeMany?(ids: readonly EntityId[]): BulkReply<unknown>;
  /** For `withOffline({ idempotent: true })`: this back end, so that its write carries the key. */
  withIdempotencyKey?(key: string): EntityBackend<T>;
  /** Finds one page of results, or all. */
  search?(request: BackendSearchRequest): Reply<BackendSearchReply<T>>;
  /**
   * How `search` pages: by `'page'` (the default), by `'cursor'`, or not at all, so that the
   * `'client'` pages over one reply.
   */
  readonly paging?: 'page' | 'cursor' | 'client';
  /** `true` if `update` and `updateMany` send only the changes, so that no details need be fetched. */
  readonly partialUpdates?: boolean;
}

/** The three versions of an entity that two users have changed. */
export interface Conflict<T> {
  /** As it was when the write was made. */
  readonly base: T;
  /** `base` with the write's changes. */
  readonly mine: T;
  /** As the server has it now. */
  readonly theirs: T;
}

/** The options of any back end. */
export interface BackendOptions<T = unknown> {
  /** How long a request may take before it fails, in ms. Default: 30,000. */
  readonly timeout?: number;
  /** The most writes in flight at once. Default: 6. */
  readonly concurrency?: number;
  /**
   * What follows a 409 or 412 for an update, once its row has been read again. `'merge'` sends the
   * write again if nobody else changed its fields. A function returns the changes to send, or `null`
   * to refuse the write. Default: the write is refused.
   */
  readonly onConflict?: 'merge' | ((conflict: Conflict<T>) => Partial<T> | null);
  /**
   * Whether an error says that the user's session has ended, as a 401 always does. A write in an
   * outbox then waits for a sign-in, and a failed refresh is tried again.
   */
  readonly needsSignIn?: (error: EntityError) => boolean;
}

/** What the library's own back ends know of their feature. */
export interface BackendContext<T> {
  readonly name: string;
  /** The id of an entity. A missing one is an error. */
  readonly idOf: (entity: T) => EntityId;
  /** The id of an entity, or `null`. */
  readonly idIn: (entity: unknown) => EntityId | null;
  /** The id of a record as it came from the server, or `null`. */
  readonly idInRecord: (record: unknown) => EntityId | null;
  readonly scope: Scope;
  /** An entity as the server last confirmed it. */
  readonly confirmed: (id: EntityId) => T | null;
  /** Throws if the user that the back end was made for has gone. */
  readonly assertSameUser: () => void;
  /** Tells a developer of a likely mistake, once for each topic. */
  readonly hint: (topic: string, text: string) => void;
}

/** A write that travels as a command. */
export interface CommandWrite<T> {
  readonly operation: 'update' | 'remove';
  readonly id: EntityId;
  readonly command: string;
  readonly changes: Partial<T>;
  readonly body: unknown;
}

/** All that makes one request of a write, beside the write itself. A repeat sends the same. */
export interface Attempt<T> {
  /** An upsert may travel as a create or an update. */
  readonly operation: SaveOperation;
  /** The whole entity of an update or an upsert. */
  readonly entity: T | null;
  /** The row and its tag, which the server may check the write against. */
  readonly confirmed: T | null;
  readonly etag: string | null;
  /** Whether a create leaves its id to the server. */
  readonly dropsId?: boolean;
  /** Only if the server honours it. */
  readonly key?: string;
  /** How many writes the request has, if more than one. */
  readonly size?: number;
}

/** How the pages of a list are asked for. */
export interface ListPaging {
  readonly size: number;
  readonly maxPages: number;
}

/** The reply of one of the library's own back ends for a list that turned out to be a page. */
export interface PartialList {
  readonly isPartial: true;
  readonly records: readonly unknown[];
  readonly total: number | null;
}

/** The reply of one of those for a write that was taken, but whose row must be read again. */
export const UNKNOWN_ROW: unknown = /* @__PURE__ */ Symbol();

/** One of those wraps a sparse record in an object with this key. It must survive JSON. */
export const SPARSE = 'ngrx-live sparse';

/** What the library's own back ends may offer beyond an app's. */
export interface OwnBackend<T> extends EntityBackend<T> {
  /** With this, the list is read through `listPage`. */
  readonly listPaging?: ListPaging;
  listPage?(request: BackendSearchRequest): Reply<BackendSearchReply<T>>;
  /** Whether its cursors are links. One may hold a page's number, and so not keep its place. */
  readonly followsLinks?: boolean;
  /** Takes the place of `command`, and is told all of the write. */
  sendCommand?(write: CommandWrite<T>): Reply<unknown>;
  /** The last `ETag` of a row. */
  tagOf?(id: EntityId): string | null;
  /** Takes the place of `withIdempotencyKey`, and is told all of the request. */
  forAttempt?(attempt: Attempt<T>): OwnBackend<T>;
}

/** How the back ends of one plugin are made and understood. */
export interface BackendKind<T> {
  create(context: BackendContext<T>): OwnBackend<T>;
  /** It runs after a reply has crossed from the rendering server, so it may make any object. */
  readonly map?: (record: never) => T;
  /** Whether a feature with no user and no scope keeps its back end through a reset. */
  readonly outlivesReset?: boolean;
  /** Whether the server never hears of an `undefined` among the changes of an update. */
  readonly ignoresUndefined?: boolean;
  /** Whether the app may be sending the row's version with each write. */
  readonly maySendVersions?: boolean;
  /** Only if a read may bring sparse records. */
  readonly sparseReaderFor?: SparseReaderFactory<T>;
  /** The field in which a row keeps its `ETag`. */
  readonly etagField?: string;
}
