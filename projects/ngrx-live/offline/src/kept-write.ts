import type { EntityError } from 'ngrx-live';
import {
  Attempt,
  Keeper,
  latest,
  retryAfterIn,
  sameValue,
  saveRequest,
  toEntityError,
  Verdict,
  Write,
} from 'ngrx-live/internal';
import { attemptIn, changesIn, ended, revived } from './entries';
import { afterEndOfApp, Failure, failureOf, mayHaveArrived } from './failure';
import { isRepeatable } from './idempotence';
import { KeptSet } from './kept-set';
import { Entry, isLive } from './outbox-format';
import { parentsOf } from './parent-entries';
import { OfflineContext } from './offline-context';

/** What a kept write needs of its outbox. */
export interface KeptHost<T> {
  readonly offline: OfflineContext<T>;
  /** The keys of the writes that this tab is sending. */
  readonly inFlight: Set<string>;
  /** Looks at an entry again, once its turn has ended. */
  review(key: string): void;
  forget(kept: KeptWrite<T>): void;
}

/** Stops a request that is not to be made after all. It says nothing of the server. */
export const NOT_NOW = /* @__PURE__ */ Symbol();

/** Where a write stands in this tab. With `'storing'`, the outbox has yet to hear how its try ended. */
type Turn = 'none' | 'preparing' | 'sent' | 'storing';

/** One write in one tab. It notes each of its tries in the outbox. */
export class KeptWrite<T> implements Keeper {
  readonly key: string;
  readonly round: number;
  /** How many of the entry's `attempts` this write is up to. */
  attempts: number;
  turn: Turn = 'none';
  /** Whether it has left the scheduler. */
  isOver = false;
  /** Whether its latest request has been sent before, with the same key. */
  isRepeat = false;
  firstConflictAt?: number;

  readonly #host: KeptHost<T>;
  readonly #write: Write<T>;
  #isPlaced = false;
  #hadError = false;
  #unstored = 0;

  constructor(
    host: KeptHost<T>,
    public set: KeptSet<T>,
    write: Write<T>,
    entry: Entry<T>,
  ) {
    this.#host = host;
    this.#write = write;
    set.add(this);
    this.key = entry.key;
    this.round = entry.round;
    this.attempts = entry.attempts;
  }

  get write(): Write<T> {
    return latest(this.#write);
  }

  get entry(): Entry<T> | undefined {
    return this.#host.offline.tab.log.get(this.key) as Entry<T> | undefined;
  }

  /** Whether its entry lets it go. A change to that, or to a parent's, offers it again. */
  get isReady(): boolean {
    const { entry, key } = this;
    const { inFlight, offline } = this.#host;
    if (!this.#isPlaced || this.#unstored || entry?.status !== 'waiting' || inFlight.has(key))
      return false;
    return !parentsOf(offline, entry).some(isLive);
  }

  /** It does not go before its entry has this change. */
  waitFor(stored: Promise<void>): void {
    this.#unstored++;
    void stored.then(() => {
      this.#unstored--;
      this.#host.review(this.key);
    });
  }

  moveTo(set: KeptSet<T>): void {
    const old = this.set;
    this.set = set;
    set.add(this);
    set.isLate = old.isLate;
    if (this.entry) set.place(this.entry.order);
    old.remove(this);
  }

  takeTurn(): void {
    const { write, entry } = this;
    const host = this.#host;
    write.context.scheduler.amend(write, { attempt: entry && attemptIn(host.offline, entry) });
    this.prepare();
    host.inFlight.add(this.key);
  }

  /** A request is about to be noted. */
  prepare(): void {
    this.turn = 'preparing';
    this.isRepeat = !!this.write.attempt;
  }

  /** Whether an entry is still as this tab knew it, and no other's to send. */
  mayTake(entry?: Entry<T>): boolean {
    // A set stays whole, also if the read of another of its rows has got no answer.
    if (this.set.lastTry?.wasSent === false) return false;
    const isFree = entry?.status === 'waiting' || (!!entry && this.#isSending(entry));
    return isFree && entry?.round === this.round && entry.attempts === this.attempts;
  }

  /** Whether the outbox has noted the request, and it may go at this moment. */
  confirmTurn(): boolean {
    const { entry, key } = this;
    const { log } = this.#host.offline.tab;
    if (!entry || !this.#isSending(entry)) return false;
    this.attempts = entry.attempts;
    // After a reload, storage would say that it was never sent.
    const isSafe = log.isStored(key) || !log.isShared(key);
    return (
      isSafe && !this.isOver && !this.set.context.binding.hasEnded && this.set.sender.maySend(entry)
    );
  }

  markSent(attempt: Attempt<T>): void {
    this.set.context.scheduler.amend(this.write, { attempt });
    this.turn = 'sent';
  }

  /** Whether the write goes on waiting in spite of this verdict. */
  postpones(given: Verdict): boolean {
    const { isOver } = this;
    const { sender } = this.set;
    const { engine, binding, client } = this.write.context;
    const wasSent = this.turn === 'sent';
    const verdict = engine.lifetime.closed && wasSent ? afterEndOfApp(given) : given;
    if (verdict.kind === 'saved') {
      sender.pace.noteAnswer();
      // The user has discarded it, or another tab has settled it, while it travelled.
      if (isOver) this.endTurn();
      return isOver;
    }
    const { thrown } = verdict;
    const error = toEntityError(engine.config.name, 'save', thrown);
    const failure = thrown === NOT_NOW ? null : failureOf(error, thrown, client.options);
    if (failure === 'verdict' && error.status !== null) sender.pace.noteAnswer();
    // Without a status, it is the change of user that has stopped it.
    const isCutShort = binding.hasEnded && error.status === null && !wasSent;
    // Another tab's try decides. Settled here, the write would let its row's next one go first.
    const isMoot = isCutShort || (failure === 'verdict' && wasSent && this.#isTakenOver());
    if (isOver) this.endTurn();
    else if (failure === 'verdict' && !isMoot) return false;
    else this.#putOff(isMoot ? null : failure, error);
    return true;
  }

  isUnsent(): boolean {
    return !this.isOver && this.turn === 'none' && !this.entry?.tries;
  }

  async takeBack(): Promise<boolean> {
    await this.#host.offline.tab.log.update(this.key, ({ status, tries }) =>
      status === 'waiting' && !tries ? ended('discarded') : null,
    );
    return this.entry?.status === 'discarded';
  }

  /** Takes a change that any tab has made to its live entry. */
  follow(entry: Entry<T>): void {
    const { write } = this;
    const { offline } = this.#host;
    this.#isPlaced = true;
    this.set.place(entry.order);
    if (entry.attempts !== this.attempts && this.turn === 'none') {
      // A conflict, or a correction, may have given it other changes.
      this.attempts = entry.attempts;
      const changes = changesIn(offline, entry);
      write.context.scheduler.amend(write, {
        base: revived(offline, entry.base) ?? write.base,
        ...(!sameValue(changes, write.changes) && { changes }),
      });
    }
    // The user has asked for another try.
    if (this.#hadError && !entry.error) this.set.hurry();
    this.#hadError = !!entry.error;
  }

  close(): void {
    this.isOver = true;
    this.set.remove(this);
    this.#host.forget(this);
  }

  /** Call it once the outbox has the outcome of the try. */
  endTurn(): void {
    if (this.turn !== 'none') this.#host.inFlight.delete(this.key);
    this.turn = 'none';
    this.#host.review(this.key);
  }

  #isSending({ status, sender }: Entry<T>): boolean {
    return status === 'sending' && sender === this.#host.offline.tab.id;
  }

  #isTakenOver(): boolean {
    const { entry } = this;
    return entry?.status === 'sending' && !this.#isSending(entry);
  }

  /** Lets the write wait for another try. Without a `failure`, no request has failed. */
  #putOff(failure: Failure | null, error: EntityError): void {
    const { write, set } = this;
    const { offline } = this.#host;
    // A conflict has ended the attempt, and shown that it took no effect.
    const keepsAttempt = !!write.attempt;
    const isInDoubt = this.turn === 'sent' && keepsAttempt && !!failure && mayHaveArrived(failure);
    const isUncertain = isInDoubt && !isRepeatable(offline, write);
    const retryAfter = retryAfterIn(error);
    const status = failure === 'unauthorized' ? failure : isUncertain ? 'uncertain' : 'waiting';
    const isServerError = isInDoubt && failure === 'failed' && error.status !== 409;
    if (failure) set.lastTry = { failure, retryAfter, wasSent: this.turn === 'sent' };
    this.turn = 'storing';
    write.context.binding.dispatch(
      offline.engine.groups.syncActions.requestDropped({ request: saveRequest(write.editId) }),
    );
    if (failure) set.sender.noteFailure(this.key, failure, retryAfter);

    const stored = offline.tab.log.update<T>(this.key, (entry) => {
      const isOurs = entry.status === 'waiting' || this.#isSending(entry);
      if (!isOurs || entry.round !== this.round) return null;
      return {
        status,
        ...(failure && { error, serverErrors: isServerError ? (entry.serverErrors ?? 0) + 1 : 0 }),
        ...(isInDoubt && { hadUnclearTry: true }),
        ...(retryAfter && { notBefore: Date.now() + retryAfter }),
        ...(!keepsAttempt && this.#isSending(entry) && { attempt: undefined }),
      };
    });
    void stored.then(() => this.endTurn());
  }
}
