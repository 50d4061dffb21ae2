import type { Action } from '@ngrx/store';
import type { EntityId, SaveError } from 'ngrx-live';
import { isUnsent, takeBack, Write } from 'ngrx-live/internal';
import { Subscription } from 'rxjs';
import {
  Change,
  Fields,
  idOf,
  isSameRow,
  otherSide,
  overlaps,
  Pending,
  Place,
  Side,
  Target,
} from './change';
import { UndoOutcome } from './entity-history';
import { inBatches, newIdsFor, writeInverse } from './inverse';
import { lookForLostRow } from './lost-create';
import { CONFLICT } from './pending-inverse';
import { Recorder, RecorderHost, Slot } from './recorder';
import { restoreUntaken } from './recreating';
import { canInvert, reversed } from './rows';
import { awaitedBy } from './waiting';
import { Steps } from './steps';
import { Successors } from './successors';

/** A step that is being filled. */
interface OpenStep {
  readonly step: number;
  count: number;
}

/** An undo or a redo that has found its step. */
interface Move {
  readonly side: Side;
  readonly step: number;
  /** When it was asked for. */
  readonly since: number;
}

/** One undo or redo, until its writes have their verdicts. */
interface Replay {
  readonly since: number;
  isSkipped: boolean;
  /** Whether a write was refused for another reason than someone else's change. */
  isRefused: boolean;
}

/** Tells the actions of all histories apart. */
let lastTag = 0;

const NO_SUCH_ROW = [404, 410];

/** Keeps the steps of some features, and writes their inverses. */
export class History implements RecorderHost {
  readonly steps = new Steps();

  readonly #recorders = new Map<Target, Recorder>();
  readonly #successors = new Successors();
  #group?: OpenStep;
  /** The groups of actions that wait in the store's queue. */
  readonly #groups = new WeakMap<Action, OpenStep>();
  /** The changes whose inverses an action writes, by its tag. */
  readonly #batches = new Map<number, Change[]>();
  readonly #replays = new WeakMap<Change, Replay>();
  /** While an undo or a redo waits before it can write. */
  #wait?: Promise<void>;
  #interrupt?: () => void;

  /** Records a feature's writes, until the subscription ends. */
  follow(feature: Pick<Target, 'engine' | 'collection'>): Subscription {
    const target: Target = {
      ...feature,
      successors: this.#successors,
      restores: new Map(),
      written: new Set(),
    };
    const recorder = new Recorder(target, this);
    this.#recorders.set(target, recorder);
    return new Subscription(() => {
      this.#recorders.delete(target);
      recorder.end();
    });
  }

  forget(target: Target): void {
    this.steps.forget(target);
    this.#successors.forget(target);
    this.#interrupt?.();
  }

  inGroup<Result>(write: () => Result): Result {
    const outer = this.#group;
    this.#group ??= { step: this.steps.begin(), count: 0 };
    try {
      return write();
    } finally {
      this.#group = outer;
    }
  }

  /** Hears each action as it is dispatched. Inside an effect, it is reduced only after its group has ended. */
  stamp(action: Action): void {
    if (this.#group) this.#groups.set(action, this.#group);
  }

  slotsFor(action: Action & { ɵreplay?: number; delay?: number }): () => Slot {
    const batch = this.#batches.get(action.ɵreplay ?? 0);
    if (batch) {
      return () => {
        const origin = batch.shift() as Change;
        return { place: origin.place, side: otherSide(origin.side), origin };
      };
    }
    const open = this.#groups.get(action) ?? this.#group ?? { step: this.steps.begin(), count: 0 };
    return () => ({
      place: { step: open.step, index: open.count++, delay: action.delay },
      side: 'undo',
    });
  }

  made(change: Change, { origin }: Slot): void {
    this.#successors.claim(change.id);
    if (origin) this.steps.put(change);
    else this.steps.add(change);
  }

  commanded(target: Target, { id, changes }: Write<Fields>): void {
    this.steps.endRedo();
    for (const change of this.#everyChange()) {
      if (change.before !== null || !isSameRow(change, { target, id })) continue;
      change.commanded = [...new Set([...(change.commanded ?? []), ...Object.keys(changes)])];
    }
  }

  failed({ place }: Change, { origin }: Slot, error?: SaveError<Fields>): void {
    const replay = origin && this.#replays.get(origin);
    if (!origin || !replay || !error) return this.steps.remove(place);
    const isGone = origin.after && NO_SUCH_ROW.includes(error.status ?? 0);
    const isOvertaken = isGone || (error.status === CONFLICT && !canInvert([origin]));
    if (isOvertaken) {
      replay.isSkipped = true;
      this.steps.remove(place);
    } else {
      replay.isRefused = true;
      // A new write has emptied the place, as it ends all that was undone. This turns out not to be.
      const isStep = this.steps.has(place) || this.steps.hasNewWrite(replay.since);
      if (isStep) this.steps.putBack(origin, replay.since);
    }
  }

  renamed(change: Change, id: EntityId): void {
    this.#rename(change.target, new Map([[`${idOf(change)}`, id]]), [change]);
  }

  holds(place: Place): boolean {
    return this.steps.has(place);
  }

  /** Inverts the next step of a side. Where nothing must be waited for, its writes show as this returns. */
  invert(side: Side, named?: number, since = this.steps.now): Promise<UndoOutcome> {
    if (this.#wait) return this.#wait.then(() => this.invert(side, named, since));
    // The step that it was meant for is no longer the next.
    if (named === undefined && this.steps.hasNewWrite(since)) return Promise.resolve('none');
    for (const { engine } of this.#recorders.keys()) engine.bindings.check();
    const step = named ?? this.steps.next(side);
    if (step === undefined) return Promise.resolve('none');
    return this.#invertStep({ side, step, since }, 'none');
  }

  /** `ifNothing` is the outcome if nothing of the step is left to be inverted. */
  async #invertStep(move: Move, ifNothing: UndoOutcome): Promise<UndoOutcome> {
    for (const { engine } of this.#recorders.keys()) engine.flush();
    const changes = this.steps.changesOf(move.side, move.step);
    if (!changes.length || this.#isOverwritten(changes, move)) return ifNothing;
    const awaited = awaitedBy(changes);
    if (awaited) return this.#after(awaited, () => this.#invertStep(move, ifNothing));
    const lost = changes.find(({ lostAt }) => lostAt);
    if (lost) {
      const looked = lookForLostRow(lost, this.steps.changesOf(otherSide(move.side), move.step));
      return this.#after(looked, () => this.#invertStep(move, ifNothing));
    }
    if (!canInvert(changes)) {
      // What stands in its way may be the user's own write, made while it waited.
      if (this.steps.hasNewWrite(move.since)) return ifNothing;
      for (const { place } of changes) this.steps.remove(place);
      return 'skipped';
    }
    const unsent = changes.filter(({ pending }) => pending && isUnsent(pending.write));
    const answers = unsent.map((change) => this.#takeBack(change));
    const goOn = (): Promise<UndoOutcome> => {
      const outcome = unsent.length ? this.#invertStep(move, 'done') : this.#write(changes, move);
      if (this.steps.hasNewWrite(move.since)) this.steps.endRedoOf(move.step);
      return outcome;
    };
    return answers.some(Boolean) ? this.#after(Promise.all(answers), goOn) : goOn();
  }

  /** Whether the user has written over a step since they asked for its inverse. */
  #isOverwritten(changes: readonly Change[], { since }: Move): boolean {
    if (!this.steps.hasNewWrite(since)) return false;
    const newer = this.steps
      .all()
      .filter(({ side, place }) => side === 'undo' && place.step > since);
    return changes.some((change) => newer.some((other) => overlaps(change, other)));
  }

  /** Gives a promise if the write has yet to end, or the outbox to say whether it was in time. */
  #takeBack(change: Change): Promise<void> | undefined {
    const pending = change.pending as Pending;
    const undone = pending.origin ?? reversed(change);
    const conclude = (isInTime: boolean): Promise<void> | undefined => {
      pending.isTakenBack = isInTime;
      if (!isInTime) return undefined;
      if (this.steps.has(change.place)) this.steps.put(undone);
      if (!pending.origin) this.#recorders.get(change.target)?.unread.watch(undone);
      // Inside an effect its edit still shows, and the next undo would take that for another's.
      return change.pending?.verdict;
    };
    pending.isTakenBack = true;
    const answer = takeBack(pending.write);
    return typeof answer === 'boolean' ? conclude(answer) : answer.then(conclude);
  }

  async #write(changes: readonly Change[], move: Move): Promise<UndoOutcome> {
    const replay: Replay = { since: this.steps.now, isSkipped: false, isRefused: false };
    const writes = inBatches(changes).map((batch) => {
      this.#rename(batch[0].target, newIdsFor(batch), changes);
      const tag = ++lastTag;
      const unaccepted = [...batch];
      this.#batches.set(tag, unaccepted);
      for (const change of batch) this.#replays.set(change, replay);
      const { delay } = batch[0].side === 'redo' ? batch[0].place : {};
      const written = writeInverse(batch, { ɵreplay: tag, ...(delay && { delay }) });
      // Inside an effect the action is only queued, and the next undo must find it reduced.
      if (unaccepted.length) void this.#after(Promise.resolve(), () => undefined);
      return written
        .then(() => unaccepted.forEach(({ place }) => this.steps.remove(place)))
        .finally(() => this.#batches.delete(tag));
    });
    const refusal = (await Promise.allSettled(writes)).find(({ status }) => status === 'rejected');
    for (const change of this.steps.changesOf(otherSide(move.side), move.step))
      restoreUntaken(change);
    if (replay.isSkipped && !replay.isRefused) return 'skipped';
    const { reason } = (refusal ?? {}) as Partial<PromiseRejectedResult>;
    // A redo has taken it back before it was sent.
    if (reason && !reason.cancelled) throw reason;
    return 'done';
  }

  /**
   * Holds back other undos and redos until then, or until the steps of a user or scope have ended.
   * It rejects if the event does.
   */
  #after<Result>(event: Promise<unknown>, next: () => Result): Promise<Awaited<Result>> {
    let goOn: () => unknown = next;
    const wait = new Promise<void>((resolve) => {
      this.#interrupt = resolve;
      const fail = (): void => {
        goOn = () => event;
        resolve();
      };
      void event.then(() => resolve(), fail);
    });
    this.#wait = wait;
    return wait.then(() => {
      if (this.#wait === wait) this.#wait = undefined;
      return goOn();
    }) as Promise<Awaited<Result>>;
  }

  #rename(target: Target, newIds: Map<string, EntityId>, own: readonly Change[]): void {
    if (!newIds.size) return;
    for (const [oldId, newId] of newIds) this.#successors.add(target, oldId, newId);
    for (const change of this.#everyChange(own)) {
      if (change.target === target) change.id = newIds.get(`${idOf(change)}`) ?? change.id;
    }
  }

  /** With those that return to their places if their inverses are refused. */
  #everyChange(others: readonly Change[] = []): Set<Change> {
    const all = new Set([...this.steps.all(), ...others]);
    for (const { pending } of all) if (pending?.origin) all.add(pending.origin);
    return all;
  }
}
