import { untracked } from '@angular/core';
import { WriteContext } from 'ngrx-live/internal';
import { catchError, EMPTY, merge, Subscription } from 'rxjs';
import { Failure } from './failure';
import { Leadership } from './leadership';
import { Entry, isLive } from './outbox-format';
import { Pace } from './pace';
import { later, OfflineContext } from './offline-context';
import { probe } from './probe';
import { isOfRow } from './superseding';

/** While a write waits and the browser says that it is offline, a read checks that this often, in ms. */
const CHECK_INTERVAL = 25_000;

/** A write set that asks for its turn. */
export interface Candidate<T> {
  readonly context: WriteContext<T>;
  readonly tries: number;
  readonly isAdopted: boolean;
  /** Offers it to the scheduler again. */
  offer(): void;
  /** Ends its back-off. */
  hurry(): void;
}

/** Decides whether this tab sends one user's writes of a feature, and how many at a time. */
export class Sender<T> {
  readonly pace: Pace<T>;

  readonly #offline: OfflineContext<T>;
  /** The keys of the writes that this tab is sending. */
  readonly #inFlight: ReadonlySet<string>;
  /** Ends the try of a write whose tab has gone. */
  readonly #recover: (key: string) => void;
  /** Each format has its lock. A tab that knows only format 1 sends those entries while it has that one. */
  readonly #leaderships: Record<Entry['format'], Leadership<T>>;
  readonly #ofFormat1 = new Set<string>();
  readonly #parked = new Set<Candidate<T>>();
  /** The keys of the entries that got a 401, and of those that some tab is sending. */
  readonly #unauthorized = new Set<string>();
  readonly #sending = new Set<string>();
  readonly #subscription = new Subscription();
  #hadStorage = false;
  #endCheck?: () => void;

  constructor(
    offline: OfflineContext<T>,
    user: string,
    inFlight: ReadonlySet<string>,
    recover: (key: string) => void,
  ) {
    this.#offline = offline;
    this.#inFlight = inFlight;
    this.#recover = recover;
    const { engine, tab, online, restoring } = offline;
    const name = JSON.stringify([engine.config.name, user]);
    this.pace = new Pace(offline, () => this.#wake());
    this.#leaderships = {
      1: new Leadership(offline, `ngrx-live ${name}`, () => this.#lead()),
      2: new Leadership(offline, `ngrx-live 2 ${name}`, () => this.#lead()),
    };
    this.#subscription.add(
      merge(online, tab.awake, restoring).subscribe(() => {
        this.#contend();
        this.hurry();
        if (online.value) tab.backlog.advance();
        else tab.backlog.begin();
        this.#checkNetworkLater();
      }),
    );
  }

  get isUnauthorized(): boolean {
    return this.#unauthorized.size > 0;
  }

  /** Whether a write that is turned down now has had to wait for the network. */
  get waitsForNetwork(): boolean {
    return !this.#offline.online.value || this.pace.isPaused || this.isUnauthorized;
  }

  /** Whether some tab is going to send an entry once the network lets it. */
  isWilling({ key }: Entry<T>): boolean {
    const { tab, appIsOnline } = this.#offline;
    const isStuck = tab.log.isShared(key) && !tab.log.isWorking;
    return !isStuck && !this.isUnauthorized && (!appIsOnline || untracked(appIsOnline));
  }

  /** Whether an entry may be sent from here at this moment. */
  maySend(entry: Entry<T>): boolean {
    const { online, tab } = this.#offline;
    // Without storage, this tab cannot know whether another has sent or discarded a write.
    const isOurs = tab.log.isShared(entry.key)
      ? this.#leaderships[entry.format].isLeader && tab.log.isWorking
      : !this.#followsOutdated(entry);
    return isOurs && online.value && tab.awake.value && !this.isUnauthorized;
  }

  /** Like `maySend`, for a new request. That is made of its row, which may be on its way from the cache. */
  admits(entry: Entry<T>): boolean {
    return (
      this.maySend(entry) && !this.#offline.restoring.value && this.pace.allows(this.#inFlight.size)
    );
  }

  /** Offers a write again when there is a chance that it may go. */
  park(candidate: Candidate<T>): void {
    this.#parked.add(candidate);
    this.#checkNetworkLater();
  }

  forget(candidate: Candidate<T>): void {
    this.#parked.delete(candidate);
  }

  /** Hears each change to an entry of this user and feature. */
  follow(entries: readonly Entry<T>[]): void {
    const { isWorking } = this.#offline.tab.log;
    const wasUnauthorized = this.isUnauthorized;
    for (const { key, status, format } of entries) {
      for (const keys of [this.#unauthorized, this.#sending, this.#ofFormat1]) keys.delete(key);
      if (format === 1 && isLive({ status })) this.#ofFormat1.add(key);
      if (status === 'unauthorized') this.#unauthorized.add(key);
      if (status === 'sending') this.#sending.add(key);
    }
    this.#contend();
    const isStorageBack = isWorking && !this.#hadStorage;
    this.#hadStorage = isWorking;
    if (isStorageBack || (wasUnauthorized && !this.isUnauthorized)) this.#wake();
  }

  /** A request has failed. No other is to go before the outbox has stored that. */
  noteFailure(key: string, failure: Failure, retryAfter: number): void {
    if (failure === 'unauthorized') this.#unauthorized.add(key);
    else this.pace.noteFailure(failure, retryAfter);
    if (failure === 'unreachable') this.#offline.tab.network.trustBrowser();
  }

  /** Only the tab with the lock sends, so whatever else is on its way has lost its tab. */
  recoverOrphans(): void {
    for (const key of this.#sending) {
      const { isLeader } = this.#leaderships[this.#ofFormat1.has(key) ? 1 : 2];
      if (isLeader && !this.#inFlight.has(key)) this.#recover(key);
    }
  }

  /** A request of this tab has ended, or was never made. */
  noteEnd(): void {
    this.#contend();
    if (this.pace.isInDoubt && !this.#inFlight.size) this.#wake();
  }

  /** The network or the server may be back. */
  hurry(): void {
    for (const candidate of this.#parked) candidate.hurry();
    this.pace.hurry();
    this.#wake();
  }

  stop(): void {
    this.#subscription.unsubscribe();
    for (const leadership of Object.values(this.#leaderships)) leadership.stop();
    this.pace.stop();
    this.#endCheck?.();
  }

  /** An app that only writes would otherwise never learn that the browser is wrong. */
  #checkNetworkLater(): void {
    const { tab, appIsOnline } = this.#offline;
    if (this.#endCheck || tab.network.isUp.value || !this.#parked.size) return;
    this.#endCheck = later(this.#offline, CHECK_INTERVAL, () => {
      this.#endCheck = undefined;
      const [first] = this.#parked;
      if (first && !tab.network.isUp.value && appIsOnline?.() !== false) {
        tab.network
          .watch(probe(first.context))
          .pipe(catchError(() => EMPTY))
          .subscribe();
      }
      this.#checkNetworkLater();
    });
  }

  /** Whether the next run could send an earlier write of its row after it. */
  #followsOutdated({ feature, id, owner }: Entry<T>): boolean {
    const row = { id, scope: owner.scope };
    return this.#offline.tab.log
      .outdated()
      .some((other) => other.feature === feature && isOfRow(this.#offline, other, row));
  }

  /** A tab that cannot send leaves the lock to the others, unless a try has yet to be accounted for. */
  #contend(): void {
    const { online, tab } = this.#offline;
    if (this.#subscription.closed) return;
    const canHelp = tab.log.isWorking && (online.value || this.#sending.size > 0);
    const hasWork = canHelp || this.#inFlight.size > 0;
    this.#leaderships[2].want(tab.awake.value && hasWork);
    this.#leaderships[1].want(tab.awake.value && hasWork && this.#ofFormat1.size > 0);
  }

  #lead(): void {
    // They have waited for this tab to start, or to take over.
    if ([...this.#parked].some(({ isAdopted }) => isAdopted)) this.#offline.tab.backlog.begin();
    this.recoverOrphans();
    this.#wake();
  }

  /** Those that were tried least go first, so that a write which always fails starves no other. */
  #wake(): void {
    if (!this.pace.allows(this.#inFlight.size)) return;
    const candidates = [...this.#parked].sort((a, b) => a.tries - b.tries);
    this.#parked.clear();
    for (const candidate of candidates) candidate.offer();
  }
}
