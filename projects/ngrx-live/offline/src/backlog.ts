/** A write in the outbox, as one tab has it. */
export interface Queued {
  readonly order: number;
  /** Whether it is being sent, or only the network and earlier writes keep it from that. */
  readonly isDue: boolean;
  offer(): void;
}

/**
 * Law 15: once writes have had to wait for the network, the sets of all features go one at a time, in
 * the order made, until none is due. A later write may rely on any earlier one, as on a name being free.
 */
export class Backlog {
  #isCatchingUp = false;
  readonly #writes: Queued[] = [];
  #isSorted = true;
  /** They count as due for a moment yet, until the writes that waited for them are free. */
  readonly #leaving = new Set<Queued>();
  readonly #held = new Set<Queued>();
  #isAdvancing = false;
  #unstored = 0;

  get holdsAny(): boolean {
    return this.#held.size > 0;
  }

  begin(): void {
    this.#isCatchingUp = true;
    this.advance();
  }

  add(write: Queued): void {
    this.#isSorted &&= write.order >= (this.#writes.at(-1)?.order ?? 0);
    this.#writes.push(write);
  }

  remove(write: Queued): void {
    this.#held.delete(write);
    this.#leaving.add(write);
    this.advance();
  }

  /** A write has ended. Its children are not due until the outbox has stored that. */
  waitFor(stored: Promise<void>): void {
    this.#unstored++;
    void stored.then(() => {
      this.#unstored--;
      this.advance();
    });
  }

  /** A write that it holds is offered again in its turn. */
  holds(write: Queued): boolean {
    const isHeld = this.#isCatchingUp && (this.#firstDue()?.order ?? Infinity) < write.order;
    if (isHeld) this.#held.add(write);
    else this.#held.delete(write);
    return isHeld;
  }

  /** Call it when any write may have ceased to be due. */
  advance(): void {
    if (this.#isAdvancing) return;
    this.#isAdvancing = true;
    void Promise.resolve().then(() => {
      this.#isAdvancing = false;
      if (this.#unstored) return;
      for (const write of this.#leaving) {
        const index = this.#writes.indexOf(write);
        if (index >= 0) this.#writes.splice(index, 1);
      }
      this.#leaving.clear();
      const next = this.#isCatchingUp ? this.#firstDue() : undefined;
      this.#isCatchingUp = !!next;
      // A tab that knows only format 1 may give a write the place of another.
      const end = next ? this.#writes.findIndex(({ order }) => order > next.order) : -1;
      const free = end < 0 ? [...this.#held] : this.#writes.slice(0, end);
      for (const write of free) if (this.#held.delete(write)) write.offer();
    });
  }

  #firstDue(): Queued | undefined {
    if (!this.#isSorted) this.#writes.sort((a, b) => a.order - b.order);
    this.#isSorted = true;
    return this.#writes.find((write) => this.#leaving.has(write) || write.isDue);
  }
}
