import type { HttpContext, HttpResponse } from '@angular/common/http';
import { BackendOptions } from './entity-backend';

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

/** Query parameters. An array repeats its parameter, and `null` or `undefined` leaves it out. */
export type RestParams = Readonly<
  Record<string, string | number | boolean | null | undefined | readonly (string | number)[]>
>;

/** How an API searches and pages. */
export interface RestSearchOptions {
  /** By `'page'` number (the default), by `'offset'`, by `'cursor'`, or in the `'client'`. */
  readonly paging?: 'page' | 'offset' | 'cursor' | 'client';
  /**
   * Renames parameters. They are `q` for a text query, the fields of an object query, and `page`,
   * `offset`, `cursor` and `size`.
   */
  readonly names?: Readonly<Record<string, string>>;
  /** Makes the parameters of a query, where renaming is not enough. Paging is added to them. */
  toParams?(query: unknown): RestParams;
  /** The number of the first page. Default: 1. */
  readonly firstPage?: number;
  /** A path in the body, or a function. Default: the `X-Total-Count` header, or else `'total'`. */
  readonly total?: string | ((response: HttpResponse<unknown>) => unknown);
  /** A path in the body, or a function. Default: `'nextCursor'`. */
  readonly nextCursor?: string | ((response: HttpResponse<unknown>) => unknown);
}

/** Fits `withRest` to an API that already exists. */
export interface RestOptions<T> extends BackendOptions {
  /**
   * A URL for any operation, which may start with a method: `'POST /api/offers/:id/delete'`.
   * `:id` stands for the encoded id. `upsert` and the bulk calls are used only if they have a URL.
   */
  readonly urls?: Readonly<Partial<Record<RestOperation, string>>>;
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
  readonly unwrap?: string | ((body: never, operation: RestOperation) => unknown);
  /** Makes an entity of a record from the server. */
  readonly map?: (record: never) => T;
  /** Makes the body of a write from an entity, or from changes. */
  readonly serialize?: (changes: Partial<T>) => unknown;
  /** How the API searches and pages. */
  readonly search?: RestSearchOptions;
}
