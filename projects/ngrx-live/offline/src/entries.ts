import type { SaveError, SaveResult } from 'ngrx-live';
import {
  Attempt,
  cancellation,
  lookUp,
  pickFields,
  referencesOf,
  WriteContext,
  syncOf,
  Verdict,
  Write,
} from 'ngrx-live/internal';
import { readStoredReply } from './old-replies';
import { Entry, OUTBOX_FORMAT } from './outbox-format';
import { OfflineContext } from './offline-context';
import { isStorable, isStorableEntity } from './storable';

// Between a write in the scheduler and its entry in the outbox.

export type Outcome<T> = SaveResult<T> | SaveError<T>;

const DISCARDED = 'it was discarded.';
const RETRIED = 'it was refused, and is being tried again.';

/** The entry for a write that has just been accepted. */
export function entryOf<T>(
  { engine, tab }: OfflineContext<T>,
  write: Write<T>,
  links: Pick<Entry, 'set' | 'parents' | 'follows'>,
): Entry<T> {
  const { binding } = write.context;
  const { editId, operation, id, ownsId, changes, command, body, optimistic, base, guard } = write;
  const { user, scope } = binding.owner;
  const { temporaryIds } = engine;
  const edits = lookUp(syncOf(binding.state).pending, id)?.edits ?? [];
  const earlier = edits.filter((edit) => edit.editId !== editId).map((edit) => edit.changes);
  return {
    format: OUTBOX_FORMAT,
    key: tab.platform.randomKey(),
    revision: 0,
    order: 0,
    status: 'waiting',
    feature: engine.config.name,
    owner: { ...(user != null && { user }), ...(scope && { scope }) },
    time: Date.now(),
    ...links,
    editId,
    operation,
    id,
    ownsId,
    rowExists: write.rowExists,
    mentions: temporaryIds
      .pendingIn([ownsId ? null : id, ...referencesOf(write)])
      .filter((mention) => !temporaryIds.isUndecided(mention)),
    changes,
    command,
    body,
    optimistic,
    base: operation === 'create' ? null : base,
    guard,
    notBefore: write.notBefore,
    seen: pickFields<T>(
      Object.assign({}, ...earlier),
      (name) => name in changes || !!guard?.includes(name),
    ),
    round: 0,
    tries: 0,
    attempts: 0,
    error: null,
  };
}

export function canStore<T>({ settings }: OfflineContext<T>, entry: Entry<T>): boolean {
  const { changes, body, base, seen } = entry;
  const entities = holdsEntity(entry) ? [changes, base] : [base];
  const rest = holdsEntity(entry) ? [body] : [changes, body, seen];
  return isStorable(rest) && entities.every((entity) => isStorableEntity(entity, settings.revive));
}

function holdsEntity({ operation }: Pick<Entry, 'operation'>): boolean {
  return operation === 'create' || operation === 'upsert';
}

export function revived<T>({ settings }: OfflineContext<T>, entity: T | null): T | null {
  return entity && settings.revive ? settings.revive(entity) : entity;
}

export function attemptIn<T>(
  offline: OfflineContext<T>,
  { attempt }: Entry<T>,
): Attempt<T> | undefined {
  if (!attempt) return undefined;
  const { entity, confirmed } = attempt;
  return { ...attempt, entity: revived(offline, entity), confirmed: revived(offline, confirmed) };
}

export function changesIn<T>(offline: OfflineContext<T>, entry: Entry<T>): Partial<T> {
  const changes = holdsEntity(entry) ? revived(offline, entry.changes as T) : entry.changes;
  return offline.engine.temporaryIds.revise(changes as Partial<T>);
}

/** The write for an entry that another tab, or an earlier run, has made. */
export function writeOf<T>(
  offline: OfflineContext<T>,
  context: WriteContext<T>,
  entry: Entry<T>,
): Write<T> {
  const { temporaryIds } = offline.engine;
  const { editId, operation, ownsId, rowExists, command, optimistic, seen, guard } = entry;
  return {
    key: {},
    context,
    editId,
    operation,
    id: ownsId ? entry.id : temporaryIds.revise(entry.id),
    ownsId,
    rowExists,
    changes: changesIn(offline, entry),
    command,
    body: temporaryIds.revise(entry.body),
    optimistic,
    // A refused write that the user has had tried again is meant for the row as it is now.
    base: entry.round ? null : revived(offline, entry.base),
    seen: temporaryIds.revise(seen),
    guard: entry.round ? undefined : guard,
  };
}

/** What this tab is to make of a write that has ended in the outbox, or begun another round. */
export function verdictOf<T>(
  offline: OfflineContext<T>,
  { status, result, error, tries }: Entry<T>,
): Verdict {
  if (status === 'saved' && result) {
    const record = { id: result.id, entity: revived(offline, result.entity) };
    return { kind: 'saved', record, read: readStoredReply };
  }
  // A cancellation would take the writes behind a create with it, unlisted.
  const thrown = error ?? (status === 'discarded' ? cancellation(DISCARDED) : new Error(RETRIED));
  return { kind: tries ? 'unknown' : 'refused', thrown };
}

/** Like `verdictOf`, for the promise of a write whose user has gone. */
export function outcomeOf<T>(
  offline: OfflineContext<T>,
  entry: Entry<T>,
  changes: Partial<T>,
): Outcome<T> {
  const { operation, id, editId, command, result } = entry;
  const write = { operation, editId, ...(command && { command }) };
  if (result) {
    return { ...write, id: result.id, previousId: id, entity: revived(offline, result.entity) };
  }
  const message = `ngrx-live: "${entry.feature}" could not ${command ?? operation} ${JSON.stringify(id)}: ${DISCARDED}`;
  const cause = entry.error ?? { message, status: null, body: null, cancelled: true };
  return { ...cause, ...write, id, changes };
}

/** The fields of an entry whose write is about to go. A conflict, or a correction, may have changed it. */
export function sentAs<T>(
  { settings }: OfflineContext<T>,
  { operation, changes, base }: Write<T>,
  attempt: Attempt<T>,
): Partial<Entry<T>> {
  const stored = (entity: T | null): T | null =>
    isStorableEntity(entity, settings.revive) ? entity : null;
  const rows = { entity: stored(attempt.entity), confirmed: stored(attempt.confirmed) };
  return {
    status: 'sending',
    ...(operation === 'upsert' && attempt.operation === 'update' && { rowExists: true }),
    attempt: attempt.key ? { ...attempt, ...rows } : undefined,
    ...(operation === 'update' && isStorable(changes) && { changes, base: stored(base) }),
    ...(holdsEntity({ operation }) && stored(changes as T) && { changes }),
  };
}

/** The fields of an entry after its write has ended in this tab. */
export function endedWith<T>(
  { settings }: OfflineContext<T>,
  outcome: Outcome<T>,
): Partial<Entry<T>> {
  if ('message' in outcome) {
    const { operation, id, changes, editId, command, cancelled, ...error } = outcome;
    if (cancelled) return ended('discarded');
    return { status: 'refused', error, attempt: undefined, notBefore: undefined };
  }
  const entity = isStorableEntity(outcome.entity, settings.revive) ? outcome.entity : null;
  return { ...ended('saved'), result: { id: outcome.id, entity } };
}

/** The fields of an entry that has ended. What the user wrote is gone from it at once. */
export function ended<T>(status: 'saved' | 'discarded'): Partial<Entry<T>> {
  return {
    status,
    endTime: Date.now(),
    changes: {},
    body: undefined,
    base: null,
    seen: undefined,
    attempt: undefined,
    error: null,
  };
}
