import type { Action } from '@ngrx/store';
import { defer, queueScheduler } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { isObject, merge } from '../adapter/equality';
import { SaveOptions } from '../feature/action-types';
import { entitiesIn, idsIn, Payload, updatesIn } from '../feature/actions';
import { attempt, following } from '../feature/config';
import { SaveError, SaveOperation, SaveResult } from '../feature/models';
import { confirmedIn, Edit, lookUp } from '../feature/sync-state';
import { toEntityError } from '../providers/errors';
import { Outcome, Runtime } from '../providers/runtime';
import { EntityId, keyOf } from '../table/table';
import { Client, Operation } from './client';
import { Listener } from './listener';
import { Answer, confirmationOf, requestSaves, Save } from './save-request';
import { WriteQueue } from './write-queue';

export function saving<T>(
  runtime: Runtime<T>,
  client: Client<T>,
  verify: (ids: readonly EntityId[]) => void,
  concurrency = 6,
): Listener[] {
  const { actions, apiActions, syncActions, config } = runtime;
  const { idField, idIn, sortComparer } = config;
  const { backend, temporaryIds } = client;
  const queue = new WriteQueue<Save<T>>(Math.max(1, concurrency), send);
  // Unique across reloads too, as the errors of an earlier run may have been restored.
  let lastEditId = Date.now() * 1000;

  function temporaryId(editId: number): EntityId {
    // A negative number suits comparers of numeric ids, and as text it suits those of both kinds.
    const isNumeric = typeof tableOf(runtime.state).chunks[0]?.[0].id === 'number';
    temporaryIds.set(`-${editId}`, null);
    return isNumeric ? -editId : `-${editId}`;
  }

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

    const saves = wanted.map(({ id: given, changes: asked }, index): Save<T> => {
      const editId = ++lastEditId;
      // Whoever still holds a temporary id means the row that it became.
      const became = given === null ? null : temporaryIds.get(keyOf(given));
      const id = became ?? given ?? temporaryId(editId);
      const changes = became == null ? asked : following(config, asked, id);
      const shown =
        given === null && idField ? merge(changes, { [idField]: id } as Partial<T>) : changes;
      const optimistic = (action.optimistic ?? config.optimistic) && canShow(operation, id, shown);
      edits.push({ editId, operation, id, changes: shown, optimistic });
      const settle = (outcome: Outcome<T>): void => {
        outcomes[index] = outcome;
        if (!--open) resolve();
      };
      return { id, editId, operation, changes, settle };
    });

    runtime.dispatch(syncActions.saveQueued({ edits }));
    queue.add(saves, !!backend[`${operation}Many` as Operation]);
  }

  /** An edit waits for the server if it changes the id, or if the row cannot be sorted with it. */
  function canShow(operation: SaveOperation, id: EntityId, changes: Partial<T>): boolean {
    if (operation === 'remove') return true;
    const old = lookUp(runtime.state, id);
    const entity = old ? merge(old, changes) : (changes as T);
    const keepsId = `${idIn(entity)}` === keyOf(id);
    if (operation === 'update' && !old) return keepsId || !idField || !(idField in changes);
    return keepsId && (!sortComparer || !!attempt(() => (sortComparer(entity, entity), true)));
  }

  function send(all: readonly Save<T>[], done: () => void): void {
    // Only a create may travel under a temporary id. The server would not know it, or know another.
    const isOrphan = ({ id, operation, changes }: Save<T>): boolean =>
      temporaryIds.has(keyOf(id)) && (/update|remove/.test(operation) || idIn(changes) !== null);
    const orphans = all.filter(isOrphan);
    const saves = all.filter((save) => !isOrphan(save));
    if (orphans.length)
      conclude(orphans, () => ({ thrown: new Error('the server never gave it an id.') }));
    if (!saves.length) return done();

    const end = (answerFor: (index: number) => Answer): void => {
      conclude(saves, answerFor);
      done();
    };
    runtime.flushPushes?.();
    runtime.dispatch(syncActions.saveStarted({ editIds: saves.map(({ editId }) => editId) }));
    defer(() => requestSaves(runtime, client, saves)).subscribe({
      next: (answers) => end((index) => answers[index]),
      error: (thrown) => end(() => ({ thrown })),
    });
  }

  function conclude(saves: readonly Save<T>[], answerFor: (index: number) => Answer): void {
    const results: SaveResult<T>[] = [];
    const errors: SaveError<T>[] = [];
    const settled: [Save<T>, Outcome<T>][] = [];
    const nameless: EntityId[] = [];

    function refuse(save: Save<T>, thrown: unknown): void {
      const { id, operation, changes, editId } = save;
      const cause = toEntityError(config.name, `${operation} ${JSON.stringify(id)}`, thrown);
      const error = { ...cause, operation, id, changes, editId };
      errors.push(error);
      settled.push([save, error]);
      if (operation !== 'create') return;
      for (const behind of queue.behind(
        save,
        (other) => /create|upsert/.test(other.operation),
        true,
      )) {
        refuse(behind, new Error('its create was refused.'));
      }
    }

    function confirm(save: Save<T>, record: unknown): void {
      const result = confirmationOf(runtime, client, save, record);
      const { id } = result;
      const isTemporary = temporaryIds.has(keyOf(save.id));
      results.push(result);
      settled.push([save, result]);
      if (keyOf(id) === keyOf(save.id)) {
        if (isTemporary) nameless.push(id);
        return;
      }
      if (isTemporary) temporaryIds.set(keyOf(save.id), id);
      // The same edits follow as in the reducer: none after a copy, and none behind another create.
      if (save.operation === 'create' && confirmedIn(runtime.state, save.id)) return;
      for (const behind of queue.behind(save, (other) => other.operation === 'create', false)) {
        behind.id = id;
        behind.changes = following(config, behind.changes, id);
      }
    }

    saves.forEach((save, index) => {
      const answer = answerFor(index);
      if ('record' in answer) return confirm(save, answer.record);
      const { thrown } = answer;
      const isGone = save.operation === 'remove' && isObject(thrown) && thrown['status'] === 404;
      return isGone ? confirm(save, null) : refuse(save, thrown);
    });

    // One step of the store's scheduler: the queue must be in order before any effect reacts.
    queueScheduler.schedule(() => {
      runtime.flushPushes?.();
      if (results.length) runtime.dispatch(apiActions.saveSucceeded({ results }));
      if (errors.length) runtime.dispatch(apiActions.saveFailed({ errors }));
      for (const save of saves) queue.finish(save);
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
