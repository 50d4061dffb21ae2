import { EMPTY, expand, last, Observable } from 'rxjs';
import { IdOf } from '../adapter/operations';
import { Client } from '../runtime/client';
import { Page } from '../state/models';
import { CachedPage } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { mayShift, ServerPage } from './page-source';

/** A reply, with its place among the pages. */
export interface FetchedPage extends ServerPage {
  /** `null` if the reply holds everything. */
  readonly page: Page | null;
  readonly hasMore: boolean;
}

/** Whether a page follows the reply for `page`. If the server does not say, a full one has a next. */
export function hasNextPage(reply: ServerPage, page: Page | null, isByCursor: boolean): boolean {
  const { records, total, hasMore, nextCursor } = reply;
  if (isByCursor) return nextCursor !== null;
  const count = records.length;
  const end = (page ? page.index * page.size : 0) + count;
  return hasMore ?? (total === null ? count === page?.size : count > 0 && end < total);
}

/** Goes on from a first page to the end, or until it has had `span` pages. Emits the last one. */
export function walkPages(
  first$: Observable<FetchedPage>,
  fetch: (page: Page, cursor: unknown) => Observable<FetchedPage>,
  span = Infinity,
): Observable<FetchedPage> {
  return first$.pipe(
    expand(({ page, hasMore, nextCursor }, step) =>
      page && hasMore && step + 1 < span
        ? fetch({ ...page, index: page.index + 1 }, nextCursor)
        : EMPTY,
    ),
    last(),
  );
}

/** Collects the rows of one walk through the pages, and notes where the pages do not fit together. */
export class Pass<T> {
  readonly entities = new Map<string, T>();
  readonly rejectedIds: EntityId[] = [];
  /** How many pages it has taken. */
  span = 0;
  total: number | null;
  /** Whether the total changed on the way, on a server whose pages then have other rows. */
  hasShifted = false;
  /** How many rows may have moved up to pages that were read already. */
  movedUp = 0;
  /** Whether a page repeated rows of an earlier one, though the total stayed. */
  hasOverlapped = false;
  /** Whether the last page did nothing but that. */
  isRepeat = false;
  /** Whether the last page had the cursor of an earlier one. */
  isLoop = false;

  readonly #client: Client<T>;
  readonly #idOf: IdOf<T>;
  readonly #keys: Set<string>;
  readonly #cursors = new Set<string>();
  /** How many records were of no use, and so are not among the entities. */
  #skipped = 0;

  /** It goes on from `earlier`, if there are such pages. */
  constructor(client: Client<T>, idOf: IdOf<T>, earlier?: CachedPage) {
    this.#client = client;
    this.#idOf = idOf;
    this.#keys = new Set(earlier?.ids.map(keyOf));
    this.total = earlier?.total ?? null;
  }

  /** Whether it has fewer rows than the server says there are. */
  get isShort(): boolean {
    return this.entities.size + this.#skipped < (this.total ?? 0);
  }

  /** If the page has gone, `size` rows count as lost. One that `isReread` is meant to repeat rows. */
  take(reply: ServerPage, size = 0, isReread = false): void {
    const { entities, rejectedIds } = this.#client.entities(reply.records);
    const keys = entities.map((entity) => keyOf(this.#idOf(entity)));
    const lost = this.#rowsLostBefore(reply, size);
    const repeated = lost || isReread ? 0 : keys.filter((key) => this.#keys.has(key)).length;
    const cursor = JSON.stringify(reply.nextCursor);
    this.hasShifted ||= lost !== 0;
    this.movedUp += Math.max(0, lost);
    this.hasOverlapped ||= repeated > 0;
    this.isRepeat = repeated > 0 && repeated === keys.length;
    this.isLoop = this.#cursors.has(cursor);

    keys.forEach((key, at) => {
      this.#keys.add(key);
      this.entities.set(key, entities[at]);
    });
    this.#cursors.add(cursor);
    this.#skipped += reply.records.length - keys.length;
    this.rejectedIds.push(...rejectedIds);
    this.total = reply.total ?? this.total;
    this.span++;
  }

  /** Negative if rows have come. A cursor keeps its place whatever comes and goes. */
  #rowsLostBefore({ total, records }: ServerPage, size: number): number {
    if (this.total === null || !mayShift(this.#client.backend)) return 0;
    if (total !== null) return this.total - total;
    // A page that was there has gone, and the 404 does not tell how many rows went with it.
    return records.length ? 0 : size;
  }
}
