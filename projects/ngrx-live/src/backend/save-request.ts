import { concatMap, map, Observable, of } from 'rxjs';
import { isObject, merge } from '../adapter/equality';
import { attempt } from '../feature/config';
import { SaveOperation, SaveResult } from '../feature/models';
import { confirmedIn } from '../feature/sync-state';
import { errorWith } from '../providers/errors';
import { checkChanges, checkRecord } from '../providers/records';
import { Outcome, Runtime } from '../providers/runtime';
import { EntityId, keyOf } from '../table/table';
import { Client, Operation } from './client';

/** One edit on its way to the back end. */
export interface Save<T> {
  id: EntityId;
  /** As the user gave them: a new entity has no temporary id here. */
  changes: Partial<T>;
  readonly editId: number;
  readonly operation: SaveOperation;
  readonly settle: (outcome: Outcome<T>) => void;
}

/** The reply to one write, or why it was refused. */
export type Answer = { readonly record: unknown } | { readonly thrown: unknown };

/** Makes one request of these writes, which are of one kind, and gives the answer for each. */
export function requestSaves<T>(
  runtime: Runtime<T>,
  client: Client<T>,
  saves: readonly Save<T>[],
): Observable<readonly Answer[]> {
  const { backend } = client;
  const { config, state } = runtime;
  const [{ id, changes }] = saves;
  const known = confirmedIn(state, id);
  let { operation } = saves[0];
  if (operation === 'upsert' && !backend.upsert) operation = known ? 'update' : 'create';
  const entityOf = (save: Save<T>): T =>
    merge(
      confirmedIn(state, save.id) ?? ((config.idField ? { [config.idField]: save.id } : {}) as T),
      save.changes,
    );

  const bulk = `${operation}Many` as Operation;
  if (backend[bulk] && (saves.length > 1 || !backend[operation])) {
    const items = saves.map((save) => {
      if (operation === 'update')
        return { id: save.id, changes: save.changes, entity: entityOf(save) };
      return operation === 'remove' ? save.id : save.changes;
    });
    const idIn = (record: unknown): EntityId | null =>
      config.idIn(attempt(() => client.parse(record, true)));
    return client.call(bulk, items).pipe(map((replies) => match(saves, replies, idIn)));
  }

  let reply$: Observable<unknown>;
  if (operation !== 'update') {
    reply$ = client.call(operation, operation === 'remove' ? id : changes);
  } else {
    // A PUT needs the whole entity, so one that is not loaded is fetched.
    const entity$ =
      known || !backend.get
        ? of(entityOf(saves[0]))
        : client.call('get', id).pipe(
            map((record) => {
              if (record == null) throw errorWith('there is no such entity.', { status: 404 });
              return merge(checkRecord(config, client.parse(record)), changes);
            }),
          );
    reply$ = entity$.pipe(concatMap((entity) => client.call('update', id, changes, entity)));
  }
  return reply$.pipe(map((record) => [{ record }]));
}

/** Pairs the items of a bulk reply with the writes: by id where they have one, else by position. */
function match<T>(
  saves: readonly Save<T>[],
  replies: unknown,
  idIn: (record: unknown) => EntityId | null,
): Answer[] {
  const items: unknown[] = Array.isArray(replies) ? replies : [];
  const sent = new Set(saves.map(({ id }) => keyOf(id)));
  const byId = new Map<string, unknown>();
  const unnamed = items.filter((item) => {
    const id = item instanceof Error ? null : idIn(item);
    return id === null || !sent.has(keyOf(id)) || !byId.set(keyOf(id), item);
  });
  const refusal = unnamed.find((item) => item instanceof Error);
  let next = 0;

  return saves.map(({ id }) => {
    if (byId.has(keyOf(id))) return { record: byId.get(keyOf(id)) };
    if (items.length === saves.length) {
      const item = unnamed[next++];
      return item instanceof Error ? { thrown: item } : { record: item };
    }
    // Some write was refused and it is not known which, so each is undone and read again.
    return refusal
      ? { thrown: { ...refusal, message: refusal.message, status: 207 } }
      : { record: null };
  });
}

/** What a successful reply says of a write. */
export function confirmationOf<T>(
  runtime: Runtime<T>,
  client: Client<T>,
  { id: previousId, operation, editId, changes }: Save<T>,
  record: unknown,
): SaveResult<T> {
  const { config } = runtime;
  const known = operation === 'create' ? null : confirmedIn(runtime.state, previousId);
  const written = merge(known ?? ({} as T), changes);
  let id = previousId;
  let entity: T | null = null;
  try {
    const parsed = operation !== 'remove' && isObject(record) ? client.parse(record) : null;
    // A body without an id, such as `{ "ok": true }`, is not the entity.
    const reply = config.idIn(parsed) === null ? null : parsed;
    // Part of an entity does not tell an id that is joined from several fields.
    if (known || config.idField || operation !== 'update') {
      id = config.idIn({ ...written, ...reply }) ?? id;
    }
    if (reply) entity = checkChanges(config, id, reply, () => written) as T;
  } catch (error) {
    runtime.report(`read the reply for ${JSON.stringify(id)}`, error);
  }
  return { operation, id, previousId, entity, editId };
}
