import { SavingContext } from 'ngrx-live/internal';
import { catchError, EMPTY, merge, Subscription } from 'rxjs';
import { Failure } from './failure';
import { Leadership } from './leadership';
import { Entry } from './outbox-format';
import { Pace } from './pace';
import { later, Parts } from './parts';
import { probe } from './probe';
import { isOfRow } from './superseding';

/** While a write waits and the browser says that it is offline, a read checks that this often, in ms. */
const CHECK_INTERVAL = 25_000;

/** A write that asks for its turn. */
export interface Candidate<T> {
  readonly context: SavingContext<T>;
  readonly tries: number;
  /** Offers it to its queue again. */
  offer(): void;
  /** Ends its back-off. */
  hurry(): void;
}

/** Decides whether this tab sends one user's writes of a feature, and how many at a time. */
export class Sender<T> {
  readonly pace: Pace<T>;

  private readonly leadership: Leadership<T>;
  private readonly parked = new Set<Candidate<T>>();
  /** The keys of the entries that got a 401, and of those that some tab is sending. */
  private readonly unauthorized = new Set<string>();
  private readonly sending = new Set<string>();
  private readonly subscription = new Subscription();
  private hadStorage = false;
  private endCheck?: () => void;

  constructor(
    private readonly parts: Parts<T>,
    user: string,
    /** The keys of the writes that this tab is sending. */
    private readonly inFlight: ReadonlySet<string>,
    /** Ends the try of a write whose tab has gone. */
    private readonly recover: (key: string) => void,
  ) {
    const { runtime, tab, online, restoring } = parts;
    const lock = `ngrx-live ${JSON.stringify([runtime.config.name, user])}`;
    this.pace = new Pace(parts, () => this.wake());
    this.leadership = new Leadership(parts, lock, () => this.lead());
    this.subscription.add(
      merge(online, tab.awake, restoring).subscribe(() => {
        this.contend();
        this.hurry();
        this.checkNetworkLater();
      }),
    );
  }

  get isUnauthorized(): boolean {
    return this.unauthorized.size > 0;
  }

  /** Whether an entry may be sent from here at this moment. */
  maySend(entry: Entry<T>): boolean {
    const { online, tab } = this.parts;
    // Without storage, this tab cannot know whether another has sent or discarded a write.
    const isOurs = tab.log.isShared(entry.key)
      ? this.leadership.isLeader && tab.log.isWorking
      : !this.followsOutdated(entry);
    return isOurs && online.value && tab.awake.value && !this.isUnauthorized;
  }

  /** Like `maySend`, for a new request. That is made of its row, which may be on its way from the cache. */
  admits(entry: Entry<T>): boolean {
    return (
      this.maySend(entry) && !this.parts.restoring.value && this.pace.allows(this.inFlight.size)
    );
  }

  /** Offers a write again when there is a chance that it may go. */
  park(candidate: Candidate<T>): void {
    this.parked.add(candidate);
    this.checkNetworkLater();
  }

  forget(candidate: Candidate<T>): void {
    this.parked.delete(candidate);
  }

  /** Hears each change to an entry of this user and feature. */
  follow(entries: readonly Entry<T>[]): void {
    const { isWorking } = this.parts.tab.log;
    const wasUnauthorized = this.isUnauthorized;
    for (const { key, status } of entries) {
      this.unauthorized.delete(key);
      this.sending.delete(key);
      if (status === 'unauthorized') this.unauthorized.add(key);
      if (status === 'sending') this.sending.add(key);
    }
    this.contend();
    const isStorageBack = isWorking && !this.hadStorage;
    this.hadStorage = isWorking;
    if (isStorageBack || (wasUnauthorized && !this.isUnauthorized)) this.wake();
  }

  /** A request has failed. No other is to go before the outbox has stored that. */
  noteFailure(key: string, failure: Failure, retryAfter: number): void {
    if (failure === 'unauthorized') this.unauthorized.add(key);
    else this.pace.noteFailure(failure, retryAfter);
    if (failure === 'unreachable') this.parts.tab.network.trustBrowser();
  }

  /** Only the tab with the lock sends, so whatever else is on its way has lost its tab. */
  recoverOrphans(): void {
    if (!this.leadership.isLeader) return;
    for (const key of this.sending) if (!this.inFlight.has(key)) this.recover(key);
  }

  /** A request of this tab has ended, or was never made. */
  noteEnd(): void {
    this.contend();
    if (this.pace.isInDoubt && !this.inFlight.size) this.wake();
  }

  /** The network or the server may be back. */
  hurry(): void {
    for (const candidate of this.parked) candidate.hurry();
    this.pace.hurry();
    this.wake();
  }

  stop(): void {
    this.subscription.unsubscribe();
    this.leadership.stop();
    this.pace.stop();
    this.endCheck?.();
  }

  /** An app that only writes would otherwise never learn that the browser is wrong. */
  private checkNetworkLater(): void {
    const { tab, appIsOnline } = this.parts;
    if (this.endCheck || tab.network.isUp.value || !this.parked.size) return;
    this.endCheck = later(this.parts, CHECK_INTERVAL, () => {
      this.endCheck = undefined;
      const [first] = this.parked;
      if (first && !tab.network.isUp.value && appIsOnline?.() !== false) {
        tab.network
          .watch(probe(first.context))
          .pipe(catchError(() => EMPTY))
          .subscribe();
      }
      this.checkNetworkLater();
    });
  }

  /** Whether the next run could send an earlier write of its row after it. */
  private followsOutdated({ feature, id, owner }: Entry<T>): boolean {
    const { parts } = this;
    const row = { id, scope: owner.scope };
    return parts.tab.log
      .outdated()
      .some((other) => other.feature === feature && isOfRow(parts, other, row));
  }

  /** A tab that cannot send leaves the lock to the others, unless a try has yet to be accounted for. */
  private contend(): void {
    const { online, tab } = this.parts;
    if (this.subscription.closed) return;
    const canHelp = tab.log.isWorking && (online.value || this.sending.size > 0);
    const hasWork = canHelp || this.inFlight.size > 0;
    this.leadership.want(tab.awake.value && hasWork);
  }

  private lead(): void {
    this.recoverOrphans();
    this.wake();
  }

  /** Those that were tried least go first, so that a write which always fails starves no other. */
  private wake(): void {
    if (!this.pace.allows(this.inFlight.size)) return;
    const candidates = [...this.parked].sort((a, b) => a.tries - b.tries);
    this.parked.clear();
    for (const candidate of candidates) candidate.offer();
  }
}
