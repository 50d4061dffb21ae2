import type { EntityId } from 'ngrx-live';
import {
  changedFields,
  Confirmation,
  confirmedIn,
  merge,
  readReply,
  Write,
} from 'ngrx-live/internal';

/** Law 8 for a reply of unknown age: it undoes no field that has changed since the write went. */
function asOld<T>({ context, attempt, base }: Write<T>, reply: Confirmation<T>): Confirmation<T> {
  const { result } = reply;
  const known = confirmedIn(context.binding.state, result.id);
  // A version tells the reply's age.
  if (!known || !result.entity || context.engine.config.versionOf) return { ...reply, stale: true };
  const sentOn = attempt?.confirmed ?? base ?? ({} as T);
  const entity = merge(result.entity, changedFields<T>(sentOn, known));
  return { ...reply, result: { ...result, entity }, stale: true };
}

/** The reply to a repeat may be the one that the first request got. */
export function readRepeatedReply<T>(write: Write<T>, record: unknown): Confirmation<T> {
  return asOld(write, readReply(write, record));
}

/** For the `result` of an entry, which another tab has read. This one may not have the row. */
export function readStoredReply<T>(write: Write<T>, stored: unknown): Confirmation<T> {
  const { context, id: previousId, operation, editId, command } = write;
  const { id, entity } = stored as { id: EntityId; entity: T | null };
  return asOld(write, {
    isFragment: operation === 'update' && !confirmedIn(context.binding.state, previousId),
    result: { operation, id, previousId, entity, editId, ...(command && { command }) },
    stale: false,
  });
}
