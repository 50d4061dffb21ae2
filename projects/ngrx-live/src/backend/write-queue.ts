import { queueScheduler } from 'rxjs';
import { EntityId, keyOf } from '../table/table';

export interface Write {
  id: EntityId;
}

/** Lets the writes of one row travel in order, and those of different rows side by side. */
export class WriteQueue<W extends Write> {
  /** The writes of each row. The first is ready or in flight. */
  private readonly rows = new Map<string, W[]>();
  /** Read from `next` on: taking from the front of a long array would move all the rest. */
  private ready: (readonly W[])[] = [];
  private next = 0;
  private inFlight = 0;

  /** `send` makes one request of its writes, and calls `done` when it has ended. */
  constructor(
    private readonly limit: number,
    private readonly send: (writes: readonly W[], done: () => void) => void,
  ) {}

  /** Those of the writes that need not wait for their row travel `together` or one by one. */
  add(writes: readonly W[], together: boolean): void {
    const free = writes.filter((write) => {
      const row = this.rows.get(keyOf(write.id));
      if (row) row.push(write);
      else this.rows.set(keyOf(write.id), [write]);
      return !row;
    });
    if (together && free.length) this.ready.push(free);
    else for (const write of free) this.ready.push([write]);
    this.pump();
  }

  /** The writes behind this one, up to the first that `stands` on its own. `take` removes them. */
  behind(write: W, stands: (other: W) => boolean, take: boolean): W[] {
    const row = this.rows.get(keyOf(write.id)) ?? [];
    const first = row.findIndex((other, index) => index > 0 && stands(other));
    const end = first < 0 ? row.length : first;
    return take ? row.splice(1, end - 1) : row.slice(1, end);
  }

  /** Ends a write. The row's other writes go on, under the ids that they have by now. */
  finish(write: W): void {
    const rest = this.rows.get(keyOf(write.id))?.slice(1) ?? [];
    this.rows.delete(keyOf(write.id));
    this.add(rest, false);
  }

  // The store queues its actions on this scheduler, so a write is sent only once all that came
  // before it has been reduced. It also keeps a back end that answers at once off the stack.
  private pump(): void {
    if (this.inFlight >= this.limit || this.next === this.ready.length) return;
    const writes = this.ready[this.next++];
    if (this.next * 2 >= this.ready.length) {
      this.ready = this.ready.slice(this.next);
      this.next = 0;
    }
    this.inFlight++;
    queueScheduler.schedule(() => {
      this.send(writes, () => {
        this.inFlight--;
        this.pump();
      });
      this.pump();
    });
  }
}
