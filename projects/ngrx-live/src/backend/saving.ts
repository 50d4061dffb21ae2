import type { Action } from '@ngrx/store';
import { concatMap, defer, map, Observable, of, queueScheduler } from 'rxjs';
import { isObject, merge } from '../adapter/equality';
import { isId } from '../adapter/operations';
import { SaveOptions } from '../feature/action-types';
import { entitiesIn, idsIn, Payload, updatesIn } from '../feature/actions';
import { attempt, messageFor } from '../feature/config';
import { SaveError, SaveOperation, SaveResult } from '../feature/models';
import { confirmedIn, Edit, lookUp } from '../feature/sync-state';
import { errorWith, toEntityError } from '../providers/errors';
import { checkChanges, checkRecord } from '../providers/records';
import { Outcome, Runtime } from '../providers/runtime';
import { tableOf } from '../adapter/entity-state';
import { EntityId, keyOf } from '../table/table';
import { Client, Operation } from './client';
import { Listener } from './listener';
import { WriteQueue } from './write-queue';

interface Save<T> {
  id: EntityId;
  readonly editId: number;
  readonly operation: SaveOperation;
  /** As the user gave them: a new entity has no temporary id here. */
  readonly changes: Partial<T>;
  readonly settle: (outcome: Outcome<T>) => void;
}

/** The reply to one write, or why it was refused. */
type Answer = { readonly record: unknown } | { readonly thrown: unknown };

export function saving<T>(
  runtime: Runtime<T>,
  client: Client<T>,
  verify: (ids: readonly EntityId[]) => void,
  concurrency = 6,
): Listener[] {
  const { actions, apiActions, syncActions, config } = runtime;
  const { name, idField, selectId, sortComparer } = config;
  const { backend, temporaryIds } = client;
  const queue = new WriteQueue<Save<T>>(Math.max(1, concurrency), send);
  // Unique across reloads too, as the errors of an earlier run may have been restored.
  let lastEditId = Date.now() * 1000;

  const idIn = (entity: unknown): EntityId | null => {
    const id = attempt(() => selectId(entity as T));
    return isId(id) ? id : null;
  };
  const withId = (changes: Partial<T>, id: EntityId): Partial<T> =>
    idField ? merge(changes, { [idField]: id } as Partial<T>) : changes;
  /** Whoever still holds a temporary id means the row that it became. */
  const currentId = (id: EntityId): EntityId => temporaryIds.get(keyOf(id)) ?? id;
  const changesOf = ({ id, changes }: Save<T>): Partial<T> =>
    temporaryIds.get(`${idIn(changes)}`) == null ? changes : withId(changes, id);

  function enqueue(operation: SaveOperation, action: Action & Payload<T> & SaveOptions): void {
    let wanted: readonly { id: EntityId | null; changes: Partial<T> }[];
    if (operation === 'update') wanted = updatesIn(action);
    else if (operation === 'remove') wanted = idsIn(action).map((id) => ({ id, changes: {} }));
    else wanted = entitiesIn(action).map((entity) => ({ id: idIn(entity), changes: entity }));

    const outcomes: Outcome<T>[] = [];
    const edits: Edit<T>[] = [];
    let open = wanted.length;
    const resolve = (): void => runtime.waiters.get(action)?.(outcomes);
    if (!open) return resolve();

    const saves = wanted.map(({ id: given, changes }, index): Save<T> => {
      const editId = ++lastEditId;
      // A negative number suits comparers of numeric ids, and as text it suits those of both kinds.
      const numeric = typeof tableOf(runtime.state).chunks[0]?.[0].id === 'number';
      const id = given === null ? (numeric ? -editId : `-${editId}`) : currentId(given);
      if (given === null) temporaryIds.set(keyOf(id), null);
      const settle = (outcome: Outcome<T>): void => {
        outcomes[index] = outcome;
        if (!--open) resolve();
      };
      const save = { id, editId, operation, changes, settle };
      const shown = given === null ? withId(changes, id) : changesOf(save);
      const optimistic = (action.optimistic ?? config.optimistic) && canShow(save, shown);
      edits.push({ editId, operation, id, changes: shown, optimistic });
      return save;
    });

    runtime.dispatch(syncActions.saveQueued({ edits }));
    const isBulk = !!(action.entities ?? action.updates ?? action.ids);
    const together = !!backend[`${operation}Many` as Operation];
    queue.add(saves, together && (isBulk || !backend[operation]));
  }

  /** An edit waits for the server if it changes the id, or if the row cannot be sorted with it. */
  function canShow({ id, operation }: Save<T>, changes: Partial<T>): boolean {
    const old = lookUp(runtime.state, id);
    if (operation === 'remove') return true;
    const isPartial = operation === 'update' && !old;
    const entity = old ? merge(old, changes) : (changes as T);
    if (isPartial) return !idField || !(idField in changes) || `${idIn(entity)}` === keyOf(id);
    const sortable = !sortComparer || attempt(() => (sortComparer(entity, entity), true));
    return !!sortable && `${idIn(entity)}` === keyOf(id);
  }

  /** The arguments of `update`. A PUT needs the whole entity, so one that is not loaded is fetched. */
  function updateOf(save: Save<T>): Observable<{ id: EntityId; changes: Partial<T>; entity: T }> {
    const changes = changesOf(save);
    const { id } = save;
    const known = confirmedIn(runtime.state, id);
    const base$ =
      known || !backend.get
        ? of(known ?? (withId({}, id) as T))
        : client.call('get', id).pipe(
            map((record) => {
              if (record != null) return checkRecord(config, client.parse(record));
              throw errorWith('there is no such entity.', { status: 404 });
            }),
          );
    return base$.pipe(map((base) => ({ id, changes, entity: merge(base, changes) })));
  }

  function request(saves: readonly Save<T>[]): Observable<readonly Answer[]> {
    const [save] = saves;
    let { operation } = save;
    if (operation === 'upsert' && !backend.upsert) {
      operation = confirmedIn(runtime.state, save.id) ? 'update' : 'create';
    }
    const bulk = `${operation}Many` as Operation;
    if (saves.length === 1 && (backend[operation] || !backend[bulk])) {
      const reply$ =
        operation === 'update'
          ? updateOf(save).pipe(concatMap((u) => client.call('update', u.id, u.changes, u.entity)))
          : client.call(operation, operation === 'remove' ? save.id : changesOf(save));
      return reply$.pipe(map((record) => [{ record }]));
    }

    const items = saves.map((each) => {
      const { id } = each;
      const changes = changesOf(each);
      if (operation !== 'update') return operation === 'remove' ? id : changes;
      const base = confirmedIn(runtime.state, id) ?? (withId({}, id) as T);
      return { id, changes, entity: merge(base, changes) };
    });
    return client.call(bulk, items).pipe(
      map((replies) => {
        if (Array.isArray(replies) && replies.length === saves.length) {
          return replies.map((record) =>
            record instanceof Error ? { thrown: record } : { record },
          );
        }
        // Replies that cannot be matched to the writes say only that the request succeeded.
        return saves.map(() => ({ record: null }));
      }),
    );
  }

  function send(all: readonly Save<T>[], done: () => void): void {
    // Only a create may travel under a temporary id. The server would not know it, or know another.
    const isOrphan = ({ id, operation }: Save<T>): boolean =>
      operation !== 'create' && temporaryIds.has(keyOf(id));
    const saves = all.filter((save) => !isOrphan(save));
    const thrown = new Error('the server never gave it an id.');
    conclude(
      all.filter(isOrphan),
      all.map(() => ({ thrown })),
    );
    if (!saves.length) return done();

    const end = (answers: readonly Answer[]): void => {
      conclude(saves, answers);
      done();
    };
    runtime.flushPushes?.();
    runtime.dispatch(syncActions.saveStarted({ editIds: saves.map(({ editId }) => editId) }));
    defer(() => request(saves)).subscribe({
      next: end,
      error: (error) => end(saves.map(() => ({ thrown: error }))),
    });
  }

  function confirmation(save: Save<T>, record: unknown): SaveResult<T> {
    const { id: previousId, operation, editId } = save;
    let id = previousId;
    let entity: T | null = null;
    try {
      // A body without an id, such as `{ "ok": true }`, is not the entity.
      const parsed = operation !== 'remove' && isObject(record) ? client.parse(record) : null;
      const base = (): T =>
        merge(confirmedIn(runtime.state, previousId) ?? ({} as T), save.changes);
      id = idIn(parsed) ?? (operation === 'update' ? idIn(base()) : null) ?? id;
      if (parsed && idIn(parsed) !== null) entity = checkChanges(config, id, parsed, base) as T;
    } catch (error) {
      runtime.report(`read the reply for ${JSON.stringify(id)}`, error);
    }
    return { operation, id, previousId, entity, editId };
  }

  function refusal(save: Save<T>, thrown: unknown): SaveError<T> {
    const { id, operation, changes, editId } = save;
    const error = toEntityError(name, `${operation} ${JSON.stringify(id)}`, thrown);
    return { ...error, operation, id, changes, editId };
  }

  function conclude(saves: readonly Save<T>[], answers: readonly Answer[]): void {
    const results: SaveResult<T>[] = [];
    const errors: SaveError<T>[] = [];
    const settled: [Save<T>, Outcome<T>][] = [];
    const nameless: EntityId[] = [];
    const refuse = (save: Save<T>, thrown: unknown): void => {
      const error = refusal(save, thrown);
      errors.push(error);
      settled.push([save, error]);
    };

    const ids = saves.map((save, index) => {
      const answer = answers[index];
      const isDone = (thrown: unknown): boolean =>
        save.operation === 'remove' && isObject(thrown) && thrown['status'] === 404;
      if ('thrown' in answer && !isDone(answer.thrown)) {
        refuse(save, answer.thrown);
        if (save.operation === 'create') {
          const cause = new Error(
            messageFor(name, 'dropped an edit of an entity that was refused.'),
          );
          const depends = ({ operation }: Save<T>): boolean => /update|remove/.test(operation);
          for (const behind of queue.dropBehind(save, depends)) refuse(behind, cause);
        }
        return save.id;
      }
      const result = confirmation(save, 'record' in answer ? answer.record : null);
      if (temporaryIds.has(keyOf(save.id))) {
        if (result.id === save.id) nameless.push(save.id);
        else temporaryIds.set(keyOf(save.id), result.id);
      }
      results.push(result);
      settled.push([save, result]);
      return result.id;
    });

    // One step of the store's scheduler: the queue must be in order before any effect reacts.
    queueScheduler.schedule(() => {
      runtime.flushPushes?.();
      if (results.length) runtime.dispatch(apiActions.saveSucceeded({ results }));
      if (errors.length) runtime.dispatch(apiActions.saveFailed({ errors }));
      saves.forEach((save, index) => queue.finish(save, ids[index]));
      for (const [save, outcome] of settled) save.settle(outcome);
      if (nameless.length) verify(nameless);
    });
  }

  const { create, createMany, upsert, update, updateMany, remove, removeMany } = actions;
  const on = (operation: SaveOperation, ...creators: Action[]): Listener[] =>
    creators.map(({ type }) => [type, (action) => enqueue(operation, action)]);
  return [
    ...on('create', create, createMany),
    ...on('upsert', upsert),
    ...on('update', update, updateMany),
    ...on('remove', remove, removeMany),
  ];
}
