import { equal, merge } from '../adapter/equality';
import { toEntityError } from '../runtime/errors';
import { withId } from '../state/config';
import { detailsIn } from '../state/details';
import { changedFields, pickFields } from '../state/fields';
import { SaveError, SaveOutcome, SaveResult } from '../state/models';
import { confirmedIn, lookUp, syncOf } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { asOldReply, Confirmation, readReply, takeParsedReply } from './read-reply';
import { Answered, isCancellation } from './verdict';
import { knownRow, SavingContext, Write } from './write';

/** What the verdicts of one request come to. */
class Settlement<T> {
  readonly results: SaveResult<T>[] = [];
  readonly errors: SaveError<T>[] = [];
  readonly outcomes = new Map<Write<T>, SaveOutcome<T>>();
  /** The ids that creates have got in place of their temporary ones. */
  readonly realIds = new Map<Write<T>, EntityId>();
  /** The rows that the verdicts leave unknown. */
  readonly staleIds: EntityId[] = [];

  constructor(private readonly context: SavingContext<T>) {}

  add({ write, verdict }: Answered<T>): void {
    if (verdict.kind === 'saved') {
      const { record, parsed, isOld = false } = verdict;
      write.foundGone ||= verdict.foundGone;
      // After a create that was repeated, the other tab may have written to its twin of this row.
      const isOfOtherId = parsed && !write.ownsId && keyOf(parsed.id) !== keyOf(write.id);
      if (isOfOtherId) this.staleIds.push(write.id);
      const reply = parsed
        ? takeParsedReply(this.context, write, parsed)
        : readReply(this.context, write, record);
      return this.#confirm(write, isOld ? asOldReply(this.context, write, reply) : reply);
    }
    if (verdict.kind === 'unknown') this.staleIds.push(write.id);
    this.#refuse(write, verdict.thrown);
  }

  #confirm(write: Write<T>, { result, stale, isFragment }: Confirmation<T>): void {
    this.results.push(isFragment ? { ...result, entity: null } : result);
    this.outcomes.set(write, result);
    this.#rebaseFollowers(write, result.entity);

    const hasNewId = keyOf(result.id) !== keyOf(write.id);
    if (hasNewId) this.#redirectFollowers(write, result.id);
    if (hasNewId) this.realIds.set(write, result.id);
    const hasNoRealId = !hasNewId && this.context.runtime.temporaryIds.has(write.id);
    if (stale || hasNoRealId || !this.#isPending(write)) this.staleIds.push(result.id);
  }

  /** It is not if the slice was restored while the write travelled. */
  #isPending({ id, editId }: Write<T>): boolean {
    const row = lookUp(syncOf(this.context.binding.state).pending, id);
    return !!row?.edits.some((edit) => edit.editId === editId);
  }

  /** What the user's own write has changed is no conflict for their next one. */
  #rebaseFollowers(write: Write<T>, reply: T | null): void {
    const followers = this.context.queue.behind(write, isCreate);
    if (!followers.length) return;
    const saved = { ...write.changes, ...reply } as Partial<T>;
    const known = isCreate(write) ? ({} as T) : knownRow(this.context, write);
    const news = changedFields(known ?? ({} as T), saved);
    // Details that were out of date differ by what others have done.
    const { runtime, binding } = this.context;
    const isStale = detailsIn(runtime.config, binding.state, write.id) === 'stale';
    const isOwn = (name: string): boolean =>
      name in news && !(isStale && runtime.config.detailFields.includes(name));
    const own = pickFields(saved, (name) => name in write.changes || isOwn(name));
    for (const follower of followers) {
      const base = follower.base ?? known;
      follower.base =
        base && merge(base, follower.guard ? this.#savedAsExpected(write, saved, base) : own);
    }
  }

  /**
   * A guard's base says what the row must hold, and only follows what the server has made of those
   * very values. The rest of a reply may be someone else's doing.
   */
  #savedAsExpected({ changes }: Write<T>, saved: Partial<T>, base: T): Partial<T> {
    const expected = this.context.runtime.temporaryIds.revise(base);
    const isExpected = (name: keyof T): boolean =>
      name in changes && equal(expected[name], changes[name]);
    return pickFields(saved, (name) => isExpected(name as keyof T));
  }

  /** The same edits follow as in the reducer: none after a copy, and none behind another create. */
  #redirectFollowers(write: Write<T>, id: EntityId): void {
    const { runtime, binding, queue } = this.context;
    const isCopy = isCreate(write) && confirmedIn(binding.state, write.id);
    if (isCopy) return;
    for (const follower of queue.behind(write, isCreate)) {
      follower.id = id;
      follower.changes = withId(runtime.config, follower.changes, id);
    }
  }

  #refuse(write: Write<T>, thrown: unknown): void {
    const { id, operation, changes, editId, command } = write;
    const { runtime, queue } = this.context;
    const what = `${command ?? operation} ${JSON.stringify(id)}`;
    const cause = toEntityError(runtime.config.name, what, thrown);
    const cancelled = isCancellation(thrown);
    const extras = { ...(command && { command }), ...(cancelled && { cancelled }) };
    const error = { ...cause, operation, id, changes, editId, ...extras };
    this.errors.push(error);
    this.outcomes.set(write, error);
    for (const follower of isCreate(write) ? queue.takeBehind(write, makesItsRow) : []) {
      this.#refuse(follower, cancelled ? thrown : new Error('its create was refused.'));
    }
    // The next write may have counted on this one to make its row, or to remove it.
    const [next] = queue.behind(write, isCreate);
    if (next) next.rowExists = write.rowExists;
  }
}

function isCreate<T>({ operation }: Write<T>): boolean {
  return operation === 'create';
}

function makesItsRow<T>({ operation }: Write<T>): boolean {
  return operation === 'create' || operation === 'upsert';
}

/** Lets the writes go on that wait for a temporary id, in any feature. */
function settleId<T>(
  { runtime, binding }: SavingContext<T>,
  id: EntityId,
  realId?: EntityId,
): void {
  const tell = (): void => runtime.temporaryIds.settle(id, realId);
  // An observable tells its subscribers in turn, so the other features may yet have the old user.
  if (binding.hasEnded) void Promise.resolve().then(tell);
  else tell();
}

/**
 * The last step: confirms or undoes the writes of one request, and lets those behind them go. Call
 * it in a step of the store's scheduler: the queue must be in order before any effect reacts.
 */
export function settle<T>(context: SavingContext<T>, answered: readonly Answered<T>[]): void {
  const { runtime, binding, queue } = context;
  const { bindings } = runtime;
  const { apiActions, syncActions } = runtime.groups;
  const settlement = new Settlement(context);
  for (const each of answered) settlement.add(each);
  const { results, errors, outcomes, realIds, staleIds } = settlement;

  runtime.flushPushes?.();
  if (results.length) binding.announce(apiActions.saveSucceeded({ results }));
  const failures = errors.filter(({ cancelled }) => !cancelled);
  const cancellations = errors.filter(({ cancelled }) => cancelled);
  if (failures.length) binding.announce(apiActions.saveFailed({ errors: failures }));
  if (cancellations.length) binding.dispatch(syncActions.saveCancelled({ errors: cancellations }));
  if (staleIds.length) {
    bindings.step(() => bindings.isCurrent(binding) && context.refreshRows(staleIds));
  }
  for (const { write } of answered) queue.finish(write);
  for (const [write, outcome] of outcomes) {
    if (write.ownsId) settleId(context, write.id, realIds.get(write));
    write.finish(outcome, binding);
  }
  binding.endWrites(outcomes.size);
  bindings.release(binding);
}
