import { EntityId, keyOf } from '../table/table';

export interface EarlyPatch {
  readonly id: EntityId;
  readonly changes: object;
  /** The slice's clock as it came. */
  readonly stamp: number;
  /** Whether earlier patches of its row were let go. */
  readonly followsGap?: boolean;
}

/** Past this, reading the row again is cheaper than keeping them. */
const MAX_FOR_A_ROW = 16;

/** A `map` or a schema needs a row's record for a patch. These wait for one that is on its way. */
export class EarlyPatches {
  readonly #rows = new Map<string, EarlyPatch[]>();

  /** The number of rows. */
  get size(): number {
    return this.#rows.size;
  }

  add(patch: EarlyPatch): void {
    const key = keyOf(patch.id);
    const earlier = this.#rows.get(key) ?? [];
    const isFull = earlier.length === MAX_FOR_A_ROW;
    this.#rows.set(key, isFull ? [{ ...patch, followsGap: true }] : [...earlier, patch]);
  }

  /** The latest patch of each row. */
  *latest(): Iterable<EarlyPatch> {
    for (const patches of this.#rows.values()) yield patches[patches.length - 1];
  }

  /** Takes a row's patches out, oldest first. */
  take(id: EntityId): readonly EarlyPatch[] {
    if (!this.size) return [];
    const patches = this.#rows.get(keyOf(id)) ?? [];
    this.#rows.delete(keyOf(id));
    return patches;
  }

  clear(): void {
    this.#rows.clear();
  }
}
