import { concatMap, defer, map, Observable, of } from 'rxjs';
import { nullIfNotFound } from '../runtime/errors';
import { detailsIn, isSummary, summariesDiffer, withDetailsOf } from '../state/details';
import { confirmedIn } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { announceStart } from './request';
import { inNextStep, knownRow, SavingContext, Write } from './write';

/** Law 12: whether a write would replace the entity with less than the server has of it. */
export function needsWholeRow<T>(
  { runtime, binding, client }: SavingContext<T>,
  { operation, command, id, changes, rowExists }: Write<T>,
  { isBulk }: { isBulk: boolean },
): boolean {
  if (command || operation === 'create' || operation === 'remove') return false;
  const { config } = runtime;
  const { backend } = client;
  const isListed = !!confirmedIn(binding.state, id);
  const lacksDetails =
    isSummary(config, changes) && (!isListed || detailsIn(config, binding.state, id) !== 'fresh');
  if (operation === 'upsert' && backend.upsert) return lacksDetails;
  const isIncomplete = lacksDetails || !!client.sparse?.incomplete.has(keyOf(id));
  if (isListed) return isIncomplete && !backend.partialUpdates;
  if (!backend.get) return false;
  if (operation === 'upsert') return !!rowExists && !backend.partialUpdates;
  return !(isBulk && backend.partialUpdates);
}

/** Whether a late write could undo what others did meanwhile, unless its row is read first. */
export function needsCurrentRow<T>({ client }: SavingContext<T>, write: Write<T>): boolean {
  const { backend, options, kind } = client;
  if (!write.isLate || !backend.get) return false;
  if (write.guard) return true;
  if (write.operation !== 'update' || write.command) return false;
  return !backend.partialUpdates || !!options.onConflict || !!kind.maySendVersions;
}

/** Reads a write's row, and emits it once the slice has it. It emits `null` if there is none. */
export function fetchRow<T>(context: SavingContext<T>, write: Write<T>): Observable<T | null> {
  const { config } = context.runtime;
  return readRow(context, write).pipe(
    concatMap((row) => {
      // A push that has overruled the reply may only have come late, and would pass for a conflict.
      const isInDoubt =
        !config.versionOf && row && write.fetched && summariesDiffer(config, row, write.fetched);
      return isInDoubt ? readRow(context, write) : of(row);
    }),
  );
}

/** The server may have no route for one row. Its list then tells, if that comes in one piece. */
function findInList<T>({ runtime, client }: SavingContext<T>, id: EntityId): Observable<unknown> {
  const { list, listPaging } = client.backend;
  if (!list || listPaging) return of(null);
  const key = keyOf(runtime.temporaryIds.revise(id));
  const isTheRow = (record: unknown): boolean => `${client.parser.idIn(record)}` === key;
  return client
    .call('list')
    .pipe(map((reply) => (Array.isArray(reply) ? reply.find(isTheRow) : null)));
}

function readRow<T>(context: SavingContext<T>, write: Write<T>): Observable<T | null> {
  const { runtime, binding, client } = context;
  const { id, editId } = write;
  let isInDoubt = false;
  return defer(() => {
    announceStart(context, [write]);
    return client.call('get', runtime.temporaryIds.revise(id));
  }).pipe(
    nullIfNotFound(),
    concatMap((record) => {
      isInDoubt = client.doubtsGet && !!confirmedIn(binding.state, id);
      return isInDoubt ? findInList(context, id) : of(record);
    }),
    concatMap((record) => inNextStep(context, record)),
    concatMap((record) => {
      const entity = record == null ? null : client.entity(record);
      write.fetched = entity;
      if (entity) write.base = withDetailsOf(runtime.config, write.base ?? entity, entity);
      if (isInDoubt && !entity) {
        // It may have come with results that the list leaves out.
        if (runtime.bindings.isCurrent(binding)) context.refreshRows([id]);
      } else if (confirmedIn(binding.state, id)) {
        // A row that the app has not loaded is none of the collection's business yet.
        runtime.flushPushes?.();
        binding.dispatch(runtime.groups.syncActions.saveRowRead({ id, editId, entity }));
      }
      return inNextStep(context, entity);
    }),
    map((entity) => entity && knownRow(context, write)),
  );
}
