import { concatMap, map, Observable, of, tap } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { equal } from '../adapter/equality';
import { Page } from '../feature/models';
import { cachedPage, DEFAULT_KEY, searchRequest } from '../feature/search-handlers';
import { clampPage } from '../feature/search-result';
import { lookUp, ResultSet, syncOf } from '../feature/sync-state';
import { Runtime } from '../providers/runtime';
import { EntityId, keyOf, mapRows } from '../table/table';
import { Client, Progress } from './client';
import { BackendSearchReply } from './entity-backend';
import { Listener, when } from './listener';
import { Read, Reader } from './reader';

/** Results from `page` on, over `span` pages. */
interface Found<T> {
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
function fetchSpan<T>(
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
function fetchLast<T>(fetch: Fetch<T>, empty: Found<T>, full?: Found<T>): Observable<Found<T>> {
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

export function searching<T>(
  runtime: Runtime<T>,
  client: Client<T>,
  reader: Reader<T>,
  verify: (ids: readonly EntityId[]) => void,
): Listener[] {
  const { actions, apiActions, syncActions, config } = runtime;
  const { paging } = client.backend;
  const setOf = (key: string): ResultSet | null => lookUp(runtime.sync().resultSets, key);

  function fetcher(query: unknown, progress: Progress, wait?: number): Fetch<T> {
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

  const read = (
    key: string,
    find: (progress: Progress) => Observable<Found<T>>,
    then?: (found: Found<T>) => void,
  ): Read => ({
    request: searchRequest(key),
    what: 'search',
    started: (quiet) => syncActions.searchStarted({ key, quiet }),
    ask: (progress) =>
      find(progress).pipe(
        tap(then),
        map(({ empty, ...found }) => apiActions.searchSucceeded({ key, ...found })),
      ),
    failed: (error) => apiActions.searchFailed({ key, error }),
  });

  /** Finds what a result set is to show. */
  function finder(
    key: string,
    { query, page, span }: Pick<ResultSet, 'query' | 'page' | 'span'>,
    wait?: number,
  ): (progress: Progress) => Observable<Found<T>> {
    let cursor: unknown;
    if (paging === 'cursor' && page?.index) {
      const before = cachedPage(setOf(key), query, { ...page, index: page.index - 1 });
      cursor = before?.span === 1 ? before.nextCursor : null;
    }
    return (progress) => {
      const fetch = fetcher(query, progress, wait);
      // A page is reached only through the cursor of the one before, so without that, start over.
      const start = paging === 'cursor' && page && cursor == null ? { ...page, index: 0 } : page;
      const first$ = fetch(start, cursor).pipe(
        concatMap((found) =>
          found.empty && found.page?.index && paging !== 'cursor'
            ? fetchLast(fetch, found)
            : of(found),
        ),
      );
      return fetchSpan(fetch, first$, span);
    };
  }

  return [
    when(actions.search, ({ key = DEFAULT_KEY, debounce = config.search.debounce }) => {
      const set = setOf(key);
      if (set?.status !== 'loading') return;
      const before = lookUp(syncOf(runtime.before).resultSets, key);
      const isNew = !equal(set.query, before ? before.query : config.search.defaultQuery);
      reader.start(read(key, finder(key, set, isNew ? debounce : 0)));
    }),

    when(actions.searchMore, ({ key = DEFAULT_KEY }) => {
      const set = setOf(key);
      const shown = set && cachedPage(set, set.query, set.page);
      const job = reader.jobs.get(searchRequest(key));
      if (!set || !shown?.page || !shown.hasMore || job?.awaited) return;
      // While the pages on show are being repaired, they are all asked for.
      if (job) return reader.start(read(key, finder(key, { ...set, span: set.span + 1 })));
      const next = { ...shown.page, index: shown.page.index + shown.span };
      const more = (progress: Progress): Observable<Found<T>> =>
        fetcher(set.query, progress)(next, shown.nextCursor).pipe(
          map((found) => ({ ...found, appended: true })),
        );
      reader.start(read(key, more));
    }),

    when(actions.refreshSearch, ({ key = DEFAULT_KEY }) => {
      const set = setOf(key);
      if (set) reader.start(read(key, finder(key, set)));
    }),

    when(actions.clearSearch, ({ key = DEFAULT_KEY }) => reader.cancel(searchRequest(key))),

    when(actions.resync, () =>
      mapRows(tableOf(runtime.sync().resultSets), ({ id, entity: set }) => {
        // A row that has left the results may have been deleted, or may only have moved.
        const verifyLeavers = ({ entities }: Found<T>): void => {
          const stayers = new Set(entities.map((entity) => keyOf(config.idOf(entity))));
          const shown = set.showing ? set.pages[0].ids : [];
          verify(shown.filter((row) => !stayers.has(keyOf(row)) && lookUp(runtime.state, row)));
        };
        reader.repair(read(keyOf(id), finder(keyOf(id), set), verifyLeavers));
      }),
    ),
  ];
}
