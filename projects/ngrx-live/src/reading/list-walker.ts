import { catchError, concatMap, defer, EMPTY, expand, last, map, Observable, of } from 'rxjs';
import { Records } from '../runtime/client';
import { ListPaging } from '../runtime/entity-backend';
import { errorWith, isNotFound } from '../runtime/errors';
import { Config, messageFor } from '../state/config';
import { LoadProgress } from '../state/models';
import { EntityId, keyOf } from '../table/table';
import { PageSource, ServerPage, tellsOfMore } from './page-source';

/** The entities of a list. One that is partial says nothing of the rows that it lacks. */
export interface List<T> extends Records<T> {
  readonly isPartial?: true;
}

/** One way through the pages, from the first to the last. */
class Pass<T> {
  readonly entities = new Map<string, T>();
  readonly rejectedIds: EntityId[] = [];
  total: number | null = null;
  /** Whether the total changed on the way. */
  hasShifted = false;
  /** Whether a page repeated rows of an earlier one, though the total stayed. */
  hasOverlapped = false;
  isDone = false;

  private index = 0;
  private size: number;
  private cursor: unknown = null;
  private readonly cursors = new Set<string>();
  private requests = 0;
  /** How many rows may have moved up to pages that were read already. */
  private movedUp = 0;
  /** How many records were of no use, and so are not among the entities. */
  private skipped = 0;

  constructor(
    private readonly config: Config<T>,
    private readonly source: PageSource<T>,
    private readonly paging: ListPaging,
  ) {
    this.size = paging.size;
  }

  /** Whether it has fewer rows than the server says there are. */
  get isShort(): boolean {
    return this.total !== null && this.entities.size + this.skipped < this.total;
  }

  /** Whether the first page had no link to a next one, though the total tells of more. */
  get lacksLink(): boolean {
    return !!this.source.client.backend.followsLinks && this.index === 1 && this.isShort;
  }

  /** Whether an error says that a page has gone since the link to it was made. */
  isDeadLink(error: unknown): boolean {
    return !!this.source.client.backend.followsLinks && this.index > 0 && isNotFound(error);
  }

  nextPage(): Observable<unknown> {
    const { index } = this;
    return this.#ask(index).pipe(
      concatMap((page) => {
        const { added, repeated } = this.#take(page);
        this.hasOverlapped ||= repeated > 0 && page.total === this.total;
        this.#noteTotal(page);
        if (this.source.client.backend.paging !== 'cursor') this.#turnPage(page, added);
        else this.#followCursor(page);
        return this.#lookBack(index - 1);
      }),
    );
  }

  #ask(index: number): Observable<ServerPage> {
    const { maxPages } = this.paging;
    if (this.requests++ === maxPages) {
      throw this.#problem(
        `stopped loading its list after ${maxPages} pages. Raise \`pagedList.maxPages\`, or use search.`,
      );
    }
    return this.source.ask({ index, size: this.size }, this.cursor);
  }

  /** Reads earlier pages again, as far back as deletes may have moved unread rows. */
  #lookBack(index: number): Observable<unknown> {
    if (this.movedUp <= 0 || index < 0) {
      this.movedUp = 0;
      return of(null);
    }
    return this.#ask(index).pipe(
      concatMap((page) => {
        this.#take(page);
        this.#noteTotal(page);
        this.movedUp -= this.size;
        return this.#lookBack(index - 1);
      }),
    );
  }

  #noteTotal({ total, records }: ServerPage): void {
    const { total: old } = this;
    this.total = total ?? old;
    // A page that was there has gone, and the 404 does not tell how many rows went with it.
    if (old !== null && total === null && !records.length) {
      this.hasShifted = true;
      this.movedUp += this.size;
    }
    if (old === null || total === null) return;
    const { paging, followsLinks } = this.source.client.backend;
    if (paging === 'cursor') {
      // A cursor keeps its place whatever comes and goes. A link may skip rows after a delete.
      this.hasShifted ||= !!followsLinks && total < old;
      return;
    }
    this.hasShifted ||= total !== old;
    this.movedUp += Math.max(0, old - total);
  }

  /** Returns how many of the page's records are new, and how many came on an earlier page. */
  #take({ records }: ServerPage): { added: number; repeated: number } {
    const { size } = this.entities;
    const { entities, rejectedIds } = this.source.client.entities(records);
    const keys = entities.map((entity) => keyOf(this.config.idOf(entity)));
    const repeated = keys.filter((key) => this.entities.has(key)).length;
    keys.forEach((key, at) => this.entities.set(key, entities[at]));
    this.rejectedIds.push(...rejectedIds);
    this.skipped += records.length - entities.length;
    return { added: this.entities.size - size + records.length - entities.length, repeated };
  }

  #followCursor({ nextCursor }: ServerPage): void {
    const mark = JSON.stringify(nextCursor);
    if (this.cursors.has(mark))
      throw this.#problem('got pages whose links to the next form a loop.');
    this.cursors.add(mark);
    this.cursor = nextCursor;
    this.index++;
    this.isDone = nextCursor === null;
  }

  #turnPage(page: ServerPage, added: number): void {
    const count = page.records.length;
    // The server may have a size of its own, and counts its pages by that.
    if (this.index === 0 && count) this.size = count;
    const isTold = page.hasMore !== null || page.total !== null;
    const hasMore = isTold
      ? tellsOfMore(page, this.index * this.size)
      : count === this.size && added > 0;
    if (isTold && hasMore && count && !added && !this.hasShifted) {
      throw this.#problem('got the same page twice. Name the paging parameters in `search.names`.');
    }
    this.isDone = !hasMore || !count;
    this.index++;
  }

  #problem(text: string): Error {
    return errorWith(messageFor(this.config.name, text), { blamesSetup: true });
  }
}

interface WalkOptions {
  readonly paging: ListPaging;
  readonly onProgress: (progress: LoadProgress) => void;
  /** Is told why the list lacks rows, if the next load would lack them too. */
  readonly onLack: (text: string) => void;
}

/** Reads all pages of the list. If rows shift on the way, it reads them all once more. */
export function walkList<T>(
  config: Config<T>,
  source: PageSource<T>,
  { paging, onProgress, onLack }: WalkOptions,
): Observable<List<T>> {
  const { backend } = source.client;
  const isByCursor = backend.paging === 'cursor';
  const walk = (pass: Pass<T>): Observable<Pass<T>> =>
    pass.nextPage().pipe(
      expand(() => {
        if (pass.isDone) return EMPTY;
        onProgress({ loaded: pass.entities.size, total: pass.total });
        return pass.nextPage();
      }),
      last(),
      map(() => pass),
    );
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
    pass.hasOverlapped && pass.isShort && (!isByCursor || !!backend.followsLinks);

  function judge(first: Pass<T>, second: Pass<T>): List<T> {
    // A total that is too high both times is an estimate, or counts rows that are not shown.
    const isSteady = !second.hasShifted && second.entities.size === first.entities.size;
    if (isMixedUp(second)) {
      const cause = 'its pages overlap. Have the server sort them by a unique field.';
      return partOf(second, isSteady && isMixedUp(first) ? cause : undefined);
    }
    const mayLackRows = isByCursor ? second.hasShifted : second.isShort && !isSteady;
    return mayLackRows ? partOf(second) : listOf(second);
  }

  return defer(() => {
    const first = new Pass(config, source, paging);
    const again = (): Observable<List<T>> =>
      walk(new Pass(config, source, paging)).pipe(map((second) => judge(first, second)));
    return walk(first).pipe(
      catchError((error: unknown) => {
        // A link that is dead the second time too is wrong, and fails the load.
        if (first.isDeadLink(error)) return of(null);
        throw error;
      }),
      concatMap((pass) => {
        if (!pass || pass.hasShifted || (isByCursor ? isMixedUp(pass) : pass.isShort))
          return again();
        const cause =
          'it found no link to a second page. Name it in `search.nextCursor`, or expose the Link header.';
        return of(pass.lacksLink ? partOf(pass, cause) : listOf(pass));
      }),
    );
  });
}
