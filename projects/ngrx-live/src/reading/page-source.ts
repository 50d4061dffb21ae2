import { catchError, map, Observable, of, throwError } from 'rxjs';
import { Client, Progress } from '../runtime/client';
import { BackendSearchReply, OwnBackend } from '../runtime/entity-backend';
import { isNotFound } from '../runtime/errors';
import { Page } from '../state/models';

/** One reply of a server that pages. Its records are not parsed yet. */
export interface ServerPage {
  readonly records: readonly unknown[];
  readonly total: number | null;
  /** `null` if the server does not say. */
  readonly hasMore: boolean | null;
  readonly nextCursor: unknown;
}

/** Asks for one page. Without `page`, it asks for everything. */
export type AskForPage = (page: Page | null, cursor?: unknown) => Observable<ServerPage>;

const PAST_THE_END: ServerPage = { records: [], total: null, hasMore: false, nextCursor: null };

/** Whether a page has other rows once some have come or gone before it. */
export function mayShift<T>({ paging = 'page', followsLinks = false }: OwnBackend<T>): boolean {
  return paging === 'page' || followsLinks;
}

/** Whether the server says that rows follow a reply, which starts at row `start`. */
export function tellsOfMore({ records, total, hasMore }: ServerPage, start: number): boolean {
  return hasMore ?? (total !== null && start + records.length < total);
}

/** Asks for single pages of the list, or of one query. The first request waits `wait` ms. */
export function pageSource<T>(
  client: Client<T>,
  operation: 'search' | 'listPage',
  progress: Progress,
  { query, wait = 0 }: { query?: unknown; wait?: number } = {},
): AskForPage {
  return (page, cursor) => {
    const request = { query, ...(page && { page }), ...(cursor != null && { cursor }) };
    const reply$ = client.read(operation, request, progress, wait);
    wait = 0;
    // Some servers have no page past the last one.
    const mayBePastEnd = !!page?.index && cursor == null;
    return reply$.pipe(
      map((reply) => {
        const { entities, total, hasMore, nextCursor } = (reply ?? {}) as BackendSearchReply<T>;
        return {
          records: client.arrayOf(entities),
          total: total ?? null,
          hasMore: hasMore ?? null,
          nextCursor: nextCursor ?? null,
        };
      }),
      catchError((error) =>
        mayBePastEnd && isNotFound(error) ? of(PAST_THE_END) : throwError(() => error),
      ),
    );
  };
}
