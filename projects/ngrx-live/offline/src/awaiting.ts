import { Binding, latest, resolve, Write } from 'ngrx-live/internal';
import { Outcome, outcomeOf } from './entries';
import { Entry } from './outbox-format';
import { OfflineContext } from './offline-context';

interface Waiter<T> {
  readonly write: Write<T>;
  /** What this tab's scheduler has made of the write, and in which binding. */
  settled?: readonly [Outcome<T>, Binding<T> | null];
}

/** The promises of the writes that were made in this tab. They outlast a change of user. */
export class Awaiting<T> {
  readonly #offline: OfflineContext<T>;
  readonly #waiters = new Map<string, Waiter<T>>();

  constructor(offline: OfflineContext<T>) {
    this.#offline = offline;
  }

  add(key: string, write: Write<T>): void {
    this.#waiters.set(key, { write });
  }

  /** Keeps an outcome until the outbox has stored it, so that the app does not leave before that. */
  note(key: string, settled: Waiter<T>['settled']): void {
    const waiter = this.#waiters.get(key);
    if (waiter) waiter.settled = settled;
  }

  /** Ends a promise at once. */
  finish(key: string, ...settled: NonNullable<Waiter<T>['settled']>): void {
    const waiter = this.#waiters.get(key);
    this.#waiters.delete(key);
    if (waiter) resolve(waiter.write, ...settled);
  }

  /** Ends a promise with the outcome that was noted for it, if any was. */
  finishAsNoted(key: string): void {
    const settled = this.#waiters.get(key)?.settled;
    if (settled) this.finish(key, ...settled);
  }

  /** Ends the promise of an entry that has its verdict. */
  answer(entry: Entry<T>): void {
    const waiter = this.#waiters.get(entry.key);
    if (!waiter) return;
    const { settled, write } = waiter;
    // Another tab may have had it saved, after this one had given it up.
    const stands = settled && !(entry.result && 'message' in settled[0]);
    if (stands) this.finish(entry.key, ...settled);
    else this.finish(entry.key, outcomeOf(this.#offline, entry, latest(write).changes), null);
  }
}
