import { concatMap, identity, map, Observable, of } from 'rxjs';
import { IdOf } from '../adapter/operations';
import { mayShift, pageSource } from '../reading/page-source';
import { FetchedPage, hasNextPage, Pass, walkPages } from '../reading/page-walker';
import { Client, Progress } from '../runtime/client';
import { nullIfNotFound } from '../runtime/errors';
import { Page } from '../state/models';
import { CachedPage } from '../state/sync-state';
import { clampPage } from './result-set';
import { SearchReply } from './search-actions';
import { sizedPage } from './sized-pages';

export interface FetchOptions {
  readonly query: unknown;
  /** How long the first request waits, in ms. */
  readonly wait?: number;
  /** The fewest rows of a short page that are taken for the server's cap. */
  readonly smallestCap?: number;
}

export interface PageFetcher<T> {
  /** Fetches `span` pages from `page` on. `cursor` is the one that leads to `page`, if it is known. */
  fetchSpan(page: Page | null, span: number, cursor: unknown): Observable<SearchReply<T>>;
  /** Fetches the page that follows those on show. Emits `null` if it does not fit on to them. */
  fetchNext(page: Page, shown: CachedPage): Observable<SearchReply<T> | null>;
}

const isEmpty = ({ records }: FetchedPage): boolean => !records.length;

/** Fetches pages of one query. */
export function pageFetcher<T>(
  client: Client<T>,
  idOf: IdOf<T>,
  progress: Progress,
  options: FetchOptions,
): PageFetcher<T> {
  const { paging = 'page', followsLinks } = client.backend;
  const ask = pageSource(client, 'search', progress, options);

  function fetch(wanted: Page | null, cursor?: unknown): Observable<FetchedPage> {
    const asked = paging === 'client' ? null : wanted;
    const reply$ =
      asked && paging === 'page'
        ? sizedPage(client, ask, asked, options.smallestCap)
        : ask(asked, cursor);
    return reply$.pipe(
      map((reply) => {
        const count = reply.records.length;
        const end = (asked ? asked.index * asked.size : 0) + count;
        const hasMore = hasNextPage(reply, asked, paging === 'cursor');
        // A server that was asked for everything may send a first page all the same.
        const page =
          asked ?? (hasMore && paging !== 'client' ? { index: 0, size: count || 1 } : null);
        const isPastEnd = count === 0 && end > 0;
        const total = reply.total ?? (hasMore || isPastEnd ? null : end);
        return { ...reply, page, total, hasMore: hasMore && !!page };
      }),
    );
  }

  /** After deletes, a link may lead past the last page. */
  const fetchUnlessGone = (page: Page, cursor: unknown): Observable<FetchedPage | null> =>
    fetch(page, cursor).pipe(followsLinks ? nullIfNotFound() : identity);

  /** Fetches a page, or the last one if it lies past the end. */
  function fetchFirst(page: Page | null, cursor: unknown): Observable<FetchedPage> {
    if (paging !== 'cursor') {
      return fetch(page).pipe(
        concatMap((first) => (isEmpty(first) && first.page?.index ? fetchLast(first) : of(first))),
      );
    }
    // A page is reached only through the cursor of the one before, so without that, start over.
    const start = page && { ...page, index: 0 };
    if (cursor == null) return fetch(start);
    if (!page || !followsLinks) return fetch(page, cursor);
    return fetchUnlessGone(page, cursor).pipe(
      concatMap((first) =>
        first && (!isEmpty(first) || first.hasMore)
          ? of(first)
          : walkPages(fetch(start), fetch, page.index + 1),
      ),
    );
  }

  /** Given an empty page, finds the last one: by the total if there is one, or else by halving. */
  function fetchLast(empty: FetchedPage, full?: FetchedPage): Observable<FetchedPage> {
    const page = empty.page as Page;
    const low = full?.page?.index ?? -1;
    if (page.index <= low + 1) {
      const total = page.index * page.size;
      return of(full ? { ...full, hasMore: false, total: full.total ?? total } : empty);
    }
    const total = empty.total ?? full?.total ?? null;
    const byTotal = total === null ? page.index : clampPage(page, total).index;
    const halfway = Math.floor((low + page.index + 1) / 2);
    const index = byTotal > low && byTotal < page.index ? byTotal : halfway;
    return fetch({ ...page, index }).pipe(
      concatMap((next) => {
        if (isEmpty(next)) return fetchLast(next, full);
        return next.hasMore ? fetchLast(empty, next) : of(next);
      }),
    );
  }

  function replyOf(pass: Pass<T>, last: FetchedPage, appended: boolean): SearchReply<T> {
    const { span } = pass;
    const { page, total, hasMore, nextCursor } = last;
    return {
      query: options.query,
      appended,
      entities: [...pass.entities.values()],
      page: page && { ...page, index: page.index + 1 - span },
      span,
      total,
      hasMore,
      nextCursor,
    };
  }

  /** If the total changes between the pages, they are read once more. */
  function fetchSpan(
    page: Page | null,
    span: number,
    cursor: unknown,
    isRetry = false,
  ): Observable<SearchReply<T>> {
    const pass = new Pass(client, idOf);
    const take = map((next: FetchedPage) => {
      pass.take(next);
      // A server that ignores its paging parameters would be asked for more without end.
      return pass.isRepeat && pass.isLoop ? { ...next, hasMore: false } : next;
    });
    const first$ = fetchFirst(page, cursor).pipe(take);
    return walkPages(first$, (next, nextCursor) => fetch(next, nextCursor).pipe(take), span).pipe(
      concatMap((last) =>
        pass.hasShifted && !isRetry
          ? fetchSpan(page, span, cursor, true)
          : of(replyOf(pass, last, false)),
      ),
    );
  }

  function fetchNext(page: Page, shown: CachedPage): Observable<SearchReply<T> | null> {
    return fetchUnlessGone(page, shown.nextCursor).pipe(
      map((next) => {
        if (!next) return null;
        const pass = new Pass(client, idOf, shown);
        pass.take(next);
        const isGone = isEmpty(next) && shown.total !== null;
        const fits = !isGone && !pass.hasShifted && !pass.hasOverlapped;
        return fits || !mayShift(client.backend) ? replyOf(pass, next, true) : null;
      }),
    );
  }

  return { fetchSpan, fetchNext };
}
