import type { HttpContext, HttpRequest, HttpResponse } from '@angular/common/http';
import { BackendOptions, Scope, SparseReaderFactory } from '../runtime/entity-backend';
import { RecordReader } from '../runtime/record-reader';
import { EntityId } from '../table/table';

/** The operations that have a URL. */
export type RestOperation =
  | 'list'
  | 'get'
  | 'search'
  | 'create'
  | 'upsert'
  | 'update'
  | 'remove'
  | 'createMany'
  | 'updateMany'
  | 'removeMany';

/**
 * Query parameters. An array repeats its parameter, `null` or `undefined` leaves it out, and
 * `{ price: { min: 1 } }` is `price[min]=1`.
 */
export interface RestParams {
  readonly [name: string]:
    string | number | boolean | null | undefined | readonly (string | number)[] | RestParams;
}

/** How an API searches and pages. */
export interface RestSearchOptions<Query = unknown> {
  /**
   * By `'page'` number (the default), by `'offset'`, by `'cursor'`, by a `'link'` to the next
   * page, or in the `'client'`.
   */
  readonly paging?: 'page' | 'offset' | 'cursor' | 'link' | 'client';
  /**
   * Renames parameters. They are `q` for a text query, the fields of an object query, and `page`,
   * `offset`, `cursor` and `size`.
   */
  readonly names?: Readonly<Record<string, string>>;
  /** Makes the parameters of a query, where renaming is not enough. Paging is added to them. */
  toParams?(query: Query): RestParams;
  /** Makes the parameters for a query's `sort` and `order`, in place of those two. */
  readonly sort?: (field: string, order: 'asc' | 'desc') => RestParams;
  /** The number of the first page. Default: 1. */
  readonly firstPage?: number;
  /** A path in the body, or a function. Default: the `X-Total-Count` header, or else `'total'`. */
  readonly total?: string | ((response: HttpResponse<unknown>) => unknown);
  /**
   * The next cursor or link: a path in the body, or a function. Default: `'nextCursor'`; for a link,
   * the `Link` header or else `'next'`. With numbered pages, it tells whether there is a next one.
   */
  readonly nextCursor?: string | ((response: HttpResponse<unknown>) => unknown);
  /** Whether a numbered page has a next one, or `undefined` for a reply that does not tell. */
  readonly hasMore?: (response: HttpResponse<unknown>) => boolean | undefined;
}

/** What a request is about. What does not apply to it is `null`. */
export interface RestRequestInfo<T> {
  readonly operation: RestOperation;
  /** The name of the command that an update or a delete travels as. */
  readonly command: string | null;
  readonly id: EntityId | null;
  /** The ids of a bulk call, or else `id` alone. */
  readonly ids: readonly EntityId[];
  /** The changes of an update, or the entity of a create or an upsert. */
  readonly changes: Partial<T> | null;
  /** The row as the server last confirmed it. */
  readonly entity: T | null;
  /** Only in a bulk call: the same for each of `ids`. */
  readonly entities?: readonly (T | null)[];
  /** The last `ETag` of a reply for this row alone. A list gives none. */
  readonly etag: string | null;
  /** It is empty for a feature that has none. */
  readonly scope: Scope;
}

/** Fits `withRest` to an API that already exists. */
export interface RestOptions<T, Query = unknown> extends BackendOptions<T> {
  /**
   * A URL for any operation, which may start with a method: `'POST /api/offers/:id/delete'`.
   * `:id` stands for the encoded id, and `:command` for a command's name.
   * A leading `:url` is the feature's URL, and `:ids` are the ids of a bulk call.
   * `upsert` and the bulk calls are used only if they have a URL.
   */
  readonly urls?: Readonly<Partial<Record<RestOperation | 'command', string>>>;
  /** `'PATCH'` (the default) sends the changes, and `'PUT'` the whole entity. */
  readonly updateMethod?: 'PATCH' | 'PUT';
  /** Sent with each request. A function is called for each, and may call `inject()`. */
  readonly headers?: Readonly<Record<string, string>> | (() => Readonly<Record<string, string>>);
  /** Sent with each request. A function is called for each, and may call `inject()`. */
  readonly params?: RestParams | (() => RestParams);
  /** For the app's interceptors. */
  readonly context?: HttpContext;
  /** Sends cookies to another origin. */
  readonly withCredentials?: boolean;
  /** Takes the data out of an envelope: a path such as `'data'` or `'result.items'`, or a function. */
  readonly unwrap?:
    string | RecordReader<unknown, [operation: RestOperation, request?: HttpRequest<unknown>]>;
  /** Internal, for the dialects: which reads have only some fields, and what takes their records. */
  readonly ɵsparse?: {
    isIn(request: HttpRequest<unknown>, response: HttpResponse<unknown>): boolean;
    readonly readerFor: SparseReaderFactory<T>;
  };
  /** The field in which a record has its `ETag`. The header of a write's reply keeps it current. */
  readonly etagField?: string;
  /** Makes an entity of a record from the server. */
  readonly map?: RecordReader<T>;
  /** Makes the body of a write from an entity, or from changes. */
  readonly serialize?: (changes: Partial<T>) => unknown;
  /**
   * Whether the server pages its list. `load()` then follows the pages to the end, by the paging
   * options of `search`. It asks for `size` rows (default 100), at most `maxPages` times (1,000).
   * `false` says that a reply is the whole list, whatever total it holds.
   */
  readonly pagedList?: boolean | { readonly size?: number; readonly maxPages?: number };
  /** Picks the errors for fields out of the body of a refusal. They become the error's `fields`. */
  readonly fieldErrors?:
    | ((body: Readonly<Record<string, unknown>>) => unknown)
    | RecordReader<Readonly<Record<string, readonly string[]>> | null | undefined>;
  /** Has the last word on each request, as it is sent. It may call `inject()`. */
  readonly prepare?: (
    request: HttpRequest<unknown>,
    about: RestRequestInfo<T>,
  ) => HttpRequest<unknown>;
  /** How the API searches and pages. */
  readonly search?: RestSearchOptions<Query>;
}
