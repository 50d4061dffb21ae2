import type { HttpResponse } from '@angular/common/http';
import { isObject } from '../adapter/equality';
import { BackendSearchReply, BackendSearchRequest } from '../runtime/entity-backend';
import { valueAt } from './envelope';
import { nextInHeader } from './links';
import { RestParams, RestSearchOptions } from './rest-options';

// How each paging style looks over HTTP: the parameters that ask for a page, and what a reply says
// of the next one.

const PAGING_PARAMS = ['page', 'offset', 'cursor', 'size'];

/** Where well-known servers tell that a list goes on. */
const USUAL_TOTALS = [
  'count',
  'totalElements',
  'page.totalElements',
  'items',
  'meta.total',
  '@odata.count',
];
const USUAL_LINKS = ['next', 'nextCursor', 'links.next', '_links.next', '@odata.nextLink'];

type Source = NonNullable<RestSearchOptions['total']>;

function positionParams(
  { paging, firstPage = 1 }: RestSearchOptions,
  { page, cursor }: BackendSearchRequest,
): object {
  if (paging === 'link') return {};
  if (!page || paging === 'cursor') return { cursor };
  if (paging === 'offset') return { offset: page.index * page.size };
  return { page: page.index + firstPage };
}

/** With a sort format, `sort` and `order` leave the query. */
function splitSort(
  { sort: format }: RestSearchOptions,
  query: unknown,
): { rest: unknown; sorting: RestParams } {
  if (!format || !isObject(query)) return { rest: query, sorting: {} };
  const { sort, order, ...rest } = query;
  return { rest, sorting: sort ? format(`${sort}`, order === 'desc' ? 'desc' : 'asc') : {} };
}

/** A page of the list has no query. */
function filtersOf({ toParams }: RestSearchOptions, query: unknown): object {
  if (query === undefined) return {};
  return toParams?.(query) ?? (isObject(query) ? query : { q: query });
}

export function searchParams(
  options: RestSearchOptions,
  request: BackendSearchRequest,
): RestParams {
  const { names = {} } = options;
  const nameOf = (key: string): string => (Object.hasOwn(names, key) ? names[key] : key);
  const { rest, sorting } = splitSort(options, request.query);
  const position = { ...positionParams(options, request), size: request.page?.size };
  const entries = [
    // A filter may well be called `size`. Renaming the paging parameter then makes room for it.
    ...Object.entries(filtersOf(options, rest)).map(([key, value]) => [
      PAGING_PARAMS.includes(key) ? key : nameOf(key),
      value,
    ]),
    ...Object.entries(sorting),
    ...Object.entries(position).map(([key, value]) => [nameOf(key), value]),
  ];
  return Object.fromEntries(entries.filter(([, value]) => value !== '' && value != null));
}

function pick(response: HttpResponse<unknown>, from: Source): unknown {
  return typeof from === 'string' ? valueAt(response.body, from) : from(response);
}

function totalIn(
  { total: source }: RestSearchOptions,
  response: HttpResponse<unknown>,
): number | null {
  const { headers } = response;
  const header = source ? null : headers.get('X-Total-Count');
  const range = source ? null : headers.get('Content-Range')?.split('/')[1];
  const total = parseInt(`${header ?? pick(response, source ?? 'total') ?? range}`);
  return total >= 0 ? total : null;
}

function nextIn(
  { nextCursor, paging }: RestSearchOptions,
  response: HttpResponse<unknown>,
): unknown {
  if (nextCursor || paging !== 'link') return pick(response, nextCursor ?? 'nextCursor');
  return nextInHeader(response.headers.get('Link')) ?? pick(response, 'next');
}

const isGiven = (next: unknown): boolean => next != null && next !== '' && next !== false;

/** The total and the next page, as far as a reply tells them. */
export function pagingIn(
  options: RestSearchOptions,
  response: HttpResponse<unknown>,
): Omit<BackendSearchReply<unknown>, 'entities'> {
  const total = totalIn(options, response);
  const next = nextIn(options, response);
  const isNumbered = ['page', 'offset', undefined].includes(options.paging);
  const hasMore = isNumbered && options.nextCursor ? isGiven(next) : options.hasMore?.(response);
  return {
    ...(total !== null && { total }),
    ...(isGiven(next) && { nextCursor: next }),
    ...(hasMore !== undefined && { hasMore }),
  };
}

/** Whether the reply for a whole list says that it is only a page. The app may not know of that. */
export function signsOfPaging(
  options: RestSearchOptions,
  response: HttpResponse<unknown>,
): { total: number | null; hasNext: boolean } {
  // A function was written for the replies to searches, and may fail for this one.
  const read = (from: Source): unknown => {
    try {
      return pick(response, from);
    } catch {
      return undefined;
    }
  };
  const totals = [() => totalIn(options, response), ...USUAL_TOTALS].map(read);
  const links = [options.nextCursor ?? 'nextCursor', ...USUAL_LINKS].map(read);
  return {
    total: totals.find((total) => typeof total === 'number') ?? null,
    hasNext: [...links, nextInHeader(response.headers.get('Link'))].some(isGiven),
  };
}
