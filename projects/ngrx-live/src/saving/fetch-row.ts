import { concatMap, defer, map, Observable, of } from 'rxjs';
import { nullIfNotFound } from '../runtime/errors';
import { summariesDiffer, withDetailsOf } from '../state/details';
import { confirmedIn } from '../state/sync-state';
import { keyOf } from '../table/table';
import { announceStart } from './request';
import { inNextStep, knownRow, latest, Write } from './write';

/** Reads a write's row, and emits it once the slice has it. It emits `null` if there is none. */
export function fetchRow<T>(write: Write<T>): Observable<T | null> {
  const { config } = write.context.engine;
  return readRow(write).pipe(
    concatMap((row) => {
      const { fetched } = latest(write);
      // A push that has overruled the reply may only have come late, and would pass for a conflict.
      const isInDoubt =
        !config.versionOf && row && fetched && summariesDiffer(config, row, fetched);
      return isInDoubt ? readRow(write) : of(row);
    }),
  );
}

/** The server may have no route for one row. Its list then tells, if that comes in one piece. */
function findInList<T>({ context: { engine, client }, id }: Write<T>): Observable<unknown> {
  const { list, listPaging } = client.backend;
  if (!list || listPaging) return of(null);
  const key = keyOf(engine.temporaryIds.revise(id));
  const isTheRow = (record: unknown): boolean => `${client.parser.idIn(record)}` === key;
  return client
    .call('list')
    .pipe(map((reply) => (Array.isArray(reply) ? reply.find(isTheRow) : null)));
}

function readRow<T>(write: Write<T>): Observable<T | null> {
  const { context, id, editId } = write;
  const { engine, scheduler, binding, client } = context;
  let isInDoubt = false;
  return defer(() => {
    announceStart([write]);
    return client.call('get', engine.temporaryIds.revise(id));
  }).pipe(
    nullIfNotFound(),
    concatMap((record) => {
      isInDoubt = client.doubtsGet && !!confirmedIn(binding.state, id);
      return isInDoubt ? findInList(write) : of(record);
    }),
    concatMap((record) => inNextStep(context, record)),
    concatMap((record) => {
      const entity = record == null ? null : client.entity(record);
      const { base } = latest(write);
      scheduler.amend(write, {
        fetched: entity,
        base: entity ? withDetailsOf(engine.config, base ?? entity, entity) : base,
      });
      if (isInDoubt && !entity) {
        // It may have come with results that the list leaves out.
        if (engine.bindings.isCurrent(binding)) context.refreshRows([id]);
      } else if (confirmedIn(binding.state, id)) {
        // A row that the app has not loaded is none of the collection's business yet.
        engine.flush();
        binding.dispatch(engine.groups.syncActions.saveRowRead({ id, editId, entity }));
      }
      return inNextStep(context, entity);
    }),
    map((entity) => entity && knownRow(latest(write))),
  );
}
