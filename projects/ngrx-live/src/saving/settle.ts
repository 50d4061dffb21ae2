import { merge } from '../adapter/equality';
import { errorWith, toEntityError } from '../runtime/errors';
import { detailsIn } from '../state/details';
import { changedFields, pickFields } from '../state/fields';
import { SaveError, SaveResult } from '../state/models';
import { sameValue } from '../state/same-value';
import { confirmedIn, lookUp, syncOf } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { Confirmation, readReply } from './read-reply';
import { Answered, isCancellation, Verdict, verdictOfUnsent } from './verdict';
import { keeperOf, knownRow, latest, resolve, Write } from './write';
import { Ending } from './write-set';

function isCreate<T>({ operation }: Write<T>): boolean {
  return operation === 'create';
}

function makesItsRow<T>({ operation }: Write<T>): boolean {
  return operation === 'create' || operation === 'upsert';
}

/** The writes behind one in its row, up to the first that `standsAlone`. */
export function followersOf<T>(write: Write<T>, standsAlone = isCreate<T>): Write<T>[] {
  const { scheduler, binding } = write.context;
  const row = scheduler.rowOf(binding, write.id);
  const behind = row.slice(row.findIndex(({ key }) => key === write.key) + 1);
  const end = behind.findIndex(standsAlone);
  return end < 0 ? behind : behind.slice(0, end);
}

/** It is not if the slice was restored while the write travelled. */
function isPending<T>({ context, id, editId }: Write<T>): boolean {
  const row = lookUp(syncOf(context.binding.state).pending, id);
  return !!row?.edits.some((edit) => edit.editId === editId);
}

/**
 * A guard's base says what the row must hold, and only follows what the server has made of those
 * very values. The rest of a reply may be someone else's doing.
 */
function savedAsExpected<T>(
  { context, changes }: Write<T>,
  saved: Partial<T>,
  base: T,
): Partial<T> {
  const expected = context.engine.temporaryIds.revise(base);
  const isExpected = (name: keyof T): boolean =>
    name in changes && sameValue(expected[name], changes[name]);
  return pickFields(saved, (name) => isExpected(name as keyof T));
}

/** What the user's own write has changed is no conflict for their next one. */
function rebaseFollowers<T>(write: Write<T>, reply: T | null): void {
  const followers = followersOf(write);
  if (!followers.length) return;
  const { engine, scheduler, binding } = write.context;
  const saved = { ...write.changes, ...reply } as Partial<T>;
  const known = isCreate(write) ? ({} as T) : knownRow(write);
  const changed = changedFields(known ?? ({} as T), saved);
  // Details that were out of date differ by what others have done.
  const isStale = detailsIn(engine.config, binding.state, write.id) === 'stale';
  const isOwn = (name: string): boolean =>
    name in changed && !(isStale && engine.config.detailFields.includes(name));
  const own = pickFields(saved, (name) => name in write.changes || isOwn(name));
  for (const follower of followers) {
    const old = follower.base ?? known;
    const base = old && merge(old, follower.guard ? savedAsExpected(write, saved, old) : own);
    scheduler.amend(follower, { base });
  }
}

/** What some verdicts come to. */
class Settlement<T> {
  readonly results: SaveResult<T>[] = [];
  readonly errors: SaveError<T>[] = [];
  /** By the keys of the writes. */
  readonly endings = new Map<object, Ending<T>>();
  /** The rows that the verdicts leave unknown. */
  readonly staleIds: EntityId[] = [];

  add(write: Write<T>, verdict: Verdict): void {
    if (this.endings.has(write.key)) return;
    if (verdict.kind !== 'saved') return this.#refuse(write, verdict, verdict.thrown);
    this.#confirm(write, verdict, (verdict.read ?? readReply)(write, verdict.record));
  }

  #confirm(
    write: Write<T>,
    verdict: Verdict,
    { result, stale, isFragment }: Confirmation<T>,
  ): void {
    const { engine, scheduler, binding } = write.context;
    this.results.push(isFragment ? { ...result, entity: null } : result);
    this.endings.set(write.key, { write, verdict, outcome: result });
    rebaseFollowers(write, result.entity);

    const hasNewId = keyOf(result.id) !== keyOf(write.id);
    // The same edits follow as in the reducer: none after a copy, and none behind another create.
    const isMove = hasNewId && !(isCreate(write) && confirmedIn(binding.state, write.id));
    if (isMove) scheduler.redirect(followersOf(write), result.id);
    const hasNoRealId = !hasNewId && engine.temporaryIds.has(write.id);
    if (stale || hasNoRealId || !isPending(write)) this.staleIds.push(result.id);
  }

  #refuse(write: Write<T>, verdict: Verdict, thrown: unknown): void {
    const { context, id, operation, changes, editId, command } = write;
    const what = `${command ?? operation} ${JSON.stringify(id)}`;
    const cause = toEntityError(context.engine.config.name, what, thrown);
    const cancelled = isCancellation(thrown);
    const extras = { ...(command && { command }), ...(cancelled && { cancelled }) };
    const error = { ...cause, operation, id, changes, editId, ...extras };
    this.errors.push(error);
    this.endings.set(write.key, { write, verdict, outcome: error });
    if (verdict.kind === 'unknown') this.staleIds.push(id);

    for (const follower of isCreate(write) ? followersOf(write, makesItsRow) : []) {
      const orphaned = cancelled
        ? thrown
        : errorWith('its create was refused.', { refusedParent: id });
      this.add(follower, verdictOfUnsent(follower.refusal ?? orphaned));
    }
    // The next write may have counted on this one to make its row, or to remove it.
    const next = followersOf(write).find(({ key }) => !this.endings.has(key));
    if (next) context.scheduler.amend(next, { rowExists: write.rowExists });
  }
}

/** Confirms or undoes writes of one binding. `end` takes them out of the scheduler. */
export function settle<T>(
  answered: readonly Answered<T>[],
  end: (endings: readonly Ending<T>[]) => void,
): void {
  const { engine, binding, refreshRows } = answered[0].write.context;
  const { bindings } = engine;
  const { apiActions, syncActions } = engine.groups;
  const settlement = new Settlement<T>();
  for (const { write, verdict } of answered) settlement.add(latest(write), verdict);
  const { results, errors, staleIds } = settlement;
  const endings = [...settlement.endings.values()];

  engine.flush();
  if (results.length) binding.announce(apiActions.saveSucceeded({ results }));
  const failures = errors.filter(({ cancelled }) => !cancelled);
  const cancellations = errors.filter(({ cancelled }) => cancelled);
  if (failures.length) binding.announce(apiActions.saveFailed({ errors: failures }));
  if (cancellations.length) binding.dispatch(syncActions.saveCancelled({ errors: cancellations }));
  if (staleIds.length) bindings.step(() => bindings.isCurrent(binding) && refreshRows(staleIds));
  const unkept = endings.filter(({ write }) => !keeperOf(write));
  end(endings);
  for (const { write, outcome } of unkept) resolve(write, outcome, binding);
  binding.endWrites(endings.length);
  bindings.release(binding);
}
