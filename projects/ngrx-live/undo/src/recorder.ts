import type { Action } from '@ngrx/store';
import type { CommandOptions, EntityFeatureState, SaveError, SaveResult } from 'ngrx-live';
import {
  changedIds,
  isUnsent,
  lookUp,
  observersOf,
  pickFields,
  SavingContext,
  syncOf,
  tableOf,
  Write,
} from 'ngrx-live/internal';
import { Subscription } from 'rxjs';
import { Change, Fields, idOf, Place, Side, Target } from './change';
import { CreatedRows } from './created-rows';
import { localChanges } from './local-changes';
import { noteLostCreate } from './lost-create';
import { Past } from './past';
import {
  giveWay,
  giveWayIfOvertaken,
  guard,
  keepRelinking,
  noteTheirs,
  restoreLatest,
  restoreRead,
} from './pending-inverse';
import { UnreadDetails } from './unread-details';

/** Where the change of a write goes, and the change that the write is the inverse of. */
export interface Slot {
  readonly place: Place;
  readonly side: Side;
  readonly origin?: Change;
}

/** What a recorder tells its history. */
export interface RecorderHost {
  /** Gives the slots for the writes of an action, one by one. */
  slotsFor(action: Action): () => Slot;
  made(change: Change, slot: Slot): void;
  /** The user has sent a command that is no step. */
  commanded(target: Target, write: Write<Fields>): void;
  /** The write was refused, or has changed nothing. */
  failed(change: Change, slot: Slot, error?: SaveError<Fields>): void;
  /** The server has given a row another id than the app chose. */
  renamed(change: Change, id: Change['id']): void;
  /** Whether the history still has a change in this place. */
  holds(place: Place): boolean;
}

type Outcome = SaveResult<Fields> | SaveError<Fields>;

/** Details may go stale before the write is sent, and its undo would then bring back old ones. */
function replacesDetails(
  { runtime }: Target,
  { operation, command, changes }: Write<Fields>,
): boolean {
  const isReplaced = (name: string): boolean =>
    operation === 'remove' || (operation !== 'create' && name in changes);
  return !command && runtime.config.detailFields.some(isReplaced);
}

/** A sparse record may have left out what the write replaces. */
function isOfSparseRow({ client }: SavingContext<Fields>, { id, command }: Write<Fields>): boolean {
  return !command && !!client.sparse?.incomplete.has(`${id}`);
}

/** Makes a change of each write to one feature, and keeps it true until the write's verdict. */
export class Recorder {
  /** The changes that have no verdict, by the numbers of their edits. */
  private readonly pasts = new Map<number, { past: Past; change: Change }>();
  private readonly creates: CreatedRows;
  readonly unread: UnreadDetails;
  private seen: EntityFeatureState<Fields>;

  constructor(
    private readonly target: Target,
    private readonly host: RecorderHost,
  ) {
    this.seen = target.runtime.state;
    const isKept = ({ place }: Change): boolean => host.holds(place);
    this.creates = new CreatedRows(target, isKept);
    this.unread = new UnreadDetails(target, isKept);
  }

  start(): Subscription {
    const { runtime } = this.target;
    const observers = observersOf<Fields>(runtime);
    const observe = this.accept.bind(this);
    observers.add(observe);
    const subscription = runtime.actions$.subscribe((action) => {
      this.followRows();
      this.unread.follow(action);
      if (!runtime.hasBackend() && runtime.kinds.get(action.type) === 'write')
        this.acceptLocal(action);
    });
    subscription.add(() => observers.delete(observe));
    return subscription;
  }

  /** The feature has another user or scope. Its pending writes go on, and are no steps. */
  forget(): void {
    for (const { change } of this.pasts.values()) this.followUnseen(change);
    this.pasts.clear();
    this.creates.clear();
    this.target.restores.clear();
  }

  /** In a scope that was left, only a write's own reads tell what it replaces. */
  private followUnseen(change: Change): void {
    const write = change.inverse && change.pending?.write;
    if (!write) return;
    const seen = write.fetched;
    this.onVerdict(write, (outcome) => {
      const { fetched } = write;
      if (fetched && fetched !== seen && !('message' in outcome)) restoreRead(change, fetched);
    });
  }

  private acceptLocal(action: Action & CommandOptions): void {
    const nextSlot = this.host.slotsFor(action);
    for (const made of localChanges(this.target, action)) {
      const slot = nextSlot();
      this.host.made({ ...made, target: this.target, place: slot.place, side: slot.side }, slot);
    }
  }

  private accept(
    context: SavingContext<Fields>,
    writes: readonly Write<Fields>[],
    action: Action & CommandOptions,
  ): void {
    const { target } = this;
    if (context.binding !== target.runtime.bindings.current) return;
    const { command, body, inverse } = action;
    const commands = command && inverse ? { own: { command, body }, inverse } : undefined;
    const nextSlot = command && !inverse ? null : this.host.slotsFor(action);
    for (const write of writes) {
      this.creates.beforeOwnWrite(write);
      this.onVerdict(write, (outcome) => {
        if (!('message' in outcome)) this.creates.afterOwnWrite(write, outcome);
      });
      if (nextSlot) this.record(context, write, nextSlot(), commands);
      else this.host.commanded(target, write);
    }
  }

  private record(
    context: SavingContext<Fields>,
    write: Write<Fields>,
    slot: Slot,
    commands: Change['commands'],
  ): void {
    const { target } = this;
    const { list } = target.runtime.sync;
    const { operation, id, changes, editId, ownsId } = write;
    if (operation === 'create' && !slot.origin) target.idsBy = ownsId ? 'server' : 'app';
    const { place, side, origin } = slot;
    // The command that brings a row back sends none of its fields.
    const restored = origin?.commands && !origin.after ? origin.before : undefined;
    const after = operation === 'remove' ? null : (restored ?? changes);
    const change: Change = { target, place, side, id, before: undefined, after, commands };
    if (origin) guard(write, origin);
    change.isTouched = origin?.holdsTheirs;
    const past = new Past(change, write, !!origin || (list.time !== null && !list.isPartial));
    past.look();
    this.narrow(change, changes);
    if (change.before === undefined) this.readRow(context, write);
    else if (replacesDetails(target, write) || isOfSparseRow(context, write)) write.wantsRow = true;
    const verdict = new Promise<void>((resolve) =>
      this.onVerdict(write, (outcome) => {
        if (this.pasts.delete(editId)) this.settle(change, slot, past, outcome);
        if (origin && origin.inverse === change.pending) origin.inverse = undefined;
        change.pending = undefined;
        resolve();
      }),
    );
    change.pending = { change, context, write, origin, madeAt: target.runtime.state, verdict };
    if (origin) origin.inverse = change.pending;
    if (restored) target.restores.set(`${id}`, change);
    this.pasts.set(editId, { past, change });
    this.host.made(change, slot);
  }

  /** Law 12: a row cannot be given back without what it had. */
  private readRow(context: SavingContext<Fields>, write: Write<Fields>): void {
    write.wantsRow = true;
    // Another tab may be the one that sends it.
    const { bindings } = context.runtime;
    bindings.step(() => write.keeper && write.notBefore && context.refreshRows([write.id]));
  }

  /** Calls back once the slice has a write's outcome. Of two callbacks, the later one is first. */
  private onVerdict(write: Write<Fields>, take: (outcome: Outcome) => void): void {
    const { finish } = write;
    write.finish = (outcome, binding) => {
      this.target.runtime.bindings.step(() => take(outcome));
      finish(outcome, binding);
    };
  }

  private followRows(): void {
    const { state, sync } = this.target.runtime;
    const [old, now] = [tableOf(syncOf(this.seen).pending), tableOf(sync.pending)];
    this.seen = state;
    if (!this.pasts.size || old === now) return;
    for (const id of new Set(changedIds(old, now))) {
      for (const { editId } of lookUp(sync.pending, id)?.edits ?? []) {
        const { past, change } = this.pasts.get(editId) ?? {};
        if (!past || !change?.pending) continue;
        const { context, write } = change.pending;
        const isThere = past.look();
        this.narrow(change, write.changes);
        restoreLatest(change);
        // Someone else has deleted it first, so bringing it back is not for this user.
        if (!isThere && write.base && isUnsent(context, write)) write.foundGone = true;
      }
    }
  }

  /** Leaves in an update's `after` just the fields that it changes. */
  private narrow(change: Change, saved: Fields): void {
    const { before, after } = change;
    if (before && after) change.after = pickFields<Fields>(saved, (name) => name in before);
  }

  private settle(change: Change, slot: Slot, past: Past, outcome: Outcome): void {
    const { write, isTakenBack } = change.pending ?? {};
    if (!write || ('message' in outcome && isTakenBack)) return;
    if ('message' in outcome) {
      // The inverse of an update would now change nothing. That of a command may do anything.
      if (change.commands && change.inverse) giveWay(change);
      noteLostCreate(change, outcome);
      return this.host.failed(change, slot, outcome);
    }
    const replied = write.command ? null : outcome.entity;
    const saved = {
      ...write.changes,
      ...pickFields<Fields>(replied ?? {}, (name) => name in write.changes),
    };
    past.conclude(saved);
    this.narrow(change, saved);
    restoreLatest(change);
    if (!write.command) giveWayIfOvertaken(change, past);
    if (slot.origin) noteTheirs(change, slot.origin);
    if (slot.origin) keepRelinking(change, slot.origin);
    if (`${idOf(change)}` !== `${outcome.id}`) this.host.renamed(change, outcome.id);
    if (change.before === null) {
      this.creates.add(change, outcome.entity);
      if (write.command) this.unread.watch(change);
    }
    const isVoid =
      change.before && change.after && !Object.keys(change.before).length && !write.command;
    if (isVoid || (write.operation === 'remove' && write.foundGone)) this.host.failed(change, slot);
  }
}
