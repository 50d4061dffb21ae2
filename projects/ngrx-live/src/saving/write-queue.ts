import { EntityId, keyOf } from '../table/table';

interface Queued {
  readonly id: EntityId;
  isHeld?: boolean;
}

interface Placing {
  /** Whether those of the writes that need not wait travel in one request. */
  readonly together?: boolean;
}

/** Lets the writes of one row travel in order, and those of different rows side by side. */
export class WriteQueue<W extends Queued> {
  /** The writes of each row. The first is held, ready or in flight. */
  private readonly rows = new Map<string, W[]>();
  /** Read from `next` on: taking from the front of a long array would move all the rest. */
  private ready: (readonly W[])[] = [];
  private next = 0;
  private inFlight = 0;
  private readonly started = new WeakSet<W>();

  /**
   * `send` makes one request of its writes, and calls `done` when it has ended. `takeTurn` is asked
   * just before. A write that it turns down stays in its place until it is offered again.
   */
  constructor(
    private readonly limit: number,
    private readonly send: (writes: readonly W[], done: () => void) => void,
    private readonly takeTurn: (write: W) => boolean,
  ) {}

  has(id: EntityId): boolean {
    return this.rows.has(keyOf(id));
  }

  /** Whether a write is in the queue, and `send` has not been given it. */
  isWaiting(write: W): boolean {
    return this.#rowOf(write).includes(write) && !this.started.has(write);
  }

  /** The latest write of a row. */
  lastOf(id: EntityId): W | undefined {
    return this.rows.get(keyOf(id))?.at(-1);
  }

  add(writes: readonly W[], { together = false }: Placing = {}): void {
    for (const write of writes) {
      const row = this.#rowOf(write);
      row.push(write);
      this.rows.set(keyOf(write.id), row);
    }
    this.offer(writes, { together });
  }

  /** Like `add`, and moves the writes that it overtakes behind it. None of them may have started. */
  insert(write: W, overtaken: ReadonlySet<W>): void {
    const row = this.#rowOf(write);
    const later = overtaken.size ? row.filter((other) => overtaken.has(other)) : [];
    if (!later.length) return this.add([write]);
    const reordered = [...row.filter((other) => !overtaken.has(other)), write, ...later];
    this.rows.set(keyOf(write.id), reordered);
    this.offer([reordered[0]]);
  }

  /** Lets those of these writes go whose turn it is. */
  offer(writes: readonly W[], { together = false }: Placing = {}): void {
    const free = writes.filter((write) => this.#isFree(write));
    if (together && free.length) this.ready.push(free);
    else for (const write of free) this.ready.push([write]);
    this.#pump();
  }

  /** Lets a held write go, when it is its turn. */
  release(write: W): void {
    write.isHeld = false;
    this.offer([write]);
  }

  /** Takes back a write that was sent in vain. It keeps its place, until it is offered again. */
  putBack(write: W): void {
    this.started.delete(write);
  }

  /** The writes behind this one, up to the first that `standsAlone`. */
  behind(write: W, standsAlone: (other: W) => boolean): W[] {
    const row = this.#rowOf(write);
    const others = row.includes(write) ? row.slice(row.indexOf(write) + 1) : [];
    const end = others.findIndex(standsAlone);
    return end < 0 ? others : others.slice(0, end);
  }

  /** Like `behind`, and takes them out of the queue. */
  takeBehind(write: W, standsAlone: (other: W) => boolean): W[] {
    const { length } = this.behind(write, standsAlone);
    const row = this.#rowOf(write);
    return row.splice(row.indexOf(write) + 1, length);
  }

  /** Empties the queue, and returns the writes that `send` has not been given. */
  takeWaiting(): W[] {
    const waiting = [...this.rows.values()].flat().filter((write) => !this.started.has(write));
    this.rows.clear();
    this.ready = [];
    this.next = 0;
    return waiting;
  }

  /** Ends a write. The row's other writes go on, under the ids that they have by now. */
  finish(write: W): void {
    const row = this.#rowOf(write);
    if (!row.includes(write)) return;
    this.rows.delete(keyOf(write.id));
    this.add(row.filter((other) => other !== write));
  }

  #rowOf(write: W): W[] {
    return this.rows.get(keyOf(write.id)) ?? [];
  }

  #isFree(write: W): boolean {
    return !write.isHeld && this.#rowOf(write)[0] === write && !this.started.has(write);
  }

  #pump(): void {
    while (this.inFlight < this.limit && this.next < this.ready.length) {
      const offered = this.ready[this.next++];
      if (this.next * 2 >= this.ready.length) {
        this.ready = this.ready.slice(this.next);
        this.next = 0;
      }
      // Since it was offered, a write may have ended, or been overtaken.
      const writes = offered.filter((write) => this.#isFree(write) && this.takeTurn(write));
      if (!writes.length) continue;
      this.inFlight++;
      for (const write of writes) this.started.add(write);
      this.send(writes, () => {
        this.inFlight--;
        this.#pump();
      });
    }
  }
}
