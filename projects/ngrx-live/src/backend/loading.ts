import { catchError, map, of, throwError } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { LIST, oneRequest } from '../feature/load-handlers';
import { lookUp } from '../feature/sync-state';
import { checkRecord } from '../providers/records';
import { Runtime } from '../providers/runtime';
import { EntityId, idsOf, keyOf } from '../table/table';
import { Client } from './client';
import { Listener, when } from './listener';
import { Read, Reader } from './reader';

/** Past this many doubted rows, one request for the list is cheaper than one for each. */
const MAX_SINGLES = 50;

export interface Loading {
  readonly listeners: Listener[];
  /** Asks for rows again, unseen. */
  verify(ids: readonly EntityId[]): void;
}

export function loading<T>(runtime: Runtime<T>, client: Client<T>, reader: Reader<T>): Loading {
  const { actions, apiActions, syncActions, config } = runtime;
  const { backend, temporaryIds } = client;

  const list: Read = {
    request: LIST,
    what: 'load the list',
    started: (quiet) => apiActions.loadStarted({ quiet }),
    ask: (progress) =>
      client
        .read('list', undefined, progress)
        .pipe(
          map((all) => apiActions.loadSucceeded({ ...client.entities(all), time: Date.now() })),
        ),
    failed: (error) => apiActions.loadFailed({ error }),
  };

  const one = (id: EntityId): Read => ({
    request: oneRequest(id),
    what: `load ${JSON.stringify(id)}`,
    started: (quiet) => syncActions.loadOneStarted({ id, quiet }),
    ask: (progress) =>
      client.read('get', id, progress).pipe(
        catchError((error) => (error?.status === 404 ? of(null) : throwError(() => error))),
        map((record) => {
          const entity = record == null ? null : checkRecord(config, client.parse(record));
          return apiActions.loadOneSucceeded({ id, entity, time: Date.now() });
        }),
      ),
    failed: (error) => apiActions.loadOneFailed({ id, error }),
  });

  function load(read: Read, time: number | null, maxAge?: number): void {
    const isFresh = maxAge && time !== null && Date.now() - time <= maxAge;
    if (!isFresh && !reader.jobs.get(read.request)?.awaited) reader.start(read);
  }

  function loadOne(id: EntityId, maxAge?: number): void {
    // The server does not know a temporary id.
    if (temporaryIds.has(keyOf(id))) return;
    const { loads, list } = runtime.sync();
    const own = lookUp(loads, id);
    const isThere = lookUp(runtime.state, id) && own?.status !== 'failed';
    load(one(id), isThere ? Math.max(own?.time ?? 0, list.time ?? 0) : null, maxAge);
  }

  const holdsList = (): boolean => !!backend.list && runtime.sync().list.status !== 'idle';

  function verify(ids: readonly EntityId[]): void {
    const known = ids.filter((id) => !temporaryIds.has(keyOf(id)));
    if (holdsList() && (!backend.get || known.length < ids.length || ids.length > MAX_SINGLES)) {
      reader.repair(list);
    } else if (backend.get) {
      for (const id of known) reader.repairInTurn(one(id));
    }
  }

  return {
    verify,
    listeners: [
      when(actions.load, ({ maxAge }) => {
        const { status, time } = runtime.sync().list;
        load(list, status === 'failed' ? null : time, maxAge);
      }),

      when(actions.loadOne, ({ id, maxAge }) => loadOne(id, maxAge)),

      // A list may leave rows out, so the selected one is not given up on its word alone.
      when(apiActions.loadSucceeded, () => {
        const id = runtime.state.selectedId;
        const dropped = lookUp(runtime.before, id) && !lookUp(runtime.state, id);
        if (id != null && dropped && backend.get) loadOne(id);
      }),

      when(actions.resync, () => {
        const { loads } = runtime.sync();
        const { selectedId } = runtime.state;
        const ids = new Set(idsOf(tableOf(loads)));
        if (holdsList()) reader.repair(list);
        else if (selectedId != null && lookUp(runtime.state, selectedId)) ids.add(selectedId);
        if (!backend.get) return;
        for (const id of ids) {
          if (!holdsList() || lookUp(loads, id)?.status === 'failed') verify([id]);
        }
      }),
    ],
  };
}
