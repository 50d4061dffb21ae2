import { confirmedIn, syncOf } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { Binding } from './binding';

interface Kept<V> {
  readonly value: V;
  /** The slice's clock as it came. */
  readonly stamp: number;
  readonly time: number;
}

/** How long a record is kept for a row that is not in the collection, in ms. It may be on its way. */
const GRACE = 60_000;

const MIN_SWEEP = 1000;

/** Each row's record as the server last sent it. A `map` or a schema needs that for a patch. */
export class Originals<T, V> {
  readonly #binding: Binding<T>;
  readonly #kept = new Map<string, Kept<V>>();
  #sweepAt = MIN_SWEEP;

  constructor(binding: Binding<T>) {
    this.#binding = binding;
  }

  get isEmpty(): boolean {
    return !this.#kept.size;
  }

  get(id: EntityId): V | undefined {
    return this.#kept.get(keyOf(id))?.value;
  }

  /** Whether the record has come since the slice's clock stood at `stamp`. */
  hasSince(id: EntityId, stamp: number): boolean {
    return (this.#kept.get(keyOf(id))?.stamp ?? -1) >= stamp;
  }

  set(id: EntityId, value: V): void {
    const stamp = syncOf(this.#binding.state).clock;
    this.#kept.set(keyOf(id), { value, stamp, time: Date.now() });
    if (this.#kept.size > this.#sweepAt) this.#sweep();
  }

  #sweep(): void {
    const { state } = this.#binding;
    const oldest = Date.now() - GRACE;
    for (const [key, { time }] of this.#kept) {
      if (time < oldest && !confirmedIn(state, key)) this.#kept.delete(key);
    }
    this.#sweepAt = Math.max(MIN_SWEEP, 2 * this.#kept.size);
  }
}
