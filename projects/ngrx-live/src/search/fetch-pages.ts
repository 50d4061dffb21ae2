import { catchError, concatMap, map, Observable, of } from 'rxjs';
import { equal } from '../adapter/equality';
import { PageSource, ServerPage } from '../reading/page-source';
import { OwnBackend } from '../runtime/entity-backend';
import { isNotFound } from '../runtime/errors';
import { Page } from '../state/models';
import { EntityId, keyOf } from '../table/table';
import { clampPage } from './result-set';
import { SearchReply } from './search-actions';
import { SizedPages } from './sized-pages';

export interface Found<T> extends SearchReply<T> {
  /** Whether the server sent no record at all, valid or not. */
  readonly empty: boolean;
}

/** How often several pages are read, if the total changes between them. */
const MAX_PASSES = 2;

/** Whether a page has other rows once some have come or gone before it. */
export function mayShift<T>({ paging = 'page', followsLinks = false }: OwnBackend<T>): boolean {
  return paging === 'page' || followsLinks;
}

/** Fetches pages of one query. */
export class PageFetcher<T> {
  private readonly sized: SizedPages<T>;
  /** Whether the total changed between two pages. */
  private hasShifted = false;

  constructor(
    private readonly source: PageSource<T>,
    private readonly idOf: (entity: T) => EntityId,
    { isWary = false } = {},
  ) {
    this.sized = new SizedPages(source, isWary);
  }

  private get paging(): 'page' | 'cursor' | 'client' {
    return this.source.client.backend.paging ?? 'page';
  }

  /** Fetches `span` pages from `page` on. `cursor` is the one that leads to `page`, if it is known. */
  span(page: Page | null, span: number, cursor: unknown, pass = 1): Observable<Found<T>> {
    let first$: Observable<Found<T>>;
    this.hasShifted = false;
    if (page && cursor != null && this.source.client.backend.followsLinks) {
      first$ = this.#linkedPage(page, cursor);
    } else if (this.paging === 'cursor') {
      // A page is reached only through the cursor of the one before, so without that, start over.
      first$ = this.page(page && cursor == null ? { ...page, index: 0 } : page, cursor);
    } else {
      first$ = this.page(page).pipe(
        concatMap((found) =>
          found.empty && found.page?.index ? this.#lastPage(found) : of(found),
        ),
      );
    }
    return first$.pipe(
      concatMap((found) => this.#extend(found, span)),
      concatMap((found) =>
        this.hasShifted && pass < MAX_PASSES ? this.span(page, span, cursor, pass + 1) : of(found),
      ),
    );
  }

  page(wanted: Page | null, cursor?: unknown): Observable<Found<T>> {
    const asked = this.paging === 'client' ? null : wanted;
    const reply$ =
      asked && this.paging === 'page' ? this.sized.page(asked) : this.source.ask(asked, cursor);
    return reply$.pipe(map((reply) => this.#interpret(reply, asked)));
  }

  /** After deletes, a link may lead past the end. The last page is then found from the first. */
  #linkedPage(page: Page, link: unknown): Observable<Found<T>> {
    const walk = (index: number, cursor?: unknown): Observable<Found<T>> =>
      this.page({ ...page, index }, cursor).pipe(
        concatMap((found) =>
          found.hasMore && index < page.index ? walk(index + 1, found.nextCursor) : of(found),
        ),
      );
    return this.page(page, link).pipe(
      catchError((error: unknown) => {
        if (isNotFound(error)) return of(null);
        throw error;
      }),
      concatMap((found) => (found && (!found.empty || found.hasMore) ? of(found) : walk(0))),
    );
  }

  #extend(found: Found<T>, span: number): Observable<Found<T>> {
    const { page } = found;
    if (!page || !found.hasMore || found.span >= span) return of(found);
    return this.page({ ...page, index: page.index + found.span }, found.nextCursor).pipe(
      concatMap((next) => {
        const totalsDiffer =
          found.total !== null && next.total !== null && found.total !== next.total;
        this.hasShifted ||= totalsDiffer && mayShift(this.source.client.backend);
        const hasMore = next.hasMore && (totalsDiffer || !this.#repeats(found, next));
        const entities = found.entities.concat(next.entities);
        return this.#extend({ ...next, page, span: found.span + 1, entities, hasMore }, span);
      }),
    );
  }

  /** A server that ignores its paging parameters would be asked for more without end. */
  #repeats(earlier: Found<T>, next: Found<T>): boolean {
    const keys = new Set(earlier.entities.map((entity) => keyOf(this.idOf(entity))));
    const isKnown = (entity: T): boolean => keys.has(keyOf(this.idOf(entity)));
    return (
      next.entities.length > 0 &&
      next.entities.every(isKnown) &&
      equal(next.nextCursor, earlier.nextCursor)
    );
  }

  /** Given an empty page, finds the last one: by the total if there is one, or else by halving. */
  #lastPage(empty: Found<T>, full?: Found<T>): Observable<Found<T>> {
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
    return this.page({ ...page, index }).pipe(
      concatMap((found) => {
        if (found.empty) return this.#lastPage(found, full);
        return found.hasMore ? this.#lastPage(empty, found) : of(found);
      }),
    );
  }

  #interpret(reply: ServerPage, asked: Page | null): Found<T> {
    const { paging, source } = this;
    const { entities } = source.client.entities(reply.records);
    const { total, nextCursor } = reply;
    const count = reply.records.length;
    const end = (asked ? asked.index * asked.size : 0) + count;
    let hasMore =
      reply.hasMore ?? (total === null ? count === asked?.size : end < total && count > 0);
    if (paging === 'cursor') hasMore = nextCursor !== null;
    // A server that was asked for everything may send a first page all the same.
    const page = asked ?? (hasMore && paging !== 'client' ? { index: 0, size: count || 1 } : null);
    const isPastEnd = count === 0 && end > 0;
    return {
      query: source.of.query,
      appended: false,
      entities,
      page,
      span: 1,
      total: total ?? (hasMore || isPastEnd ? null : end),
      hasMore: hasMore && !!page,
      nextCursor,
      empty: count === 0,
    };
  }
}
