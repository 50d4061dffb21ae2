import { catchError, concatMap, defer, map, Observable, of } from 'rxjs';
import { devOnly, withAdvice } from '../adapter/advice';
import { Client, Progress, Records } from '../runtime/client';
import { ListPaging } from '../runtime/entity-backend';
import { errorWith, isNotFound } from '../runtime/errors';
import { Config, messageFor } from '../state/config';
import { LoadProgress, Page } from '../state/models';
import { AskForPage, pageSource } from './page-source';
import { FetchedPage, hasNextPage, Pass, walkPages } from './page-walker';

/** The entities of a list. One that is partial says nothing of the rows that it lacks. */
export interface List<T> extends Records<T> {
  readonly isPartial?: true;
}

interface PagedListOptions {
  readonly paging: ListPaging;
  readonly onProgress: (progress: LoadProgress) => void;
  /** Is told why the list lacks rows, if the next load would lack them too. */
  readonly onLack: (text: string) => void;
}

/** Reads all pages of the list. If rows shift on the way, it reads them all once more. */
export function readPagedList<T>(
  { name, idOf }: Config<T>,
  client: Client<T>,
  progress: Progress,
  { paging: { size, maxPages }, onProgress, onLack }: PagedListOptions,
): Observable<List<T>> {
  const { paging, followsLinks = false } = client.backend;
  const isByCursor = paging === 'cursor';
  const source = pageSource(client, 'listPage', progress);
  const problem = (cause: string, advice?: string): Error =>
    errorWith(messageFor(name, withAdvice(cause, advice)), { blamesSetup: true });

  function walk(pass: Pass<T>): Observable<unknown> {
    let requests = 0;
    const ask: AskForPage = (page, cursor) => {
      if (requests++ < maxPages) return source(page, isByCursor ? cursor : null);
      throw problem(
        `stopped loading its list after ${maxPages} pages.`,
        devOnly('Raise `pagedList.maxPages`, or use search.'),
      );
    };

    /** Reads the pages before this one again, as far back as deletes may have moved unread rows. */
    function lookBack({ index, size }: Page): Observable<unknown> {
      if (isByCursor || !index || !pass.movedUp) return of(null);
      const previous = { index: index - 1, size };
      return ask(previous).pipe(
        concatMap((reply) => {
          pass.take(reply, size, true);
          pass.movedUp = previous.index ? Math.max(0, pass.movedUp - size) : 0;
          return lookBack(previous);
        }),
      );
    }

    function fetch(asked: Page, cursor?: unknown): Observable<FetchedPage> {
      if (asked.index) onProgress({ loaded: pass.entities.size, total: pass.total });
      return ask(asked, cursor).pipe(
        concatMap((reply) => {
          const count = reply.records.length;
          // The server may have a size of its own, and counts its pages by that.
          const page = !isByCursor && !asked.index && count ? { index: 0, size: count } : asked;
          pass.take(reply, page.size);
          let hasMore = hasNextPage(reply, page, isByCursor) && (isByCursor || count > 0);
          if (isByCursor) {
            if (pass.isLoop) throw problem('got pages whose links to the next form a loop.');
          } else if (hasMore && pass.isRepeat) {
            // A server that says nothing of pages may send all rows each time.
            hasMore = reply.hasMore !== null || reply.total !== null;
            if (hasMore && !pass.hasShifted) {
              throw problem(
                'got the same page twice.',
                devOnly('Name the paging parameters in `search.names`.'),
              );
            }
          }
          return lookBack(page).pipe(map(() => ({ ...reply, page, hasMore })));
        }),
      );
    }

    return walkPages(fetch({ index: 0, size }), fetch);
  }

  const listOf = ({ entities, rejectedIds }: Pass<T>): List<T> => ({
    entities: [...entities.values()],
    rejectedIds,
  });
  const partOf = (pass: Pass<T>, cause?: string): List<T> => {
    if (cause) onLack(`got ${pass.entities.size} of ${pass.total} rows of its list, as ${cause}`);
    return { ...listOf(pass), isPartial: true };
  };
  // Rows that came twice have taken the place of others. A cursor skips none for them.
  const isMixedUp = (pass: Pass<T>): boolean =>
    pass.hasOverlapped && pass.isShort && (!isByCursor || followsLinks);

  function judge(first: Pass<T>, second: Pass<T>): List<T> {
    // A link may skip rows after a delete, but not after an insert.
    const hasShifted = isByCursor ? second.movedUp > 0 : second.hasShifted;
    // A total that is too high both times is an estimate, or counts rows that are not shown.
    const isSteady = !hasShifted && second.entities.size === first.entities.size;
    if (isMixedUp(second)) {
      const cause = withAdvice(
        'its pages overlap.',
        devOnly('Have the server sort them by a unique field.'),
      );
      return partOf(second, isSteady && isMixedUp(first) ? cause : undefined);
    }
    const mayLackRows = isByCursor ? hasShifted : second.isShort && !isSteady;
    return mayLackRows ? partOf(second) : listOf(second);
  }

  return defer(() => {
    const first = new Pass(client, idOf);
    const second = new Pass(client, idOf);
    return walk(first).pipe(
      map(() =>
        isByCursor ? first.movedUp > 0 || isMixedUp(first) : first.hasShifted || first.isShort,
      ),
      catchError((error: unknown) => {
        // The page has gone since the link was made. One that is dead the second time too is wrong.
        if (followsLinks && first.span && isNotFound(error)) return of(true);
        throw error;
      }),
      concatMap((mayLackRows) => {
        if (mayLackRows) return walk(second).pipe(map(() => judge(first, second)));
        const lacksLink = followsLinks && first.span === 1 && first.isShort;
        const cause = withAdvice(
          'it found no link to a second page.',
          devOnly('Name it in `search.nextCursor`, or expose the Link header.'),
        );
        return of(lacksLink ? partOf(first, cause) : listOf(first));
      }),
    );
  });
}
