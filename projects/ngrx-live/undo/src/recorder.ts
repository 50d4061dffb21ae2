import type { Action } from '@ngrx/store';
import type { CommandOptions, EntityFeatureState, SaveError, SaveResult } from 'ngrx-live';
import {
  Answered,
  changedIds,
  confirmedIn,
  detailsIn,
  isUnsent,
  keeperOf,
  latest,
  lookUp,
  merge,
  OwnerChange,
  Part,
  pickFields,
  SendWrites,
  syncOf,
  tableOf,
  Write,
  WriteSet,
} from 'ngrx-live/internal';
import { Observable, Subscription } from 'rxjs';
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
import { isRepair, tryOldIds } from './recreating';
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
  /** A feature's steps have ended. */
  forget(target: Target): void;
}

type Outcome = SaveResult<Fields> | SaveError<Fields>;

/** Details may go stale before the write is sent, and its undo would then bring back old ones. */
function replacesDetails(
  { engine }: Target,
  { operation, command, changes }: Write<Fields>,
): boolean {
  const isReplaced = (name: string): boolean =>
    operation === 'remove' || (operation !== 'create' && name in changes);
  return !command && engine.config.detailFields.some(isReplaced);
}

/** A sparse record may have left out what the write replaces. */
function isOfSparseRow({ context, id }: Write<Fields>): boolean {
  return !!context.client.sparse?.incomplete.has(`${id}`);
}

function mayLearnMore(write: Write<Fields>): boolean {
  const {
    engine,
    binding: { state },
    client,
  } = write.context;
  const isKnown =
    confirmedIn(state, write.id) && detailsIn(engine.config, state, write.id) === 'fresh';
  return (!isKnown || isOfSparseRow(write)) && !!client.backend.get;
}

/** A write whose change is being recorded. */
interface Recording {
  readonly change: Change;
  readonly slot: Slot;
  readonly past: Past;
  /** Whether its row is to be read first, unless it is known in full. */
  readonly wantsRow: boolean;
  readonly endVerdict: () => void;
  /** Whether it creates a row again under its old id, without knowing who makes the ids. */
  readonly triesOldId: boolean;
  /** Whether it is a delete that found its row gone already. */
  foundGone?: boolean;
  /** Once its steps have ended: the row that had been read for it by then. */
  forgottenWith?: Pick<Write<Fields>, 'fetched'>;
}

/** Makes a change of each write to one feature, and keeps it true until the write's verdict. */
export class Recorder implements Part<Fields> {
  readonly unread: UnreadDetails;

  readonly #target: Target;
  readonly #host: RecorderHost;
  /** By the numbers of their edits. */
  readonly #recordings = new Map<number, Recording>();
  readonly #creates: CreatedRows;
  readonly #running: Subscription;
  #seen: EntityFeatureState<Fields>;
  #hasEnded = false;

  constructor(target: Target, host: RecorderHost) {
    this.#target = target;
    this.#host = host;
    this.#seen = target.engine.state;
    const isKept = ({ place }: Change): boolean => host.holds(place);
    this.#creates = new CreatedRows(target, isKept);
    this.unread = new UnreadDetails(target, isKept);
    this.#running = target.engine.addPart(this);
  }

  /** It records no more. It stays for its pending writes, whose inverses may be waiting behind them. */
  end(): void {
    this.#hasEnded = true;
    this.#forget();
    if (!this.#recordings.size) this.#running.unsubscribe();
  }

  afterAction(action: Action): void {
    const { engine } = this.#target;
    if (this.#hasEnded) return;
    this.#followRows();
    this.unread.follow(action);
    if (!engine.hasBackend() && engine.kinds.get(action.type) === 'write')
      this.#acceptLocal(action);
  }

  leave({ clearing }: OwnerChange<Fields>): void {
    if (clearing !== 'nothing') this.#forget();
  }

  accept(
    writes: readonly Write<Fields>[],
    action: Action & CommandOptions,
  ): readonly Write<Fields>[] {
    const isCurrent = writes[0]?.context.binding === this.#target.engine.bindings.current;
    if (this.#hasEnded || !isCurrent || isRepair(action)) return writes;
    const { command, body, inverse } = action;
    const commands = command && inverse ? { own: { command, body }, inverse } : undefined;
    const nextSlot = command && !inverse ? null : this.#host.slotsFor(action);
    return writes.map((write) => {
      this.#creates.beforeOwnWrite(write);
      if (nextSlot) return this.#record(write, nextSlot(), commands);
      this.#host.commanded(this.#target, write);
      return write;
    });
  }

  needsRow(write: Write<Fields>): 'wanted' | false {
    return !!this.#recordings.get(write.editId)?.wantsRow && mayLearnMore(write) && 'wanted';
  }

  /** The row that a row which comes back refers to may have got another id while it waited. */
  check(write: Write<Fields>): void {
    if (write.operation !== 'create' || !this.#recordings.get(write.editId)?.slot.origin) return;
    const changes = merge(
      write.changes,
      this.#target.successors.follow(this.#target, write.changes),
    );
    write.context.scheduler.amend(write, { changes });
  }

  wrapRequest(
    writes: readonly Write<Fields>[],
    send: SendWrites<Fields>,
  ): Observable<Answered<Fields>[]> {
    const triesOldIds = this.#recordings.get(writes[0].editId)?.triesOldId && !writes[0].dropsId;
    return triesOldIds ? tryOldIds(this.#target, writes, send) : send(writes);
  }

  observe(set: WriteSet<Fields>): void {
    for (const { write, verdict } of set.status === 'settled' ? set.endings : []) {
      const recording = this.#recordings.get(write.editId);
      if (recording && verdict.kind === 'saved') recording.foundGone ||= verdict.foundGone;
    }
  }

  resolved(write: Write<Fields>, outcome: Outcome): void {
    // By then the slice has the outcome.
    this.#target.engine.bindings.step(() => {
      const recording = this.#recordings.get(write.editId);
      this.#recordings.delete(write.editId);
      if (recording) this.#conclude(recording, write, outcome);
      const isShown = write.context.binding === this.#target.engine.bindings.current;
      if (isShown && !('message' in outcome)) this.#creates.afterOwnWrite(write, outcome);
      if (this.#hasEnded && !this.#recordings.size) this.#running.unsubscribe();
    });
  }

  /** The feature has another user or scope. Its pending writes go on, and are no steps. */
  #forget(): void {
    for (const recording of this.#recordings.values()) {
      const { pending } = recording.change;
      recording.forgottenWith ??= { fetched: pending && latest(pending.write).fetched };
    }
    this.#creates.clear();
    this.#target.restores.clear();
    this.#host.forget(this.#target);
  }

  #acceptLocal(action: Action & CommandOptions): void {
    const nextSlot = this.#host.slotsFor(action);
    for (const made of localChanges(this.#target, action)) {
      const slot = nextSlot();
      this.#host.made({ ...made, target: this.#target, place: slot.place, side: slot.side }, slot);
    }
  }

  #record(given: Write<Fields>, slot: Slot, commands: Change['commands']): Write<Fields> {
    const target = this.#target;
    const { list } = target.engine.sync;
    const write = guard(given, slot.origin);
    const { operation, id, changes, editId, ownsId, command } = write;
    if (operation === 'create' && !slot.origin) target.idsFrom = ownsId ? 'server' : 'client';
    const { place, side, origin } = slot;
    // The command that brings a row back sends none of its fields.
    const restored = origin?.commands && !origin.after ? origin.before : undefined;
    const after = operation === 'remove' ? null : (restored ?? changes);
    const change: Change = { target, place, side, id, before: undefined, after, commands };
    change.isTouched = origin?.holdsTheirs;
    const past = new Past(change, write, !!origin || (list.time !== null && !list.isPartial));
    past.look();
    this.#narrow(change, changes);
    if (!origin && !command) for (const name in change.after) target.written.add(name);
    const isUnknown = change.before === undefined;
    if (isUnknown) this.#readForOtherTab(write);
    const wantsRow =
      isUnknown || replacesDetails(target, write) || (!command && isOfSparseRow(write));
    const { idField, idsFrom = target.idsFrom } = target.engine.config;
    const triesOldId = !!origin && operation === 'create' && !ownsId && !!idField && !idsFrom;
    const verdict = new Promise<void>((endVerdict) =>
      this.#recordings.set(editId, { change, slot, past, wantsRow, triesOldId, endVerdict }),
    );
    change.pending = { change, write, origin, madeAt: target.engine.state, verdict };
    if (origin) origin.inverse = change.pending;
    if (restored) target.restores.set(`${id}`, change);
    this.#host.made(change, slot);
    return write;
  }

  /** Law 12: a row cannot be given back without what it had, and another tab may send its write. */
  #readForOtherTab(write: Write<Fields>): void {
    const { engine, refreshRows } = write.context;
    engine.bindings.step(() => write.notBefore && keeperOf(write) && refreshRows([write.id]));
  }

  #conclude(recording: Recording, write: Write<Fields>, outcome: Outcome): void {
    const { change, slot, forgottenWith } = recording;
    const { fetched } = write;
    if (!forgottenWith) this.#settle(recording, write, outcome);
    // In a scope that was left, only a write's own reads tell what it has replaced.
    else if (fetched && fetched !== forgottenWith.fetched && !('message' in outcome))
      restoreRead(change, fetched);
    if (slot.origin && slot.origin.inverse === change.pending) slot.origin.inverse = undefined;
    change.pending = undefined;
    recording.endVerdict();
  }

  #followRows(): void {
    const { state, sync } = this.#target.engine;
    const [old, now] = [tableOf(syncOf(this.#seen).pending), tableOf(sync.pending)];
    this.#seen = state;
    if (!this.#recordings.size || old === now) return;
    for (const id of new Set(changedIds(old, now))) {
      for (const { editId } of lookUp(sync.pending, id)?.edits ?? []) {
        const recording = this.#recordings.get(editId);
        if (!recording?.change.pending || recording.forgottenWith) continue;
        const { past, change } = recording;
        const write = latest(recording.change.pending.write);
        const isThere = past.look();
        this.#narrow(change, write.changes);
        restoreLatest(change);
        // Someone else has deleted it first, so bringing it back is not for this user.
        if (!isThere && write.base && isUnsent(write)) recording.foundGone = true;
      }
    }
  }

  /** Leaves in an update's `after` just the fields that it changes. */
  #narrow(change: Change, saved: Fields): void {
    const { before, after } = change;
    if (before && after) change.after = pickFields<Fields>(saved, (name) => name in before);
  }

  #settle(
    { change, slot, past, foundGone }: Recording,
    write: Write<Fields>,
    outcome: Outcome,
  ): void {
    if ('message' in outcome && change.pending?.isTakenBack) return;
    if ('message' in outcome) {
      // The inverse of an update would now change nothing. That of a command may do anything.
      if (change.commands && change.inverse) giveWay(change);
      noteLostCreate(change, outcome);
      return this.#host.failed(change, slot, outcome);
    }
    const replied = write.command ? null : outcome.entity;
    const saved = {
      ...write.changes,
      ...pickFields<Fields>(replied ?? {}, (name) => name in write.changes),
    };
    past.conclude(saved);
    this.#narrow(change, saved);
    restoreLatest(change);
    if (!write.command) giveWayIfOvertaken(change, past);
    if (slot.origin) noteTheirs(change, slot.origin);
    if (slot.origin) keepRelinking(change, slot.origin);
    if (`${idOf(change)}` !== `${outcome.id}`) this.#host.renamed(change, outcome.id);
    if (change.before === null) {
      // The outbox may have corrected a create with the values of later edits.
      if (!write.command) change.after = write.changes;
      this.#creates.add(change, outcome.entity);
      if (!slot.origin || write.command) change.untaken = undefined;
      if (write.command) this.unread.watch(change);
    }
    const isVoid =
      change.before && change.after && !Object.keys(change.before).length && !write.command;
    if (isVoid || (write.operation === 'remove' && foundGone)) this.#host.failed(change, slot);
  }
}
