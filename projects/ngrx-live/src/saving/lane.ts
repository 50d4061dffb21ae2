import { EntityId, keyOf } from '../table/table';

/** The writes of one feature under one user and scope: each row's in order, and the sets that may go. */
export class Lane<Place, Entry> {
  inFlight = 0;
  /** The writes that are to be refused together, in the next step. */
  readonly refused: Place[] = [];

  readonly #rows = new Map<string, readonly Place[]>();
  /** Read from `#next` on: taking from the front of a long array would move all the rest. */
  #offered: Entry[] = [];
  readonly #isOffered = new Set<Entry>();
  #next = 0;

  row(id: EntityId): readonly Place[] {
    return this.#rows.get(keyOf(id)) ?? [];
  }

  all(): Place[] {
    return [...this.#rows.values()].flat();
  }

  /** Puts a write at the end of its row, and behind it those that it `overtakes`. */
  join(id: EntityId, place: Place, overtakes: (other: Place) => boolean = () => false): void {
    const row = this.row(id);
    this.#rows.set(keyOf(id), [
      ...row.filter((other) => !overtakes(other)),
      place,
      ...row.filter(overtakes),
    ]);
  }

  leave(id: EntityId, place: Place): void {
    const rest = this.row(id).filter((other) => other !== place);
    if (rest.length) this.#rows.set(keyOf(id), rest);
    else this.#rows.delete(keyOf(id));
  }

  offer(set: Entry): void {
    if (!this.#isOffered.has(set)) this.#offered.push(set);
    this.#isOffered.add(set);
  }

  /** The set that was offered first. */
  peek(): Entry | undefined {
    return this.#offered[this.#next];
  }

  shift(): void {
    this.#isOffered.delete(this.#offered[this.#next]);
    if (++this.#next * 2 < this.#offered.length) return;
    this.#offered = this.#offered.slice(this.#next);
    this.#next = 0;
  }
}
