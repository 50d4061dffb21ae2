import { concatMap, map, Observable, of } from 'rxjs';
import { AskForPage, ServerPage, tellsOfMore } from '../reading/page-source';
import { Page } from '../state/models';

/** Servers cap a page at a round number. A shorter one is more likely a test's, or filtered. */
const SMALLEST_CAP = 10;

/** What a server has shown of the size of its pages. */
interface Sizes {
  /** The size that it uses in place of a larger one. */
  own?: number;
  /** Whether it uses that in place of a smaller one too. */
  isFixed?: boolean;
  /** The largest size that it has kept to. */
  honoured: number;
}

const sizesByClient = new WeakMap<object, Sizes>();

/** Gives a page of the size that was asked for, from a server that may have a size of its own. */
export function sizedPage(
  client: object,
  ask: AskForPage,
  page: Page,
  smallestCap = SMALLEST_CAP,
): Observable<ServerPage> {
  const sizes = sizesByClient.get(client) ?? { honoured: 0 };
  sizesByClient.set(client, sizes);
  const { size } = page;
  const start = page.index * size;
  const end = start + size;

  function learn(first: ServerPage): void {
    const count = first.records.length;
    if (count === size) sizes.honoured = Math.max(sizes.honoured, size);
    else if (count >= smallestCap && tellsOfMore(first, 0)) {
      sizes.own = count;
      sizes.isFixed = count > size;
    }
  }

  /** Whether a later page may be other rows than were asked for. */
  function isSuspect(reply: ServerPage): boolean {
    const { records, total } = reply;
    const count = records.length;
    if (count > size) return count >= SMALLEST_CAP;
    if (!count || size <= Math.max(SMALLEST_CAP, sizes.honoured)) return false;
    if (total !== null && start + count > total) return true;
    return count >= SMALLEST_CAP && (tellsOfMore(reply, start) || count % 5 === 0);
  }

  /** Cuts the page out of the server's own, if they differ. `first` is its first, if at hand. */
  function assemble(first?: ServerPage): Observable<ServerPage> | null {
    const { own, isFixed } = sizes;
    if (!own || size === own || (size < own && !isFixed)) return null;
    const from = (index: number): Observable<ServerPage> =>
      (index === 0 && first ? of(first) : ask({ index, size: own })).pipe(
        concatMap((reply) => {
          const offset = index * own;
          const records = reply.records.slice(Math.max(0, start - offset), end - offset);
          const goesOn = reply.records.length > 0 && tellsOfMore(reply, offset);
          if (!goesOn || offset + own >= end) {
            const hasMore = goesOn || offset + reply.records.length > end;
            return of({ ...reply, records, hasMore });
          }
          return from(index + 1).pipe(
            map((rest) => ({
              ...rest,
              total: reply.total,
              records: [...records, ...rest.records],
            })),
          );
        }),
      );
    return from(Math.floor(start / own));
  }

  function check(reply: ServerPage): Observable<ServerPage> {
    if (reply.records.length === size) learn(reply);
    if (start && !isSuspect(reply)) return of(reply);
    // Only the first page tells a cap from the end of the results.
    return (start ? ask({ ...page, index: 0 }) : of(reply)).pipe(
      concatMap((first) => {
        learn(first);
        return assemble(first) ?? of(reply);
      }),
    );
  }

  return assemble() ?? ask(page).pipe(concatMap(check));
}
