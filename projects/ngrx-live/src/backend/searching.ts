import { concatMap, map, Observable, of, tap } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { equal } from '../adapter/equality';
import { cachedPage, DEFAULT_KEY, searchRequest } from '../feature/search-handlers';
import { lookUp, ResultSet, syncOf } from '../feature/sync-state';
import { Runtime } from '../providers/runtime';
import { EntityId, keyOf, mapRows } from '../table/table';
import { Client, Progress } from './client';
import { fetcher, fetchLast, fetchSpan, Found } from './fetch-pages';
import { Listener, when } from './listener';
import { Read, Reader } from './reader';

export function searching<T>(
  runtime: Runtime<T>,
  client: Client<T>,
  reader: Reader<T>,
  verify: (ids: readonly EntityId[]) => void,
): Listener[] {
  const { actions, apiActions, syncActions, config } = runtime;
  const { paging } = client.backend;
  const setOf = (key: string): ResultSet | null => lookUp(runtime.sync().resultSets, key);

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
      const fetch = fetcher(client, query, progress, wait);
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
        fetcher(
          client,
          set.query,
          progress,
        )(next, shown.nextCursor).pipe(map((found) => ({ ...found, appended: true })));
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
