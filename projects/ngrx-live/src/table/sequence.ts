/** A list cut into short, non-empty arrays, so that a change copies one of them and not the list. */
export type Chunks<R> = readonly (readonly R[])[];

/** True for each item ahead of some point in a sorted list, and false from there on. */
export type IsBefore<R> = (item: R) => boolean;

export const CHUNK = 128;

/** The index of the first item that is not before the point. */
export function bisect<R>(items: readonly R[], isBefore: IsBefore<R>): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (isBefore(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function toChunks<R>(items: readonly R[]): R[][] {
  const chunks: R[][] = [];
  for (let at = 0; at < items.length; at += CHUNK) chunks.push(items.slice(at, at + CHUNK));
  return chunks;
}

/** Edits a sorted list. */
export class Sequence<R> {
  chunks: (readonly R[])[];

  /** Given `owned`, any chunk that is not in it is shared, and is copied before it is changed. */
  constructor(
    chunks: Chunks<R>,
    private readonly owned?: Set<readonly R[]>,
  ) {
    this.chunks = chunks.slice();
  }

  /** The items on each side of a point. */
  around(isBefore: IsBefore<R>): [R | undefined, R | undefined] {
    const index = this.chunkAt(isBefore);
    const chunk = this.chunks[index] ?? [];
    const at = bisect(chunk, isBefore);
    return [at ? chunk[at - 1] : this.chunks[index - 1]?.at(-1), chunk[at]];
  }

  /**
   * Removes the item after a point, or none, and puts `items` there. Returns the removed one.
   * If that item is `known`, it is found by identity, which reads none of the others.
   */
  splice(isBefore: IsBefore<R>, remove: 0 | 1, items: readonly R[] = [], known?: R): R | undefined {
    const { chunks, owned } = this;
    const index = this.chunkAt(isBefore);
    let chunk = (chunks[index] ?? []) as R[];
    const at = known ? chunk.indexOf(known) : bisect(chunk, isBefore);
    const removed = remove ? chunk[at] : undefined;

    if (chunk.length + items.length > 2 * CHUNK) {
      const pieces = toChunks(chunk.slice(0, at).concat(items, chunk.slice(at + remove)));
      this.chunks = chunks.slice(0, index).concat(pieces, chunks.slice(index + 1));
      return removed;
    }

    if (owned && !owned.has(chunk)) owned.add((chunk = chunk.slice()));
    chunks[index] = chunk;
    if (remove === 1 && items.length === 1) chunk[at] = items[0];
    else chunk.splice(at, remove, ...items);

    // Joining thin chunks keeps the outer array short after many removals.
    const next = chunks[index + 1];
    if (!chunk.length) chunks.splice(index, 1);
    else if (next && chunk.length + next.length < CHUNK)
      chunks.splice(index, 2, chunk.concat(next));
    return removed;
  }

  private chunkAt(isBefore: IsBefore<R>): number {
    const index = bisect(this.chunks, (chunk) => isBefore(chunk[chunk.length - 1]));
    return index && index === this.chunks.length ? index - 1 : index;
  }
}
