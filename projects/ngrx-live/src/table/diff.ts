import { Chunks } from './sequence';
import { Row } from './table';

/** A changed or moved row is in both lists. Each list is in collection order. */
export interface Diff<T> {
  readonly removed: readonly Row<T>[];
  readonly added: readonly Row<T>[];
}

/** Weak on both sides, so that it keeps neither version alive. */
const known = new WeakMap<object, WeakMap<object, Diff<unknown>>>();

/** Compares any two versions, once for all the views, indexes and signals that ask. */
export function diff<T>(from: Chunks<Row<T>>, to: Chunks<Row<T>>): Diff<T> {
  let changes = known.get(to)?.get(from) as Diff<T> | undefined;
  if (!changes) known.set(to, new WeakMap([[from, (changes = compare(from, to))]]));
  return changes;
}

/**
 * The chunks and rows that both versions share are skipped unread. Hence `Object.is`: for `===`,
 * V8 reads both objects to check their type, and most of them are not in the processor's cache.
 */
function compare<T>(from: Chunks<Row<T>>, to: Chunks<Row<T>>): Diff<T> {
  const removed: Row<T>[] = [];
  const added: Row<T>[] = [];
  let fromChunk = 0;
  let toChunk = 0;
  let i = 0;
  let j = 0;

  while (fromChunk < from.length || toChunk < to.length) {
    const olds = from[fromChunk];
    const news = to[toChunk];
    if (olds === news && i === j) {
      fromChunk++;
      toChunk++;
      i = j = 0;
      continue;
    }

    if (olds && news) {
      while (i < olds.length && j < news.length) {
        const old = olds[i];
        const row = news[j];
        if (
          Object.is(old, row) ||
          (old.rank === row.rank && old.entity === row.entity && old.id === row.id)
        ) {
          i++;
          j++;
        } else if (old.rank <= row.rank) removed.push(olds[i++]);
        else added.push(news[j++]);
      }
    } else if (olds) removed.push(olds[i++]);
    else added.push(news[j++]);

    if (i === olds?.length) {
      fromChunk++;
      i = 0;
    }
    if (j === news?.length) {
      toChunk++;
      j = 0;
    }
  }
  return { removed, added };
}
