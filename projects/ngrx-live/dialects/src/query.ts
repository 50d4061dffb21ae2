import type { RestOptions } from 'ngrx-live';
import { at, entriesOf } from './json';

export type Params = ReturnType<
  NonNullable<NonNullable<RestOptions<unknown>['search']>['toParams']>
>;

/** A field of a query, and the value that it asks for. */
export type Filter = readonly [field: string, value: unknown];

/** An empty input of a form asks for nothing. */
export function isBlank(value: unknown): boolean {
  return value == null || value === '' || (Array.isArray(value) && !value.length);
}

/** The text that a query searches for, or `''`. */
export function textOf(query: unknown): string {
  return `${(typeof query === 'string' ? query : at(query, 'q')) ?? ''}`;
}

export function filtersOf(query: unknown): Filter[] {
  return entriesOf(query).filter(([field, value]) => field !== 'q' && !isBlank(value));
}

/** The parameters for a query whose filters are one each. Its text stays `q`, for `names`. */
export function paramsOf(query: unknown, toParam: (filter: Filter) => Filter): Params {
  return { ...Object.fromEntries(filtersOf(query).map(toParam)), q: textOf(query) } as Params;
}

export function paramsIn(url: string): URLSearchParams {
  return new URLSearchParams(/\?(.*)/.exec(url)?.[1]);
}

/** `name` or `-name`. */
export function signed(field: string, order: 'asc' | 'desc'): string {
  return order === 'desc' ? `-${field}` : field;
}
