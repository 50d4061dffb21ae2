import { catchError, concatMap, defer, map, Observable, of } from 'rxjs';
import { merge } from '../adapter/equality';
import { Operation } from '../runtime/client';
import { Attempt, OwnBackend } from '../runtime/entity-backend';
import { withDetailsOf } from '../state/details';
import { SaveOperation } from '../state/models';
import { confirmedIn } from '../state/sync-state';
import { matchBulkReply } from './bulk-reply';
import { revise } from './edit';
import { Answered, Verdict, verdictsOfError } from './verdict';
import { knownRow, SavingContext, Write } from './write';

const bulkOperation = (operation: SaveOperation): Operation => `${operation}Many` as Operation;

export function travelsInBulk<T>(backend: OwnBackend<T>, operation: SaveOperation): boolean {
  return !!backend[bulkOperation(operation)];
}

/** Whether writes of one kind go to the back end's bulk call. */
export function isBulk<T>(context: SavingContext<T>, writes: readonly Write<T>[]): boolean {
  const { backend } = context.client;
  const operation = operationFor(context, writes[0]);
  const mayBeBulk = !writes[0].command && travelsInBulk(backend, operation);
  return mayBeBulk && (writes.length > 1 || !backend[operation]);
}

/** From now on the slice notes what these writes' reply may be too old to know. */
export function announceStart<T>(
  { runtime, binding }: SavingContext<T>,
  writes: readonly Write<T>[],
): void {
  runtime.flushPushes?.();
  const editIds = writes.map(({ editId }) => editId);
  binding.dispatch(runtime.groups.syncActions.saveStarted({ editIds }));
}

/** Makes one request of writes of one kind. It never errors: each write gets a verdict. */
export function request<T>(
  context: SavingContext<T>,
  writes: readonly Write<T>[],
): Observable<Answered<T>[]> {
  const [first] = writes;
  const isRepeat = !!first.attempt;
  return defer(() => {
    for (const write of writes) useRealIds(context, write);
    return noteAttempt(context, first);
  }).pipe(
    concatMap(() => {
      announceStart(context, writes);
      const operation = operationFor(context, first);
      const verdicts$ = isBulk(context, writes)
        ? requestMany(context, operation, writes)
        : requestOne(context, operation, first).pipe(
            map((record): Verdict[] => [{ kind: 'saved', record }]),
          );
      // The reply to a repeat may be the one that the first request got.
      return isRepeat ? verdicts$.pipe(map((verdicts) => verdicts.map(asOld))) : verdicts$;
    }),
    catchError((thrown) => of(verdictsOfError(writes, first.keeper?.interpret(thrown) ?? thrown))),
    map((verdicts) => writes.map((write, index) => ({ write, verdict: verdicts[index] }))),
  );
}

/** Law 13, for changes that were revised after the write was held, as by `onConflict` or an undo. */
function useRealIds<T>(context: SavingContext<T>, write: Write<T>): void {
  const { temporaryIds } = context.runtime;
  revise(context, write, temporaryIds.revise(write.changes));
  if (temporaryIds.isReal(write.changes)) return;
  throw new Error('it has come to refer to the temporary id of an entity that is not saved yet.');
}

function asOld(verdict: Verdict): Verdict {
  return verdict.kind === 'saved' ? { ...verdict, isOld: true } : verdict;
}

/** Law 14: a keeper must know that its write may have arrived, before it can. */
function noteAttempt<T>(context: SavingContext<T>, write: Write<T>): Observable<unknown> {
  if (!write.keeper) return of(null);
  return write.keeper.beforeRequest(write.attempt ?? attemptOf(context, write));
}

function attemptOf<T>(context: SavingContext<T>, write: Write<T>): Attempt<T> {
  const { runtime, binding, client } = context;
  const operation = operationFor(context, write);
  const id = runtime.temporaryIds.revise(write.id);
  return {
    operation,
    entity: entityToSend(context, operation, write),
    confirmed: confirmedIn(binding.state, id),
    etag: client.backend.tagOf?.(id) ?? null,
  };
}

function operationFor<T>({ binding, client }: SavingContext<T>, write: Write<T>): SaveOperation {
  if (write.attempt) return write.attempt.operation;
  if (write.operation !== 'upsert' || client.backend.upsert) return write.operation;
  const exists = confirmedIn(binding.state, write.id) ?? write.rowExists ?? write.fetched;
  return exists ? 'update' : 'create';
}

/** The row with a write's changes, as far as it is known. Only an update and an upsert send one. */
function entityToSend<T>(
  context: SavingContext<T>,
  operation: SaveOperation,
  write: Write<T>,
): T | null {
  if (write.attempt?.entity) return write.attempt.entity;
  if (write.command || operation === 'create' || operation === 'remove') return null;
  const { config, temporaryIds } = context.runtime;
  const known = knownRow(context, write);
  const changes = write.changes as T;
  if (operation === 'upsert') return known ? withDetailsOf(config, changes, known) : changes;
  const idOnly = (config.idField ? { [config.idField]: temporaryIds.revise(write.id) } : {}) as T;
  return merge(known ?? idOnly, write.changes);
}

function requestOne<T>(
  context: SavingContext<T>,
  operation: SaveOperation,
  write: Write<T>,
): Observable<unknown> {
  const { runtime } = context;
  const client = context.client.forAttempt(write.attempt);
  const { changes, command, body } = write;
  const id = runtime.temporaryIds.revise(write.id);
  if (command && client.backend.sendCommand) {
    return client.call('sendCommand', { operation, id, command, changes, body });
  }
  if (command) return client.call('command', id, command, body);
  if (operation === 'remove') return client.call(operation, id);
  if (operation === 'create') return client.call(operation, changes);
  const entity = entityToSend(context, operation, write);
  if (operation === 'update') return client.call(operation, id, changes, entity);
  return client.call(operation, entity);
}

function requestMany<T>(
  context: SavingContext<T>,
  operation: SaveOperation,
  writes: readonly Write<T>[],
): Observable<Verdict[]> {
  const { runtime } = context;
  const client = context.client.forAttempt(writes[0].attempt);
  const items = writes.map((write) => {
    const { changes } = write;
    const id = runtime.temporaryIds.revise(write.id);
    if (operation === 'update')
      return { id, changes, entity: entityToSend(context, operation, write) };
    return operation === 'remove' ? id : changes;
  });
  return client
    .call(bulkOperation(operation), items)
    .pipe(map((reply) => matchBulkReply(writes, reply, client.parser)));
}
