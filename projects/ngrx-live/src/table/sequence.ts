/** A list cut into short, non-empty arrays, so that a change copies one of them and not the list. */
export type Chunks<R> = readonly (readonly R[])[];

/** True for each item ahead of some point in a sorted list, and false from there on. */
export type IsBefore<R> = (item: R) => boolean;

/** The usual length of a chunk. One is cut up when it grows past twice this. */
export const CHUNK = 128;

/** The index of the first item that is not before the point. */
export function bisect<R>(items: readonly R[], isBefore: IsBefore<R>): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBefore(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function toChunks<R>(items: readonly R[], length = CHUNK): R[][] {
  const chunks: R[][] = [];
  for (let at = 0; at < items.length; at += length) chunks.push(items.slice(at, at + length));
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
    const index = this.#chunkAt(isBefore);
    const chunk = this.chunks[index] ?? [];
    const at = bisect(chunk, isBefore);
    return [at ? chunk[at - 1] : this.chunks[index - 1]?.at(-1), chunk[at]];
  }

  /** Puts `items` at a point. */
  insert(isBefore: IsBefore<R>, items: readonly R[]): void {
    this.#splice(isBefore, 0, items);
  }

  /** Removes the item after a point, and returns it. */
  remove(isBefore: IsBefore<R>): R | undefined {
    return this.#splice(isBefore, 1, []);
  }

  /**
   * Replaces `old`, the item after a point. It is sought by identity, which reads no other item, and
   * first in the chunk that `guess` names.
   */
  replace(isBefore: IsBefore<R>, old: R, item: R, guess: number): void {
    let index = guess;
    let at = this.chunks[index]?.indexOf(old) ?? -1;
    if (at < 0) {
      index = this.#chunkAt(isBefore);
      at = this.chunks[index].indexOf(old);
    }
    this.#own(index)[at] = item;
  }

  #splice(isBefore: IsBefore<R>, remove: 0 | 1, items: readonly R[]): R | undefined {
    const { chunks } = this;
    const index = this.#chunkAt(isBefore);
    const chunk = chunks[index] ?? [];
    const at = bisect(chunk, isBefore);
    const removed = remove ? chunk[at] : undefined;

    if (chunk.length + items.length > 2 * CHUNK) {
      const pieces = toChunks(chunk.slice(0, at).concat(items, chunk.slice(at + remove)));
      this.chunks = chunks.slice(0, index).concat(pieces, chunks.slice(index + 1));
      return removed;
    }

    const edited = this.#own(index);
    edited.splice(at, remove, ...items);

    // Joining thin chunks keeps the outer array short after many removals.
    const next = chunks[index + 1];
    if (!edited.length) {
      chunks.splice(index, 1);
    } else if (next && edited.length + next.length < CHUNK) {
      chunks.splice(index, 2, edited.concat(next));
    }
    return removed;
  }

  /** A chunk that may be changed. If it is shared, it is copied first. */
  #own(index: number): R[] {
    const { chunks, owned } = this;
    chunks[index] ??= [];
    if (owned && !owned.has(chunks[index])) {
      chunks[index] = chunks[index].slice();
      owned.add(chunks[index]);
    }
    return chunks[index] as R[];
  }

  /** The chunk that holds the item after a point. Past the end, the last chunk. */
  #chunkAt(isBefore: IsBefore<R>): number {
    const index = bisect(this.chunks, (chunk) => isBefore(chunk[chunk.length - 1]));
    return index && index === this.chunks.length ? index - 1 : index;
  }
}
