import { hint, WriteContext, Write } from 'ngrx-live/internal';
import { OfflineContext } from './offline-context';

/** Whether a write's key reaches a server that honours it. */
export function honoursKeys<T>(
  { engine, settings }: OfflineContext<T>,
  context: WriteContext<T>,
): boolean {
  if (!settings.idempotent) return false;
  const { forAttempt, withIdempotencyKey } = context.client.operations;
  const sendsKeys = !!(forAttempt ?? withIdempotencyKey);
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !sendsKeys && context.binding.isReady) {
    const text =
      'has `idempotent: true`, but its back end has no withIdempotencyKey(). Add it there.';
    hint(engine.config, 'idempotent', text);
  }
  return sendsKeys;
}

/** Whether a write takes effect once, however often it arrives. */
export function isRepeatable<T>(
  offline: OfflineContext<T>,
  { context, operation, command, rowExists }: Write<T>,
): boolean {
  if (honoursKeys(offline, context)) return true;
  if (command || operation === 'create') return false;
  // Without the back end's own, an upsert may travel as a create.
  return operation !== 'upsert' || !!rowExists || !!context.client.operations.upsert;
}
