import type { MemoizedSelector } from '@ngrx/store';
import { selector } from '../adapter/selector';
import { Diff } from '../table/diff';
import { Chunks, Sequence, toChunks } from '../table/sequence';
import { Row, sameItems } from '../table/table';
import { chunksOf, EntitySource, selectorOf, smallDiff, SourceData } from './source';

/** Which entities a view shows. Keep the functions pure: a row is judged when it changes. */
export interface ViewOptions<T> {
  /** Keeps the entities for which it is true. */
  readonly where?: (entity: T) => boolean;
  /** The order. Ties, and all rows when there is no comparer, stand in collection order. */
  readonly sortComparer?: (a: T, b: T) => number;
  /** The most entities that `selectAll` gives. */
  readonly limit?: number;
}

/** The selectors of a view. */
export interface EntityView<T, Root = object> {
  /** The matches, sorted and limited. It is the same array until one of them changes. */
  readonly selectAll: MemoizedSelector<Root, T[]>;
  /** The number of matches, whatever the limit. */
  readonly selectTotal: MemoizedSelector<Root, number>;
}

/** The matches of one set of options in one version of a collection. */
class Matches<T> {
  /** The rank of each match, and whether it is in `sorted`. */
  readonly members = new Map<number, boolean>();
  /** Cleared when `sorted` changes. */
  list?: T[];

  private readonly sorted: Sequence<Row<T>>;
  private sortedSize: number;
  /** Under a limit, matches behind this row are counted but not sorted. */
  private readonly cutoff?: Row<T>;

  constructor(
    public chunks: Chunks<Row<T>>,
    readonly options: ViewOptions<T>,
  ) {
    const { where, sortComparer, limit = Infinity } = options;
    if (!(limit >= 0)) throw new Error(`ngrx-live: a view's \`limit\` is ${limit}, not 0 or more.`);
    const rows: Row<T>[] = [];
    let size = 0;
    for (const chunk of chunks) {
      size += chunk.length;
      for (const row of chunk) if (!where || where(row.entity)) rows.push(row);
    }
    if (sortComparer) rows.sort((a, b) => sortComparer(a.entity, b.entity));

    // The reserve grows with the collection, so refilling it costs a constant for each change.
    this.sortedSize = Math.min(rows.length, Math.ceil(limit) + 64 + (size >> 5));
    rows.forEach((row, index) => this.members.set(row.rank, index < this.sortedSize));
    this.cutoff = rows[this.sortedSize];
    this.sorted = new Sequence(toChunks(rows.slice(0, this.sortedSize)));
  }

  /** Returns false if the matches must be found anew. */
  advance({ removed, added }: Diff<T>): boolean {
    const { members, sorted, cutoff } = this;
    const { where, limit = Infinity } = this.options;
    let next = 0;
    for (const row of removed) {
      if (members.get(row.rank)) {
        // An inconsistent comparer leads the search to another row.
        if (sorted.splice((other) => this.precedes(other, row), 1)?.rank !== row.rank) return false;
        this.sortedSize--;
        this.list = undefined;
      }
      // A row that changed in place keeps its entry: a map that is deleted from must be rebuilt.
      while (next < added.length && added[next].rank < row.rank) next++;
      if (added[next]?.rank !== row.rank) members.delete(row.rank);
    }
    for (const row of added) {
      if (where && !where(row.entity)) {
        members.delete(row.rank);
        continue;
      }
      const isSorted = !cutoff || this.precedes(row, cutoff);
      members.set(row.rank, isSorted);
      if (!isSorted) continue;
      sorted.splice((other) => this.precedes(other, row), 0, [row]);
      this.sortedSize++;
      this.list = undefined;
    }
    return this.sortedSize >= Math.min(limit, members.size);
  }

  first(): T[] {
    const list = new Array<T>(
      Math.min(this.sortedSize, Math.floor(this.options.limit ?? Infinity)),
    );
    let at = 0;
    for (const chunk of this.sorted.chunks) {
      for (const row of chunk) {
        if (at === list.length) return list;
        list[at++] = row.entity;
      }
    }
    return list;
  }

  private precedes(a: Row<T>, b: Row<T>): boolean {
    if (a.rank === b.rank && a.entity === b.entity) return false;
    return (this.options.sortComparer?.(a.entity, b.entity) || a.rank - b.rank) < 0;
  }
}

/**
 * A filtered, sorted and limited list that looks only at the rows that changed.
 *
 * `options` may be a selector, or a signal if the view is read with `selectSignal`. The view is
 * computed anew when they give another function or limit.
 *
 * @example
 * const cheapest = createView(offers, { sortComparer: (a, b) => a.ask - b.ask, limit: 10 });
 */
export function createView<T, Root = object>(
  source: EntitySource<T, Root>,
  options: ViewOptions<NoInfer<T>> | ((root: Root) => ViewOptions<NoInfer<T>>) = {},
): EntityView<T, Root> {
  const selectData = selectorOf(source);
  let cache: Matches<T> | undefined;
  let all: T[] = [];

  function matches([data, wanted]: [SourceData<T>, ViewOptions<T>]): Matches<T> {
    const { where, sortComparer, limit } = wanted;
    const chunks = chunksOf(data);
    let known = cache;
    // Until the work is done there is no cache, so a function that throws leaves none half-made.
    cache = undefined;
    if (known) {
      const had = known.options;
      if (had.where !== where || had.sortComparer !== sortComparer || had.limit !== limit) {
        known = undefined;
      } else if (known.chunks !== chunks) {
        const changes = smallDiff(known.chunks, chunks);
        known.chunks = chunks;
        if (!changes || !known.advance(changes)) known = undefined;
      }
    }
    return (cache = known ?? new Matches(chunks, { where, sortComparer, limit }));
  }

  const input = (root: Root): [SourceData<T>, ViewOptions<T>] => [
    selectData(root),
    typeof options === 'function' ? options(root) : options,
  ];
  const release = (): void => {
    cache = undefined;
    all = [];
  };

  return {
    selectAll: selector(
      input,
      (inputs) => {
        const current = matches(inputs);
        if (!current.list) {
          const list = current.first();
          current.list = sameItems(all, list) ? all : list;
        }
        return (all = current.list);
      },
      release,
    ),
    selectTotal: selector(input, (inputs) => matches(inputs).members.size, release),
  };
}
