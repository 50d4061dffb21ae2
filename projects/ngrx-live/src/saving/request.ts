import { map, Observable } from 'rxjs';
import { merge } from '../adapter/equality';
import { Operation } from '../runtime/client';
import { Attempt } from '../runtime/entity-backend';
import { withDetailsOf } from '../state/details';
import { pickFields } from '../state/fields';
import { SaveOperation } from '../state/models';
import { confirmedIn } from '../state/sync-state';
import { EntityId } from '../table/table';
import { matchBulkReply } from './bulk-reply';
import { Answered, Verdict } from './verdict';
import { knownRow, Write } from './write';

const bulkOperation = (operation: SaveOperation): Operation => `${operation}Many` as Operation;

export function travelsInBulk<T>(write: Write<T>, operation = write.operation): boolean {
  return !write.command && !!write.context.client.operations[bulkOperation(operation)];
}

/** Whether writes of one kind go to the back end's bulk call. */
export function isBulk<T>(writes: readonly Write<T>[]): boolean {
  const [first] = writes;
  const { backend } = first.context.client;
  const operation = operationFor(first);
  return travelsInBulk(first, operation) && (writes.length > 1 || !backend[operation]);
}

/** From now on the slice notes what these writes' reply may be too old to know. */
export function announceStart<T>(writes: readonly Write<T>[]): void {
  const { engine, binding } = writes[0].context;
  engine.flush();
  const editIds = writes.map(({ editId }) => editId);
  binding.dispatch(engine.groups.syncActions.saveStarted({ editIds }));
}

/** Makes one request of writes of one kind. */
export function request<T>(writes: readonly Write<T>[]): Observable<Answered<T>[]> {
  announceStart(writes);
  const verdicts$ = isBulk(writes)
    ? requestMany(writes)
    : requestOne(writes[0]).pipe(map((record): Verdict[] => [{ kind: 'saved', record }]));
  return verdicts$.pipe(
    map((verdicts) => writes.map((write, index) => ({ write, verdict: verdicts[index] }))),
  );
}

/** All that a request would now be made of, beside the write itself. */
export function attemptOf<T>(write: Write<T>): Attempt<T> {
  const { binding, client } = write.context;
  return {
    operation: operationFor(write),
    entity: entityToSend(write),
    confirmed: confirmedIn(binding.state, idToSend(write)),
    etag: client.backend.tagOf?.(idToSend(write)) ?? null,
    dropsId: write.dropsId,
  };
}

function operationFor<T>(write: Write<T>): SaveOperation {
  const { engine, binding, client } = write.context;
  if (write.attempt) return write.attempt.operation;
  if (write.operation !== 'upsert' || client.backend.upsert) return write.operation;
  const { id, rowExists, fetched } = write;
  const { idsFrom } = engine.config;
  // An id that only a server can have made is that of a row, unless a read says otherwise.
  const isOnServer =
    fetched === undefined ? idsFrom === 'server' && engine.temporaryIds.isReal(id) : fetched;
  const exists =
    confirmedIn(binding.state, id) ?? (idsFrom ? rowExists || isOnServer : (rowExists ?? fetched));
  return exists ? 'update' : 'create';
}

function idToSend<T>({ context, id }: Write<T>): EntityId {
  return context.engine.temporaryIds.revise(id);
}

/** The row with a write's changes, as far as it is known. Only an update and an upsert send one. */
function entityToSend<T>(write: Write<T>): T | null {
  if (write.attempt?.entity) return write.attempt.entity;
  const operation = operationFor(write);
  if (write.command || operation === 'create' || operation === 'remove') return null;
  const { config } = write.context.engine;
  const known = knownRow(write);
  const changes = write.changes as T;
  if (operation === 'upsert') return known ? withDetailsOf(config, changes, known) : changes;
  const idOnly = (config.idField ? { [config.idField]: idToSend(write) } : {}) as T;
  return merge(known ?? idOnly, write.changes);
}

/** An upsert always has an id, which a server that makes its own is not to get for a new row. */
function newEntityOf<T>(write: Write<T>): Partial<T> {
  const { context, operation, changes } = write;
  const { dropsId } = write.attempt ?? write;
  const { idField, idsFrom } = context.engine.config;
  return dropsId || (operation === 'upsert' && idsFrom === 'server')
    ? pickFields(changes, (name) => name !== idField)
    : changes;
}

function requestOne<T>(write: Write<T>): Observable<unknown> {
  const client = write.context.client.forAttempt(write.attempt);
  const { changes, command, body } = write;
  const operation = operationFor(write);
  const id = idToSend(write);
  if (command && client.backend.sendCommand) {
    return client.call('sendCommand', { operation, id, command, changes, body });
  }
  if (command) return client.call('command', id, command, body);
  if (operation === 'remove') return client.call(operation, id);
  if (operation === 'create') return client.call(operation, newEntityOf(write));
  if (operation === 'update') return client.call(operation, id, changes, entityToSend(write));
  return client.call(operation, entityToSend(write));
}

function requestMany<T>(writes: readonly Write<T>[]): Observable<Verdict[]> {
  const [first] = writes;
  const client = first.context.client.forAttempt(first.attempt);
  const operation = operationFor(first);
  const items = writes.map((write) => {
    if (operation === 'create') return newEntityOf(write);
    const id = idToSend(write);
    return operation === 'remove'
      ? id
      : { id, changes: write.changes, entity: entityToSend(write) };
  });
  return client
    .call(bulkOperation(operation), items)
    .pipe(map((reply) => matchBulkReply(writes, reply, client.parser)));
}
