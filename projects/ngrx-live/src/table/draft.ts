import { IsBefore, Sequence } from './sequence';
import { emptyTable, EntityId, keyOf, mapRows, Row, rowAt, Table } from './table';

export type Compare<T> = (a: T, b: T) => number;

/** A row that this draft made, and may change. Until it is placed, `rank` orders it among ties. */
interface LooseRow<T> {
  id: EntityId;
  entity: T;
  rank: number;
}

/** Ranks of placed rows are far smaller, so this tells a loose row without a second lookup. */
const LOOSE = 2 ** 52;

const beforeRank =
  (rank: number): IsBefore<{ rank: number }> =>
  (row) =>
    row.rank < rank;

/**
 * The next version of a table, in the making. The version that it starts from never changes.
 * Its members are `#private` because a minifier can shorten those, and every app ships this class.
 */
export class Draft<T> {
  size: number;

  readonly #compare?: Compare<T> | false;
  #slots: Map<string, number> | null;
  #books: (Row<T> | undefined)[][][];
  /** Books and pages that are also here belong to earlier versions. */
  #shared: Table<T>['books'];
  #sequence?: Sequence<Row<T>>;
  #nextRank: number;
  #reordered = false;
  #loose: LooseRow<T>[] = [];
  /** The turn of each row of a sorted batch that has its place, if any row stayed where it was. */
  #stayed?: Map<string, number>;
  /** The latest lookup. An edit asks for the same id several times over. */
  #lastId?: EntityId;
  #lastSize?: number;
  #lastSlot?: number;

  constructor(
    readonly base: Table<T>,
    compare?: Compare<T> | false,
  ) {
    this.#compare = compare;
    this.#slots = base.slots;
    this.#books = this.#shared = base.books as (Row<T> | undefined)[][][];
    this.size = base.size;
    this.#nextRank = base.nextRank;
  }

  get(id: EntityId): T | undefined {
    return this.#row(id)?.entity;
  }

  /**
   * Adds or replaces a row. Unsorted, a new row goes last. Sorted, a new or moved row goes ahead
   * of the rows that it ties with, and `turn` orders it among the ties of its own batch.
   */
  put(id: EntityId, entity: T, turn = this.#loose.length): void {
    const row = this.#row(id);
    if (row && row.rank > LOOSE / 2) {
      (row as LooseRow<T>).entity = entity;
      return;
    }
    if (row && (row.entity === entity || !this.#moves(row.entity, entity))) {
      if (this.#compare) (this.#stayed ??= new Map()).set(keyOf(id), LOOSE + turn);
      // A row that the base lacks is this draft's own. After compacting, that cannot be told.
      if (this.#shared.length && row !== rowAt(this.#shared, this.#lastSlot)) {
        (row as LooseRow<T>).entity = entity;
      } else if (row.entity !== entity) this.#replace(row, row.id, entity);
      return;
    }
    if (row) this.remove(id);
    const loose = { id: row ? row.id : id, entity, rank: LOOSE + turn };
    this.#write(id, loose);
    this.#loose.push(loose);
    this.size++;
  }

  /** Gives a row another id, in its place. A row that had that id is gone. */
  rename(from: EntityId, to: EntityId): void {
    this.remove(to);
    const row = this.#row(from);
    if (!row) return;
    this.#write(from, undefined);
    this.#reordered = true;
    if (row.rank > LOOSE / 2) this.#write(((row as LooseRow<T>).id = to), row);
    else this.#replace(row, to, row.entity);
  }

  remove(id: EntityId): void {
    const row = this.#row(id);
    if (!row) return;
    this.#write(id, undefined);
    if (row.rank < LOOSE / 2) this.#rows().splice(beforeRank(row.rank), 1);
    this.#reordered = true;
    this.size--;
  }

  /** Where a row stands, for `restore`. */
  rankOf(id: EntityId): number | undefined {
    if ((this.#row(id)?.rank ?? 0) > LOOSE / 2) this.#placeLoose();
    return this.#row(id)?.rank;
  }

  /** Puts a row back at the rank that it had, as far as the sort order allows. */
  restore(id: EntityId, entity: T, rank: number): void {
    const current = this.#row(id);
    if (current && !this.#moves(current.entity, entity)) return this.put(id, entity);
    this.remove(id);
    const row = { id, entity, rank };
    const [previous, next] = this.#rows().around(
      (other) => ((this.#compare && this.#compare(other.entity, entity)) || other.rank - rank) < 0,
    );
    this.#write(id, row);
    this.size++;
    if ((previous && previous.rank >= rank) || (next && next.rank <= rank)) {
      this.#insert([row], previous, next);
    } else {
      this.#rows().splice(beforeRank(rank), 0, [row]);
      this.#nextRank = Math.max(this.#nextRank, rank + 1);
      this.#reordered = true;
    }
  }

  /** The new version, or the old one if nothing changed. The draft is spent. */
  commit(): Table<T> {
    this.#placeLoose();
    const { base, size } = this;
    if (!this.#sequence) return base;
    if (!size) return emptyTable(this.#nextRank);
    const order = this.#reordered ? { earlier: base.order.ids ?? base.order.earlier } : base.order;
    return {
      slots: this.#slots,
      books: this.#books,
      chunks: this.#sequence.chunks,
      size,
      nextRank: this.#nextRank,
      order,
      dictionary: undefined,
    };
  }

  #slotOf(id: EntityId): number | undefined {
    const slots = this.#slots;
    // Other drafts add to the same map, so an answer holds only while its size is the same.
    if (id !== this.#lastId || slots?.size !== this.#lastSize) {
      this.#lastId = id;
      this.#lastSize = slots?.size;
      this.#lastSlot = slots?.get(keyOf(id));
    }
    return this.#lastSlot;
  }

  #row(id: EntityId): Row<T> | undefined {
    return rowAt(this.#books, this.#slotOf(id));
  }

  #moves(old: T, entity: T): boolean {
    const compare = this.#compare;
    if (!compare) return false;
    // A comparer such as `a.name > b.name ? 1 : -1` never says "equal", not even of one entity.
    const order = compare(old, entity);
    return !!order && order !== compare(entity, old);
  }

  #rows(): Sequence<Row<T>> {
    return (this.#sequence ??= new Sequence(this.base.chunks, new Set()));
  }

  #replace(old: Row<T>, id: EntityId, entity: T): void {
    const row = { id, entity, rank: old.rank };
    this.#write(id, row);
    this.#rows().splice(beforeRank(old.rank), 1, [row], old);
  }

  #write(id: EntityId, row: Row<T> | undefined): void {
    if (this.#books === this.#shared) this.#open();
    const slots = (this.#slots ??= new Map<string, number>());
    let slot = this.#slotOf(id);
    if (slot === undefined) slots.set(keyOf(id), (slot = slots.size));

    const sharedBook = this.#shared[slot >> 12];
    const pageIndex = (slot >> 6) & 63;
    let book = this.#books[slot >> 12];
    if (!book || book === sharedBook) book = this.#books[slot >> 12] = book?.slice() ?? [];
    let page = book[pageIndex];
    if (!page || page === sharedBook?.[pageIndex]) {
      page = book[pageIndex] = page?.slice() ?? new Array(64);
    }
    page[slot & 63] = row;
  }

  /**
   * Slots are never reused, so a table whose slots are mostly dead moves to new ones. Doing that
   * before the first write also bounds the map of a state that many stores start from.
   */
  #open(): void {
    if ((this.#slots?.size ?? 0) <= 2 * this.size + 64) {
      this.#books = this.#books.slice();
      return;
    }
    this.#slots = null;
    this.#shared = [];
    this.#books = [];
    mapRows(this.base, (row) => this.#write(row.id, row));
  }

  #placeLoose(): void {
    if (!this.#loose.length) return;
    const compare = this.#compare;
    const stayed = this.#stayed;
    const loose = this.#reordered
      ? this.#loose.filter((row) => this.#row(row.id) === row)
      : this.#loose;
    this.#loose = [];
    if (!compare) {
      if (loose.length) this.#insert(loose, this.#rows().chunks.at(-1)?.at(-1));
      return;
    }

    loose.sort((a, b) => a.rank - b.rank).sort((a, b) => compare(a.entity, b.entity));
    // Like @ngrx/entity, a batch keeps its own order among ties, rows that stayed included.
    const follows = (row: Row<T>, other: Row<T>): boolean => {
      const order = compare(row.entity, other.entity);
      return order > 0 || (!order && (stayed?.get(keyOf(other.id)) ?? Infinity) < row.rank);
    };
    for (let start = 0, end = 0; start < loose.length; start = end) {
      const first = loose[end++];
      let [previous, next] = this.#rows().around((row) => compare(first.entity, row.entity) > 0);
      while (next && follows(first, next)) [previous, next] = this.#after(next);
      while (end < loose.length && !(next && follows(loose[end], next))) end++;
      const run = loose.slice(start, end);
      if (stayed) for (const row of run) stayed.set(keyOf(row.id), row.rank);
      this.#insert(run, previous, next);
    }
  }

  #after({ rank }: Row<T>): [Row<T> | undefined, Row<T> | undefined] {
    return this.#rows().around((row) => row.rank <= rank);
  }

  /** Ranks a run of rows between two neighbours, and moves neighbours aside if there is no room. */
  #insert(run: LooseRow<T>[], previous?: Row<T>, next?: Row<T>): void {
    const rows = this.#rows();
    const takeOut = (row: Row<T>): LooseRow<T> => {
      const copy = { id: row.id, entity: row.entity, rank: row.rank };
      rows.splice(beforeRank(row.rank), 1);
      this.#write(row.id, copy);
      return copy;
    };

    let step = 1;
    while (previous && next) {
      step = (next.rank - previous.rank) / (run.length + 1);
      // Asking more room of a longer run spreads a crowded spot out for many inserts to come.
      if (step > (Math.abs(next.rank) + 1) * run.length * 2 ** -44) break;
      step = 1;
      const left: LooseRow<T>[] = [];
      const right: LooseRow<T>[] = [];
      while (previous && next && left.length < run.length) {
        left.push(takeOut(previous));
        right.push(takeOut(next));
        [previous, next] = this.#after(previous);
      }
      run = left.reverse().concat(run, right);
    }

    const start = !next ? this.#nextRank : previous ? previous.rank + step : next.rank - run.length;
    run.forEach((row, index) => (row.rank = start + index * step));
    if (!next) this.#nextRank += run.length;
    rows.splice(beforeRank(start), 0, run);
    this.#reordered = true;
  }
}
