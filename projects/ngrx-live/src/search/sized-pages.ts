import { concatMap, map, Observable, of } from 'rxjs';
import { PageSource, ServerPage, tellsOfMore } from '../reading/page-source';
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

/** Gives pages of the size that was asked for, from a server that may have a size of its own. */
export class SizedPages<T> {
  private readonly sizes: Sizes;

  /** `isWary` takes any short page for a cap, however small. */
  constructor(
    private readonly source: PageSource<T>,
    private readonly isWary: boolean,
  ) {
    this.sizes = sizesByClient.get(source.client) ?? { honoured: 0 };
    sizesByClient.set(source.client, this.sizes);
  }

  page(page: Page): Observable<ServerPage> {
    const own = this.#ownSizeFor(page);
    if (own) return this.#assemble(page, own);
    return this.source.ask(page).pipe(
      concatMap((reply) => {
        if (reply.records.length === page.size) this.#learn(page.size, reply);
        if (page.index === 0) return this.#judgeByFirst(page, reply, reply);
        if (!this.#isSuspect(page, reply)) return of(reply);
        // Only the first page tells a cap from the end of the results.
        return this.source
          .ask({ ...page, index: 0 })
          .pipe(concatMap((first) => this.#judgeByFirst(page, reply, first)));
      }),
    );
  }

  #ownSizeFor({ size }: Page): number | undefined {
    const { own, isFixed } = this.sizes;
    return own && (size > own || (isFixed && size !== own)) ? own : undefined;
  }

  #judgeByFirst(page: Page, reply: ServerPage, first: ServerPage): Observable<ServerPage> {
    this.#learn(page.size, first);
    const own = this.#ownSizeFor(page);
    return own ? this.#assemble(page, own, first) : of(reply);
  }

  #learn(size: number, first: ServerPage): void {
    const { sizes } = this;
    const count = first.records.length;
    if (count === size) sizes.honoured = Math.max(sizes.honoured, size);
    else if (count >= (this.isWary ? 1 : SMALLEST_CAP) && tellsOfMore(first, 0)) {
      Object.assign(sizes, { own: count, isFixed: count > size });
    }
  }

  /** Whether a later page may be other rows than were asked for. */
  #isSuspect({ index, size }: Page, reply: ServerPage): boolean {
    const { records, total } = reply;
    const count = records.length;
    if (count > size) return count >= SMALLEST_CAP;
    if (!count || size <= Math.max(SMALLEST_CAP, this.sizes.honoured)) return false;
    const start = index * size;
    if (total !== null && start + count > total) return true;
    return count >= SMALLEST_CAP && (tellsOfMore(reply, start) || count % 5 === 0);
  }

  /** Cuts a page out of the server's pages. `first` is its first one, if that is at hand. */
  #assemble(page: Page, own: number, first?: ServerPage): Observable<ServerPage> {
    const start = page.index * page.size;
    const end = start + page.size;
    const from = (index: number): Observable<ServerPage> =>
      (index === 0 && first ? of(first) : this.source.ask({ index, size: own })).pipe(
        concatMap((reply) => {
          const offset = index * own;
          const records = reply.records.slice(Math.max(0, start - offset), end - offset);
          const goesOn = reply.records.length > 0 && tellsOfMore(reply, offset);
          if (!goesOn || offset + own >= end) {
            return of({
              ...reply,
              records,
              hasMore: goesOn || offset + reply.records.length > end,
            });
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
}
