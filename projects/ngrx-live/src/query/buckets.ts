import { beforeRank } from '../table/rank';
import { Chunks, Sequence } from '../table/sequence';
import { Row } from '../table/table';
import { smallDiff } from './source';

/** The rows under one key of an index, in collection order. */
export interface Bucket<T> {
  readonly rows: Sequence<Row<T>>;
  size: number;
  /** Cleared when the rows change. */
  list?: T[];
}

/** The rows of one version of a collection, filed by key. */
export class Buckets<T> {
  #chunks: Chunks<Row<T>>;
  readonly #keysOf: (entity: T) => Iterable<string>;
  readonly #byKey = new Map<string, Bucket<T>>();

  constructor(chunks: Chunks<Row<T>>, keysOf: (entity: T) => Iterable<string>) {
    this.#chunks = chunks;
    this.#keysOf = keysOf;
    for (const chunk of chunks) {
      for (const row of chunk) this.#file(row);
    }
  }

  get(key: string): Bucket<T> | undefined {
    return this.#byKey.get(key);
  }

  /** Moves on to another version. Returns false if the rows must be filed anew. */
  advanceTo(chunks: Chunks<Row<T>>): boolean {
    if (chunks === this.#chunks) return true;
    const changes = smallDiff(this.#chunks, chunks);
    if (!changes) return false;
    for (const row of changes.removed) {
      if (!this.#unfile(row)) return false;
    }
    for (const row of changes.added) this.#file(row);
    this.#chunks = chunks;
    return true;
  }

  #file(row: Row<T>): void {
    for (const key of this.#keysOf(row.entity)) {
      let bucket = this.#byKey.get(key);
      if (!bucket) {
        bucket = { rows: new Sequence([]), size: 0 };
        this.#byKey.set(key, bucket);
      }
      bucket.rows.insert(beforeRank(row.rank), [row]);
      bucket.size++;
      bucket.list = undefined;
    }
  }

  /** Returns false if the row is not where its keys say, as when they have changed since. */
  #unfile(row: Row<T>): boolean {
    for (const key of this.#keysOf(row.entity)) {
      const bucket = this.#byKey.get(key);
      if (!bucket) return false;
      const removed = bucket.rows.remove(beforeRank(row.rank));
      if (removed?.rank !== row.rank) return false;
      bucket.size--;
      bucket.list = undefined;
      if (bucket.size === 0) this.#byKey.delete(key);
    }
    return true;
  }
}
