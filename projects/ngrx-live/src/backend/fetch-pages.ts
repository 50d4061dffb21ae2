import { concatMap, map, Observable, of } from 'rxjs';
import { Page } from '../feature/models';
import { clampPage } from '../feature/search-result';
import { Client, Progress } from './client';
import { BackendSearchReply } from './entity-backend';

/** Results from `page` on, over `span` pages. */
export interface Found<T> {
  readonly query: unknown;
  readonly appended: boolean;
  readonly entities: readonly T[];
  readonly page: Page | null;
  readonly span: number;
  readonly total: number | null;
  readonly hasMore: boolean;
  readonly nextCursor: unknown;
  /** Whether the server sent no record at all, valid or not. */
  readonly empty: boolean;
}

type Fetch<T> = (page: Page | null, cursor?: unknown) => Observable<Found<T>>;

/** Fetches `span` pages, one after the other. */
export function fetchSpan<T>(
  fetch: Fetch<T>,
  first$: Observable<Found<T>>,
  span: number,
): Observable<Found<T>> {
  return first$.pipe(
    concatMap((found) => {
      const { page, entities } = found;
      if (!page || !found.hasMore || found.span >= span) return of(found);
      const next$ = fetch({ ...page, index: page.index + found.span }, found.nextCursor).pipe(
        map((next) => ({
          ...next,
          page,
          span: found.span + 1,
          entities: entities.concat(next.entities),
        })),
      );
      return fetchSpan(fetch, next$, span);
    }),
  );
}

/** Given an empty page, finds the last one: by the total if there is one, or else by halving. */
export function fetchLast<T>(
  fetch: Fetch<T>,
  empty: Found<T>,
  full?: Found<T>,
): Observable<Found<T>> {
  const page = empty.page as Page;
  const low = full?.page?.index ?? -1;
  if (page.index <= low + 1) {
    const total = page.index * page.size;
    return of(full ? { ...full, hasMore: false, total: full.total ?? total } : empty);
  }
  const last = empty.total === null ? page.index : clampPage(page, empty.total).index;
  const index = last > low && last < page.index ? last : (low + page.index + 1) >> 1;
  return fetch({ ...page, index }).pipe(
    concatMap((found) => {
      if (found.empty) return fetchLast(fetch, found, full);
      return found.hasMore ? fetchLast(fetch, empty, found) : of(found);
    }),
  );
}

/** Fetches single pages of a query. The first one waits `wait` ms. */
export function fetcher<T>(
  client: Client<T>,
  query: unknown,
  progress: Progress,
  wait?: number,
): Fetch<T> {
  const { paging } = client.backend;
  return (wanted, cursor) => {
    const asked = paging === 'client' ? null : wanted;
    const request = { query, ...(asked && { page: asked }), ...(cursor != null && { cursor }) };
    const reply$ = client.read('search', request, progress, wait);
    wait = 0;
    return reply$.pipe(
      map((value) => {
        const reply = (value ?? {}) as BackendSearchReply<T>;
        const { entities } = client.entities(reply.entities);
        const { total = null, nextCursor = null } = reply;
        const count = reply.entities.length;
        const end = (asked ? asked.index * asked.size : 0) + count;
        let hasMore = total === null ? count === asked?.size : end < total && count > 0;
        if (paging === 'cursor') hasMore = nextCursor !== null;
        // A server that was asked for everything may send a first page all the same.
        const page =
          asked ?? (hasMore && paging !== 'client' ? { index: 0, size: count || 1 } : null);
        const counted = hasMore || (!count && end) ? null : end;
        return {
          query,
          appended: false,
          entities,
          page,
          span: 1,
          total: total ?? counted,
          hasMore: hasMore && !!page,
          nextCursor,
          empty: !count,
        };
      }),
    );
  };
}
