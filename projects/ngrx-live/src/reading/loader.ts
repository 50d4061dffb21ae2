import { map } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { Client } from '../runtime/client';
import { Clients } from '../runtime/clients';
import { Runtime } from '../runtime/runtime';
import { detailsIn } from '../state/details';
import { LIST_REQUEST, oneRequest } from '../state/open-requests';
import { confirmedIn, lookUp } from '../state/sync-state';
import { EntityId, idsOf } from '../table/table';
import { readList } from './read-list';
import { Read, Reader } from './reader';
import { ReadingActions } from './reading-actions';

/** Past this many stale rows, one request for the list is cheaper than one for each. */
const MAX_SINGLES = 50;

/** Decides which reads of the list and of single rows are needed. */
export class Loader<T> {
  readonly #runtime: Runtime<T, ReadingActions<T>>;
  readonly #clients: Clients<T>;
  readonly #reader: Reader<T>;
  /** Reads the result sets again that show a row. Returns whether there are any. */
  readonly #refreshResultsWith: (id: EntityId) => boolean;
  /** The rows whose 404 was not believed. */
  readonly #doubted = new Set<EntityId>();

  constructor(
    runtime: Runtime<T, ReadingActions<T>>,
    clients: Clients<T>,
    reader: Reader<T>,
    refreshResultsWith: (id: EntityId) => boolean,
  ) {
    this.#runtime = runtime;
    this.#clients = clients;
    this.#reader = reader;
    this.#refreshResultsWith = refreshResultsWith;
  }

  get #client(): Client<T> {
    return this.#clients.current;
  }

  /** Whether the back end can be asked for one row. */
  get readsRows(): boolean {
    return !!this.#client.operations.get;
  }

  loadList(maxAge?: number): void {
    const { status, time } = this.#runtime.sync.list;
    this.#loadUnlessFresh(this.#listRead(), status === 'failed' ? null : time, maxAge);
  }

  loadOne(id: EntityId, maxAge?: number): void {
    // The server does not know a temporary id.
    const { config, state, sync, temporaryIds } = this.#runtime;
    if (temporaryIds.mentions(id) && !temporaryIds.isUndecided(id)) return;
    const own = lookUp(sync.loads, id);
    const isThere =
      lookUp(state, id) && own?.status !== 'failed' && detailsIn(config, state, id) === 'fresh';
    const time = isThere ? Math.max(own?.time ?? 0, sync.list.time ?? 0) : null;
    this.#loadUnlessFresh(this.#rowRead(id), time, maxAge);
  }

  /** Like `loadOne`. A back end without `get` is asked for its list instead, once. */
  loadRow(id: EntityId): void {
    const { get, list } = this.#client.operations;
    if (get || !list) this.loadOne(id);
    else if (this.#runtime.sync.list.status === 'idle') this.loadList();
  }

  /** Loads again what could not be loaded for want of a user or a scope. */
  loadFailed(): void {
    const { list, loads } = this.#runtime.sync;
    if (list.status === 'failed') this.loadList();
    for (const id of idsOf(tableOf(loads)))
      if (lookUp(loads, id)?.status === 'failed') this.loadOne(id);
  }

  /** A reply that is still in the store's queue has an open request, and no job. */
  isReading(id: EntityId): boolean {
    return !!(
      this.#reader.jobOf(oneRequest(id)) ?? lookUp(this.#runtime.sync.open, oneRequest(id))
    );
  }

  /** Whether the latest action has taken a row out of the collection. */
  wasDropped(id: EntityId): boolean {
    return !!lookUp(this.#runtime.before, id) && !lookUp(this.#runtime.state, id);
  }

  /** A list may leave rows out, so the selected one is not given up on its word alone. */
  keepSelected(): void {
    const id = this.#runtime.state.selectedId;
    if (id != null && this.wasDropped(id) && this.readsRows) this.loadOne(id);
  }

  /** Reads stale rows again, unseen. */
  refreshRows(ids: readonly EntityId[]): void {
    const { config, temporaryIds } = this.#runtime;
    if (!ids.length) return;
    const canGet = this.readsRows;
    const known = temporaryIds.revise(ids).filter((id) => !temporaryIds.mentions(id));
    const needsList = !canGet || known.length < ids.length || ids.length > MAX_SINGLES;
    const readsList = needsList && this.#holdsList();
    if (readsList) this.#reader.refresh(this.#listRead());
    // The list has no details, and a part of it may lack these rows.
    const needsSingles =
      !readsList || config.detailFields.length > 0 || this.#runtime.sync.list.isPartial;
    if (canGet && needsSingles)
      for (const id of known) this.#reader.refreshInTurn(this.#rowRead(id));
  }

  /** Reads all that was loaded again, unseen. */
  refreshAll(): void {
    const { state, sync, holders } = this.#runtime;
    const holdsList = this.#holdsList() && !sync.list.isPartial;
    const ids = new Set(idsOf(tableOf(sync.loads)));
    if (this.#holdsList()) this.#reader.refresh(this.#listRead());
    for (const id of holders.watched().values()) {
      if (lookUp(state, id) && !lookUp(sync.loads, id)) ids.add(id);
    }
    // A reply that is on its way may bring a row as it was before the gap.
    for (const id of this.#reader.idsInFlight()) {
      if (!lookUp(state, id) && !lookUp(sync.loads, id)) ids.add(id);
    }
    if (!this.readsRows) return;
    for (const id of ids) {
      if (!holdsList || lookUp(sync.loads, id)?.status === 'failed') this.refreshRows([id]);
    }
  }

  #holdsList(): boolean {
    return !!this.#client.operations.list && this.#runtime.sync.list.status !== 'idle';
  }

  /** Has the results or the list that brought a row tell if it is gone. Returns whether any can. */
  #askItsSource(id: EntityId): boolean {
    const { state, sync } = this.#runtime;
    if (!confirmedIn(state, id)) return false;
    this.#doubted.add(id);
    if (this.#refreshResultsWith(id)) return true;
    const listTells = this.#holdsList() && !sync.list.isPartial;
    if (listTells) this.#reader.refresh(this.#listRead());
    return listTells;
  }

  /** The route for one row has turned out to be there, and it knows better than a list. */
  #readDoubtedAgain(): void {
    const ids = [...this.#doubted].filter((id) => confirmedIn(this.#runtime.state, id));
    this.#doubted.clear();
    for (const id of ids) this.#reader.refreshInTurn(this.#rowRead(id));
  }

  #loadUnlessFresh(read: Read, loadedAt: number | null, maxAge?: number): void {
    const isFresh = maxAge && loadedAt !== null && Date.now() - loadedAt <= maxAge;
    const job = this.#reader.jobOf(read.request);
    const mayJoin = job?.awaited && !job.forbidsJoining;
    if (!isFresh && !mayJoin) this.#reader.load(read);
  }

  #listRead(): Read {
    const { apiActions } = this.#runtime.groups;
    return {
      request: LIST_REQUEST,
      what: 'load the list',
      started: (quiet) => apiActions.loadStarted({ quiet }),
      ask: (progress) =>
        readList(this.#runtime, this.#client, progress).pipe(
          map((list) => apiActions.loadSucceeded({ ...list, time: Date.now() })),
        ),
      failed: (error) => apiActions.loadFailed({ error }),
    };
  }

  #rowRead(id: EntityId): Read {
    const { apiActions, syncActions } = this.#runtime.groups;
    return {
      request: oneRequest(id),
      id,
      what: `load ${JSON.stringify(id)}`,
      started: (quiet) => syncActions.loadOneStarted({ id, quiet }),
      ask: (progress) =>
        this.#client.read('get', id, progress).pipe(
          map((record) => {
            const isInDoubt = record == null && !progress.awaited && this.#client.doubtsGet;
            if (isInDoubt && this.#askItsSource(id)) {
              return syncActions.requestDropped({ request: oneRequest(id) });
            }
            if (record) this.#readDoubtedAgain();
            const entity = record == null ? null : this.#client.entity(record);
            return apiActions.loadOneSucceeded({ id, entity, time: Date.now() });
          }),
        ),
      failed: (error) => apiActions.loadOneFailed({ id, error }),
    };
  }
}
