import type { EntityError } from 'ngrx-live';
import {
  Attempt,
  backOff,
  Keeper,
  retryAfterIn,
  revise,
  saveRequest,
  SavingContext,
  settle,
  toEntityError,
  Verdict,
  Write,
} from 'ngrx-live/internal';
import { concat, defer, EMPTY, ignoreElements, Observable } from 'rxjs';
import { attemptIn, changesIn, ended, revived, sentAs, verdictOf } from './entries';
import { afterEndOfApp, Failure, failureOf, mayHaveArrived } from './failure';
import { honoursKeys, isRepeatable } from './idempotence';
import { mayBeInProgress } from './key-lifetime';
import { SAFE_PAUSE } from './leadership';
import { Entry } from './outbox-format';
import { later, Parts } from './parts';
import { probe } from './probe';
import { Candidate, Sender } from './sender';

/** What a kept write needs of its outbox. */
export interface KeptHost<T> {
  readonly parts: Parts<T>;
  /** The keys of the writes that this tab is sending. */
  readonly inFlight: Set<string>;
  /** Looks at an entry again, once its turn has ended. */
  review(key: string): void;
  /** Whether a row may be as the cache had it, and not as the server has it. */
  isFromCache(): boolean;
  forget(kept: KeptWrite<T>): void;
}

/** Stops a request that is not to be made after all. It says nothing of the server. */
const NOT_NOW = /* @__PURE__ */ Symbol();

/** How long a request that is still in progress is left alone, in ms. */
const PROGRESS_WAIT = 1000;

/** One write in one tab: it says when the pipeline may send it, and notes each try in the outbox. */
export class KeptWrite<T> implements Keeper<T>, Candidate<T> {
  readonly key: string;
  readonly round: number;
  tries = 0;
  /** Whether the outbox has given it its place among the writes of all tabs. */
  isPlaced = false;
  /** Whether it has left the pipeline. */
  isOver = false;
  /** Whether its latest request has been sent before, with the same key. */
  isRepeat = false;

  /** How many of the entry's `attempts` this write is up to. */
  private attempts: number;
  private failures = 0;
  private firstConflictAt?: number;
  private hadError = false;
  private hasTurn = false;
  private wasSent = false;
  private endBackOff?: () => void;
  private endWait?: () => void;

  constructor(
    private readonly host: KeptHost<T>,
    private readonly sender: Sender<T>,
    readonly context: SavingContext<T>,
    readonly write: Write<T>,
    entry: Entry<T>,
  ) {
    this.key = entry.key;
    this.round = entry.round;
    this.attempts = entry.attempts;
    write.keeper = this;
  }

  private get entry(): Entry<T> | undefined {
    return this.host.parts.tab.log.get(this.key) as Entry<T> | undefined;
  }

  takeTurn(): boolean {
    const { entry, write, sender, host } = this;
    // It is refused without a request, in whichever tab.
    if (write.refusal) return true;
    // A change to its entry offers it again.
    if (!this.isPlaced || entry?.status !== 'waiting' || host.inFlight.has(this.key)) return false;
    const wait = (entry.notBefore ?? 0) - Date.now();
    if (wait > 0) {
      this.endWait?.();
      this.endWait = later(host.parts, wait, () => this.offer());
    }
    if (wait > 0 || this.endBackOff || !sender.admits(entry)) {
      write.isLate = true;
      sender.park(this);
      return false;
    }
    write.isLate ||= host.isFromCache();
    write.attempt = attemptIn(host.parts, entry);
    this.isRepeat = !!write.attempt;
    this.hasTurn = true;
    host.inFlight.add(this.key);
    return true;
  }

  beforeRequest(attempt: Attempt<T>): Observable<unknown> {
    const { context, write, sender, host } = this;
    this.wasSent = false;
    this.isRepeat = !!write.attempt;
    // Without an answer it would wait for the user, so a read finds out first whether there will be one.
    const isRisky = !isRepeatable(host.parts, context, write) && sender.pace.isInDoubt;
    return concat(
      isRisky ? probe(context).pipe(ignoreElements()) : EMPTY,
      defer(() => this.note(attempt)),
    );
  }

  interpret(thrown: unknown): unknown {
    const { context, write } = this;
    const { config, bindings } = context.runtime;
    const error = toEntityError(config.name, 'save', thrown);
    if (!this.isRepeat || error.status !== 409 || error.retryAfter) return thrown;
    if (!mayBeInProgress(context, write, (this.firstConflictAt ??= Date.now()))) return thrown;
    if (write.attempt?.confirmed && !write.command) {
      bindings.step(() => bindings.isCurrent(context.binding) && context.refreshRows([write.id]));
    }
    return { ...error, retryAfter: PROGRESS_WAIT };
  }

  postpones(given: Verdict): boolean {
    const { context, sender, isOver } = this;
    const { config, lifetime } = context.runtime;
    const verdict = lifetime.closed && this.wasSent ? afterEndOfApp(given) : given;
    if (verdict.kind === 'saved') {
      sender.pace.noteAnswer();
      // The user has discarded it, or another tab has settled it, while it travelled.
      if (isOver) this.endTurn();
      return isOver;
    }
    const { thrown } = verdict;
    const error = toEntityError(config.name, 'save', thrown);
    const failure = thrown === NOT_NOW ? null : failureOf(error, thrown, context.client.options);
    if (failure === 'verdict' && error.status !== null) sender.pace.noteAnswer();
    // Without a status, it is the change of user that has stopped it.
    const isCutShort = context.binding.hasEnded && error.status === null && !this.wasSent;
    // Another tab's try decides. Settled here, the write would let its row's next one go first.
    const isMoot = isCutShort || (failure === 'verdict' && this.wasSent && this.isTakenOver());
    if (isOver) this.endTurn();
    else if (failure === 'verdict' && !isMoot) return false;
    else this.putOff(isMoot ? null : failure, error);
    return true;
  }

  isUnsent(): boolean {
    return !this.isOver && !this.hasTurn && !this.entry?.tries;
  }

  async takeBack(): Promise<boolean> {
    await this.host.parts.tab.log.update(this.key, ({ status, tries }) =>
      status === 'waiting' && !tries ? ended('discarded') : null,
    );
    return this.entry?.status === 'discarded';
  }

  leave(): void {
    if (this.isOver) return;
    this.close();
    this.context.binding.endWrites(1);
  }

  offer(): void {
    if (!this.isOver) this.context.queue.offer([this.write]);
  }

  hurry(): void {
    this.endBackOff?.();
    this.endBackOff = undefined;
  }

  /** Takes a change that any tab has made to its live entry. */
  follow(entry: Entry<T>): void {
    const { context, write, host } = this;
    this.isPlaced = true;
    this.tries = entry.tries;
    if (entry.attempts !== this.attempts && !this.hasTurn) {
      // A conflict may have given it other changes.
      this.attempts = entry.attempts;
      write.base = revived(host.parts, entry.base) ?? write.base;
      if (entry.operation === 'update') revise(context, write, changesIn(host.parts, entry));
    }
    // The user has asked for another try.
    if (this.hadError && !entry.error) this.hurry();
    this.hadError = !!entry.error;
    if (entry.status === 'waiting') this.offer();
  }

  /** Settles it as its entry says. */
  end(entry: Entry<T>): void {
    if (this.isOver) return;
    this.close();
    settle(this.context, [{ write: this.write, verdict: verdictOf(this.host.parts, entry) }]);
  }

  close(): void {
    this.isOver = true;
    this.hurry();
    this.endWait?.();
    this.sender.forget(this);
    this.host.forget(this);
  }

  /** Call it once the outbox has the outcome of the try. */
  endTurn(): void {
    if (this.hasTurn) this.host.inFlight.delete(this.key);
    this.hasTurn = this.wasSent = false;
    this.host.review(this.key);
  }

  /** Stores that the write is on its way. Of two tabs that both think it their turn, one wins here. */
  private note(wanted: Attempt<T>): Observable<unknown> {
    const { context, write, sender, key, round } = this;
    const { parts } = this.host;
    const { tab, runtime } = parts;
    const attempts = this.attempts + (write.attempt ? 0 : 1);
    const keyed = honoursKeys(parts, context) && { key: `${key}-${attempts}` };
    const attempt = write.attempt ?? { ...wanted, ...keyed };
    const since = Date.now();
    const stored = tab.log.update<T>(key, (entry) => {
      const isFree = entry.status === 'waiting' || this.isSending(entry);
      if (!isFree || entry.round !== round || entry.attempts !== this.attempts) return null;
      return { ...sentAs(parts, write, attempt), sender: tab.id, tries: entry.tries + 1, attempts };
    });
    // The browser may have stopped this tab meanwhile, and another have taken the write over.
    const noted = stored.then(() => (Date.now() - since > SAFE_PAUSE ? tab.log.sync() : undefined));

    return new Observable((subscriber) => {
      const go = (): void => {
        const { entry } = this;
        if (!entry || !this.isSending(entry)) return subscriber.error(NOT_NOW);
        this.attempts = entry.attempts;
        // After a reload, storage would say that it was never sent.
        const isSafe = tab.log.isStored(key) || !tab.log.isShared(key);
        const isDue = !this.isOver && !context.binding.hasEnded && sender.maySend(entry);
        if (!isSafe || !isDue) return subscriber.error(NOT_NOW);
        write.attempt = attempt;
        this.wasSent = true;
        subscriber.next(null);
        subscriber.complete();
      };
      void noted.then(() => runtime.bindings.step(go));
    });
  }

  private isSending({ status, sender }: Entry<T>): boolean {
    return status === 'sending' && sender === this.host.parts.tab.id;
  }

  private isTakenOver(): boolean {
    const { entry } = this;
    return entry?.status === 'sending' && !this.isSending(entry);
  }

  /** Lets the write wait for another try. Without a `failure`, no request has failed. */
  private putOff(failure: Failure | null, error: EntityError): void {
    const { context, write, sender, host } = this;
    const { binding } = context;
    const { runtime } = host.parts;
    // A conflict has ended the attempt, and shown that it took no effect.
    const isInDoubt = this.wasSent && !!write.attempt && !!failure && mayHaveArrived(failure);
    const isUncertain = isInDoubt && !isRepeatable(host.parts, context, write);
    const retryAfter = retryAfterIn(error);
    const status = failure === 'unauthorized' ? failure : isUncertain ? 'uncertain' : 'waiting';
    const keepsAttempt = !!write.attempt;
    const isServerError = isInDoubt && failure === 'failed' && error.status !== 409;
    Object.assign(write, {
      refusal: undefined,
      fetched: undefined,
      attempt: undefined,
      isLate: true,
    });
    binding.dispatch(
      runtime.groups.syncActions.requestDropped({ request: saveRequest(write.editId) }),
    );
    if (failure) sender.noteFailure(this.key, failure, retryAfter);
    if (binding.hasEnded) this.leave();
    else this.backOff();

    const stored = host.parts.tab.log.update<T>(this.key, (entry) => {
      const isOurs = entry.status === 'waiting' || this.isSending(entry);
      if (!isOurs || entry.round !== this.round) return null;
      return {
        status,
        ...(failure && { error, serverErrors: isServerError ? (entry.serverErrors ?? 0) + 1 : 0 }),
        ...(isInDoubt && { hadUnclearTry: true }),
        ...(retryAfter && { notBefore: Date.now() + retryAfter }),
        ...(!keepsAttempt && this.isSending(entry) && { attempt: undefined }),
      };
    });
    void stored.then(() => {
      context.queue.putBack(write);
      // The user may have gone meanwhile, when the queue still took it for sent.
      if (binding.hasEnded) this.leave();
      this.endTurn();
    });
  }

  private backOff(): void {
    this.hurry();
    this.endBackOff = later(this.host.parts, backOff(this.failures++), () => {
      this.endBackOff = undefined;
      this.offer();
    });
  }
}
