import { BackOff, WriteContext } from 'ngrx-live/internal';
import { catchError, defaultIfEmpty, EMPTY } from 'rxjs';
import { Queued } from './backlog';
import { Failure } from './failure';
import type { KeptWrite } from './kept-write';
import { isLive } from './outbox-format';
import { backOffIn, later, OfflineContext } from './offline-context';
import { probe } from './probe';
import { Candidate, Sender } from './sender';

/** After this many failures of its own, a set holds up only those that depend on it. */
const MAX_OWN_FAILURES = 3;

/** One write set in one tab. It says when the scheduler may send it. */
export class KeptSet<T> implements Candidate<T>, Queued {
  /** Its place among the writes of all tabs, or 0 until the outbox has given it one. */
  order = 0;
  /** Whether its rows may have changed unheard, as while the app was offline. */
  isLate = false;
  /** Whether another tab, or an earlier run, has made it. */
  isAdopted = false;
  isBeingSent = false;
  /** What its try has failed with, until the set waits again. */
  lastTry?: { readonly failure: Failure; readonly retryAfter: number; readonly wasSent: boolean };

  readonly #members = new Set<KeptWrite<T>>();
  readonly #offline: OfflineContext<T>;
  readonly #backOff: BackOff;
  #endWait?: () => void;

  constructor(
    offline: OfflineContext<T>,
    readonly sender: Sender<T>,
    readonly context: WriteContext<T>,
  ) {
    this.#offline = offline;
    this.#backOff = backOffIn(offline);
  }

  get #first(): KeptWrite<T> | undefined {
    return this.#members.values().next().value;
  }

  get size(): number {
    return this.#members.size;
  }

  get tries(): number {
    return this.#first?.entry?.tries ?? 0;
  }

  get isDue(): boolean {
    const first = this.#first;
    const entry = first?.entry;
    if (!entry || (entry.ownFailures ?? 0) >= MAX_OWN_FAILURES) return false;
    const hasTurn = [...this.#members].some(({ turn }) => turn !== 'none');
    if (entry.status === 'sending' || hasTurn) return true;
    const isDelayed = !entry.error && (entry.notBefore ?? 0) > Date.now();
    if (isDelayed || !this.sender.isWilling(entry)) return false;
    return this.context.scheduler.isFree(first.write) && this.#isReady();
  }

  add(kept: KeptWrite<T>): void {
    this.#members.add(kept);
  }

  remove(kept: KeptWrite<T>): void {
    if (!this.#members.delete(kept) || this.#members.size) return;
    this.hurry();
    this.#endWait?.();
    this.sender.forget(this);
    this.#offline.tab.backlog.remove(this);
  }

  /** The outbox has given one of its writes this place. */
  place(order: number): void {
    if (this.order) return;
    this.order = order;
    this.#offline.tab.backlog.add(this);
  }

  isHeld(): boolean {
    // A change to an entry offers it again.
    if (!this.#isReady()) return true;
    const { sender } = this;
    const entries = [...this.#members].flatMap(({ entry }) => entry ?? []);
    const wait =
      entries.reduce((time, { notBefore = 0 }) => Math.max(time, notBefore), 0) - Date.now();
    this.#endWait?.();
    if (wait > 0) this.#endWait = later(this.#offline, wait, () => this.offer());
    const { backlog } = this.#offline.tab;
    if (sender.waitsForNetwork) backlog.begin();
    const waits = backlog.holds(this) || wait > 0 || this.#backOff.isWaiting;
    if (!waits && entries.every((entry) => sender.admits(entry))) return false;
    this.isLate = true;
    sender.park(this);
    return true;
  }

  /** Its try has ended without a verdict. */
  backOff(): void {
    const { context } = this;
    const { failure, retryAfter = 0 } = this.lastTry ?? {};
    const { tab, online } = this.#offline;
    this.lastTry = undefined;
    this.isBeingSent = false;
    this.isLate = true;
    this.#backOff.wait(() => this.offer());
    if (failure === 'failed' || failure === 'busy') this.#countOwnFailure();
    if (failure !== 'unreachable' || !tab.backlog.holdsAny) return;
    // If a read gets an answer, it is not the network that is down.
    later(this.#offline, retryAfter, () => {
      if (!online.value || !this.size) return;
      probe(context)
        .pipe(
          defaultIfEmpty(null),
          catchError(() => EMPTY),
        )
        .subscribe(() => this.#countOwnFailure());
    });
  }

  offer(): void {
    const first = this.#first;
    if (first) this.context.scheduler.offer(first.write);
  }

  hurry(): void {
    this.#backOff.cancel();
  }

  #isReady(): boolean {
    return [...this.#members].every(({ isReady }) => isReady);
  }

  #countOwnFailure(): void {
    for (const { key } of this.#members) {
      void this.#offline.tab.log.update(key, (entry) =>
        isLive(entry) ? { ownFailures: (entry.ownFailures ?? 0) + 1 } : null,
      );
    }
  }
}
