import { Diff } from '../table/diff';
import { Chunks, Sequence, toChunks } from '../table/sequence';
import { Row } from '../table/table';
import { sortFirst } from './sort-first';
import { smallDiff } from './source';

/** Which entities a view shows. Keep the functions pure: a row is judged when it changes. */
export interface ViewOptions<T> {
  /** Keeps the entities for which it is true. */
  readonly where?: (entity: T) => boolean;
  /** The order. Ties, and all rows when there is no comparer, stand in collection order. */
  readonly sortComparer?: (a: T, b: T) => number;
  /** The most entities that `selectAll` gives. */
  readonly limit?: number;
}

const MIN_RESERVE = 64;
const ROWS_PER_RESERVE = 32;

let lastVersion = 0;

/**
 * How many matches past the limit are kept sorted, to take the place of those that leave. The
 * reserve grows with the collection, so refilling it costs a constant for each change.
 */
function reserveFor(collectionSize: number): number {
  return MIN_RESERVE + Math.floor(collectionSize / ROWS_PER_RESERVE);
}

type Place = 'sorted' | 'counted';

/** Which rows match. Filing them waits for a small change, as a large one would undo the work. */
class Members<T> {
  #rows: readonly Row<T>[];
  #sorted: readonly Row<T>[];
  #byRank?: Map<number, Place>;

  /** `rows` has at least the matches that are not in `sorted`. */
  constructor(rows: readonly Row<T>[], sorted: readonly Row<T>[]) {
    this.#rows = rows;
    this.#sorted = sorted;
  }

  places(): Map<number, Place> {
    if (this.#byRank) return this.#byRank;
    const byRank = new Map<number, Place>();
    for (const { rank } of this.#rows) byRank.set(rank, 'counted');
    for (const { rank } of this.#sorted) byRank.set(rank, 'sorted');
    this.#rows = [];
    this.#sorted = [];
    this.#byRank = byRank;
    return byRank;
  }
}

/** The matches of one set of options in one version of a collection. */
export class Matches<T> {
  /** The number of matches, whatever the limit. */
  total: number;
  /** Another value whenever `sorted` has changed. */
  version = ++lastVersion;

  #chunks: Chunks<Row<T>>;
  readonly #options: ViewOptions<T>;
  readonly #sorted: Sequence<Row<T>>;
  #sortedSize: number;
  /** Under a limit, matches behind this row are counted but not sorted. */
  readonly #cutoff?: Row<T>;
  /** Absent if every row of the collection is in `sorted`, now and after any change. */
  readonly #members?: Members<T>;

  constructor(chunks: Chunks<Row<T>>, options: ViewOptions<T>) {
    this.#chunks = chunks;
    this.#options = options;
    const { where, sortComparer, limit = Infinity } = options;
    if (!(limit >= 0)) throw new Error(`ngrx-live: a view's \`limit\` is ${limit}, not 0 or more.`);
    const rows: Row<T>[] = [];
    let size = 0;
    for (const chunk of chunks) {
      size += chunk.length;
      for (const row of chunk) {
        if (!where || where(row.entity)) rows.push(row);
      }
    }

    this.#sortedSize = Math.min(rows.length, Math.ceil(limit) + reserveFor(size));
    this.total = rows.length;
    // One more row, for the cutoff.
    const first = sortComparer
      ? sortFirst(rows, this.#sortedSize + 1, (a, b) => sortComparer(a.entity, b.entity))
      : rows;
    const sorted = first.slice(0, this.#sortedSize);
    this.#cutoff = first[this.#sortedSize];
    if (where || this.#cutoff) this.#members = new Members(this.#cutoff ? rows : [], sorted);
    this.#sorted = new Sequence(toChunks(sorted));
  }

  hasOptions({ where, sortComparer, limit }: ViewOptions<T>): boolean {
    const own = this.#options;
    return own.where === where && own.sortComparer === sortComparer && own.limit === limit;
  }

  /** Moves on to another version. Returns false if the matches must be found anew. */
  advanceTo(chunks: Chunks<Row<T>>): boolean {
    if (chunks === this.#chunks) return true;
    const changes = smallDiff(this.#chunks, chunks);
    this.#chunks = chunks;
    return changes !== null && this.#apply(changes);
  }

  #apply({ removed, added }: Diff<T>): boolean {
    const places = this.#members?.places();
    let next = 0;
    for (const row of removed) {
      const place = places ? places.get(row.rank) : 'sorted';
      if (!place) continue;
      if (place === 'sorted' && !this.#removeSorted(row)) return false;
      this.total--;
      // A row that changed in place keeps its entry: a map that is deleted from must be rebuilt.
      while (next < added.length && added[next].rank < row.rank) next++;
      if (added[next]?.rank !== row.rank) places?.delete(row.rank);
    }

    const { where, limit = Infinity } = this.#options;
    for (const row of added) {
      if (where && !where(row.entity)) {
        places?.delete(row.rank);
        continue;
      }
      const place = !this.#cutoff || this.#precedes(row, this.#cutoff) ? 'sorted' : 'counted';
      if (place === 'sorted') this.#insertSorted(row);
      places?.set(row.rank, place);
      this.total++;
    }
    return this.#sortedSize >= Math.min(limit, this.total);
  }

  /** Returns false if the search led to another row, as an inconsistent comparer makes it do. */
  #removeSorted(row: Row<T>): boolean {
    const found = this.#sorted.remove((other) => this.#precedes(other, row));
    this.#sortedSize--;
    this.version = ++lastVersion;
    return found?.rank === row.rank;
  }

  #insertSorted(row: Row<T>): void {
    this.#sorted.insert((other) => this.#precedes(other, row), [row]);
    this.#sortedSize++;
    this.version = ++lastVersion;
  }

  /** The entities from `start` up to `end`, or up to the limit. It reads no other row. */
  slice(start: number, end: number): T[] {
    const last = Math.min(end, this.#sortedSize, Math.floor(this.#options.limit ?? Infinity));
    const list = new Array<T>(Math.max(0, last - start));
    let filled = 0;
    let at = start;
    for (const chunk of this.#sorted.chunks) {
      if (filled === list.length) break;
      while (at < chunk.length && filled < list.length) list[filled++] = chunk[at++].entity;
      at -= chunk.length;
    }
    return list;
  }

  #precedes(a: Row<T>, b: Row<T>): boolean {
    if (a.rank === b.rank && a.entity === b.entity) return false;
    return (this.#options.sortComparer?.(a.entity, b.entity) || a.rank - b.rank) < 0;
  }
}
