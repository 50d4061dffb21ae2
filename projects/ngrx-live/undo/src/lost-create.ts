import type { SaveError } from 'ngrx-live';
import { changedIds, lookUp, tableOf } from 'ngrx-live/internal';
import { Change, Fields, isSameRow, Target } from './change';

// A create without an answer may have made its row, under an id that nobody was told. Another try
// would make a second one.

const TIMEOUT = 408;

/** Call it when the write of a change has failed. */
export function noteLostCreate({ pending }: Change, { status }: SaveError<Fields>): void {
  const isRefusal = status === null || (status >= 400 && status < 500 && status !== TIMEOUT);
  if (pending?.origin && pending.write.ownsId && !isRefusal) pending.origin.lostAt = pending.madeAt;
}

/** Resolves to whether the store has the whole list, as the server had it after this call. */
async function readList({ engine, collection }: Target): Promise<boolean> {
  const { status, isPartial } = engine.sync.list;
  if (status === 'idle' || isPartial) return false;
  // A load would join that one, which may be older than the create.
  if (status === 'loading') await collection.load();
  const askedAt = Date.now();
  await collection.load();
  // The offline cache answers with an older time.
  return (engine.sync.list.time ?? 0) >= askedAt && !engine.sync.list.isPartial;
}

/**
 * Leaves a delete to be inverted only if no row has appeared since its lost create. Others may have
 * changed that row, so any new one counts, but for those of the step's `inverted` changes.
 */
export async function lookForLostRow(change: Change, inverted: readonly Change[]): Promise<void> {
  const { target, lostAt } = change;
  if (!lostAt) return;
  const canTell = await readList(target);
  const { state } = target.engine;
  const isNew = (id: Change['id']): boolean =>
    !lookUp(lostAt, id) && !inverted.some((other) => isSameRow(other, { target, id }));
  const mayBeBack = !canTell || [...changedIds(tableOf(lostAt), tableOf(state))].some(isNew);
  if (mayBeBack) change.before = undefined;
  change.lostAt = undefined;
}
