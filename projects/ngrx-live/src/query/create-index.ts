import type { MemoizedSelector } from '@ngrx/store';
import { selector } from '../adapter/selector';
import { Chunks, Sequence } from '../table/sequence';
import { Row, sameItems } from '../table/table';
import { chunksOf, EntitySource, selectorOf, smallDiff, SourceData } from './source';
import { WeakCache } from './weak-cache';

/** What an index files entities under. Keys compare as text, as ids do. */
export type IndexKey = string | number | boolean;

/** The selectors of an index. The same key gives the same selector; `null` matches nothing. */
export interface EntityIndex<T, Root = object> {
  /** The first entity under a key, in collection order, or `null`. */
  readonly selectFirst: (key: IndexKey | null | undefined) => MemoizedSelector<Root, T | null>;
  /** The entities under a key, in collection order. */
  readonly selectAll: (key: IndexKey | null | undefined) => MemoizedSelector<Root, T[]>;
  /** The number of entities under a key. */
  readonly selectCount: (key: IndexKey | null | undefined) => MemoizedSelector<Root, number>;
}

interface Bucket<T> {
  readonly rows: Sequence<Row<T>>;
  size: number;
  /** Cleared when the rows change. */
  list?: T[];
}

type Buckets<T> = Map<string, Bucket<T>>;

const NONE: never[] = [];

/**
 * Looks entities up by a property, and looks only at the rows that changed to stay current.
 * `keyOf` must be pure. It may give several keys, or none with `null`.
 *
 * @example
 * const ordersByCustomer = createIndex(orders, (order) => order.customerId);
 * store.select(ordersByCustomer.selectAll(47));
 */
export function createIndex<T, Root = object>(
  source: EntitySource<T, Root>,
  keyOf: (entity: NoInfer<T>) => IndexKey | readonly IndexKey[] | null | undefined,
): EntityIndex<T, Root> {
  const selectData = selectorOf(source);
  let cache: { readonly chunks: Chunks<Row<T>>; readonly buckets: Buckets<T> } | undefined;

  function keysOf(row: Row<T>): Iterable<string> {
    const keys = keyOf(row.entity);
    if (Array.isArray(keys)) return new Set(keys.filter((key) => key != null).map(String));
    return keys == null ? NONE : [String(keys)];
  }

  function file(buckets: Buckets<T>, row: Row<T>): void {
    for (const key of keysOf(row)) {
      let bucket = buckets.get(key);
      if (!bucket) buckets.set(key, (bucket = { rows: new Sequence([]), size: 0 }));
      bucket.rows.splice((other) => other.rank < row.rank, 0, [row]);
      bucket.size++;
      bucket.list = undefined;
    }
  }

  function unfile(buckets: Buckets<T>, row: Row<T>): boolean {
    for (const key of keysOf(row)) {
      const bucket = buckets.get(key);
      if (bucket?.rows.splice((other) => other.rank < row.rank, 1)?.rank !== row.rank) return false;
      bucket.list = undefined;
      if (!--bucket.size) buckets.delete(key);
    }
    return true;
  }

  function bucketsOf(data: SourceData<T>): Buckets<T> {
    const chunks = chunksOf(data);
    const known = cache;
    if (known?.chunks === chunks) return known.buckets;
    // Until the work is done there is no cache, so a `keyOf` that throws leaves none half-made.
    cache = undefined;
    const changes = known && smallDiff(known.chunks, chunks);
    const advanced = known && changes?.removed.every((row) => unfile(known.buckets, row));
    const buckets: Buckets<T> = advanced ? known.buckets : new Map();
    for (const rows of advanced && changes ? [changes.added] : chunks) {
      for (const row of rows) file(buckets, row);
    }
    cache = { chunks, buckets };
    return buckets;
  }

  function byKey<R>(
    createReader: () => (bucket?: Bucket<T>) => R,
  ): (key: IndexKey | null | undefined) => MemoizedSelector<Root, R> {
    const selectors = new WeakCache<MemoizedSelector<Root, R>>();
    return (key) =>
      selectors.obtain(key == null ? '' : `=${key}`, () => {
        const read = createReader();
        return selector(
          selectData,
          (data) => read(key == null ? undefined : bucketsOf(data).get(String(key))),
          () => (cache = undefined),
        );
      });
  }

  return {
    selectFirst: byKey<T | null>(() => (bucket) => bucket?.rows.chunks[0][0].entity ?? null),
    selectCount: byKey(() => (bucket) => bucket?.size ?? 0),
    selectAll: byKey(() => {
      // Kept here and not in the bucket, so that it outlives a rebuild of the index.
      let last: T[] = NONE;
      return (bucket) => {
        if (!bucket) return (last = NONE);
        if (!bucket.list) {
          const list = bucket.rows.chunks.flat().map((row) => row.entity);
          bucket.list = sameItems(last, list) ? last : list;
        }
        return (last = bucket.list);
      };
    }),
  };
}
