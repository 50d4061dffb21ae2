import type { RestOptions } from 'ngrx-live';
import { isJsonObject } from './json';
import { overlay } from './overlay';
import { filtersOf, Params, signed, textOf } from './query';

/** The options of `jsonServer`. */
export interface JsonServerOptions<T, Query = unknown> extends RestOptions<T, Query> {
  /** `0` for json-server 0.17, whose parameters differ. Default: `1`. */
  readonly version?: 0 | 1;
  /** The fields that a query's text is looked for in. Version 1 cannot search without them. */
  readonly searchFields?: readonly string[];
}

function conditionFor(value: unknown): unknown {
  if (Array.isArray(value)) return { in: value };
  return isJsonObject(value) ? value : { eq: value };
}

/** In `_where` a value keeps its type. As a parameter, the text "7" would be read as a number. */
function whereParams(query: unknown, searchFields: readonly string[]): Params {
  const conditions = filtersOf(query).map(([field, value]) => [field, conditionFor(value)]);
  const text = textOf(query);
  if (text && !searchFields.length) {
    throw new Error('json-server 1 has no text search. Pass `searchFields` to jsonServer().');
  }
  if (text) conditions.push(['or', searchFields.map((field) => ({ [field]: { contains: text } }))]);
  return conditions.length ? { _where: JSON.stringify(Object.fromEntries(conditions)) } : {};
}

/**
 * The options of `withRest` for json-server 1, or with `{ version: 0 }` for 0.17.
 *
 * @example
 * withRest('/tasks', jsonServer({ searchFields: ['title'] }));
 */
export function jsonServer<T, Query = unknown>(
  options: JsonServerOptions<T, Query> = {},
): RestOptions<T, Query> {
  const { version = 1, searchFields = [], ...rest } = options;
  const search: RestOptions<T>['search'] =
    version === 0
      ? {
          names: { page: '_page', size: '_limit' },
          sort: (field, order) => ({ _sort: field, _order: order }),
        }
      : {
          names: { page: '_page', size: '_per_page' },
          toParams: (query) => whereParams(query, searchFields),
          sort: (field, order) => ({ _sort: signed(field, order) }),
          total: 'items',
        };
  // Both give the whole list unless a page is asked for, so a load needs no `pagedList`.
  return overlay({ search, ...(version === 1 && { unwrap: 'data' }) }, rest);
}
