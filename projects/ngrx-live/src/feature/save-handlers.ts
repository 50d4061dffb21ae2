import { merge } from '../adapter/equality';
import { EntityId, keyOf } from '../table/table';
import { AllActions } from './actions';
import { following } from './config';
import { learn } from './confirmed-rows';
import { Handler, handle } from './handler';
import { LIST, oneRequest } from './load-handlers';
import { SaveError, SaveResult } from './models';
import {
  changedFields,
  closeRequest,
  doubt,
  isOutdated,
  newsOf,
  note,
  noteFields,
  openRequest,
  reconcile,
  withNewerFields,
} from './news';
import { confirmed, pendingRow, rename, show } from './pending-edits';
import { Edit, PendingRow } from './sync-state';
import { Transaction } from './transaction';

const saveRequest = (editId: number): string => `save ${editId}`;

/** Statuses after which the write may have happened all the same, or the row is not what it seems. */
const UNCERTAIN = [0, 200, 201, 207, 404, 408, 502, 504];

/** Takes an edit off its row. The caller shows the row again. */
function takeEdit<T>(
  tx: Transaction<T>,
  id: EntityId,
  editId: number,
): [PendingRow<T>, Edit<T> | undefined] {
  const row = pendingRow(tx, id);
  const edit = row.edits.find((other) => other.editId === editId);
  return [{ ...row, edits: row.edits.filter((other) => other !== edit) }, edit];
}

/** What is confirmed after a write, and whether news that came meanwhile leaves that in doubt. */
function outcome<T>(
  tx: Transaction<T>,
  { operation, id, entity: reply }: SaveResult<T>,
  written: Partial<T>,
  current: T | undefined,
  began: number,
): [entity: T | undefined, doubtful: boolean] {
  const news = newsOf(tx, id);
  const outdated = isOutdated(tx, id, began);
  const recreatedOrDeleted = news.existence >= began;

  if (operation === 'remove') {
    return [recreatedOrDeleted ? current : undefined, outdated && !!current];
  }
  if (!current) {
    const gone = recreatedOrDeleted || (operation === 'update' && (outdated || !reply));
    return [gone ? undefined : withNewerFields(tx, id, written as T, began), outdated];
  }
  const replied = merge(current, written);
  if (reply && tx.config.versionOf?.(reply) != null) {
    return [reconcile(tx, id, replied, began), false];
  }
  if (recreatedOrDeleted) return [current, replied !== current];
  // A whole record says nothing of when it was read, so only the fields that it changed outrank
  // the reply. Otherwise a push from just before the write would hide the write.
  const newer = news.fields.filter((field) => field.stamp >= began).map((field) => field.name);
  const rest = Object.entries(written).filter(([name]) => !newer.includes(name));
  const entity = merge(current, Object.fromEntries(rest) as Partial<T>);
  return [entity, merge(entity, written) !== entity || (outdated && entity !== current)];
}

/** Moves a row to the id that the server gave it. Returns its pending row there. */
function move<T>(
  tx: Transaction<T>,
  from: EntityId,
  to: EntityId,
  row: PendingRow<T>,
  isCopy: boolean,
): PendingRow<T> {
  const target = pendingRow(tx, to);
  if (isCopy) {
    show(tx, from, row);
    return target;
  }
  // A later create under the same placeholder is another entity, and stays with its edits.
  const nextCreate = row.edits.findIndex((edit) => edit.operation === 'create');
  const split = nextCreate < 0 ? row.edits.length : nextCreate;
  const followers = row.edits
    .slice(0, split)
    .map((edit) => ({ ...edit, id: to, changes: following(tx.config, edit.changes, to) }));
  rename(tx, from, to);
  note(tx, from, { whole: tx.sync.clock });
  show(tx, from, { confirmed: null, rank: null, edits: row.edits.slice(split) });
  return { ...row, edits: [...target.edits, ...followers] };
}

/** Returns whether the row is in doubt. */
function settle<T>(tx: Transaction<T>, result: SaveResult<T>): boolean {
  const { id, previousId, entity: reply, editId } = result;
  const began = closeRequest(tx, saveRequest(editId));
  const [taken, edit] = takeEdit(tx, previousId, editId);
  // The state was reset or restored while the write travelled.
  if (!edit) return true;

  let row = taken;
  let written = reply ? merge(edit.changes as T, reply) : edit.changes;
  const current = confirmed(tx, id);
  const moved = keyOf(id) !== keyOf(previousId);
  // A create under the id of another row made a copy, and leaves that row alone.
  const isCopy = result.operation === 'create' && !!taken.confirmed;
  if (moved && !isCopy && taken.confirmed) written = merge(taken.confirmed, written);
  const operation = moved ? 'create' : result.operation;
  const [saved, doubtful] = outcome(tx, { ...result, operation }, written, current, began);
  // An empty reply leaves some new entities without any id.
  const entity = tx.config.idIn(saved) === null ? undefined : saved;
  if (moved) row = move(tx, previousId, id, taken, isCopy);

  tx.register('pending').put(id, { ...row, confirmed: current ?? null });
  if (entity && current && operation !== 'create') {
    // The edited fields count even if unchanged: an open read may hold older values for them.
    const fields: Partial<T> = { ...edit.changes, ...changedFields<T>(current, entity) };
    for (const name in fields) fields[name] = (entity as T)[name];
    noteFields(tx, id, fields, (reply && tx.config.versionOf?.(entity)) ?? null);
    show(tx, id, { ...row, confirmed: entity });
  } else if (entity || operation !== 'update') {
    learn(tx, id, entity);
  } else {
    noteFields(tx, id, written, null);
    show(tx, id, { ...row, confirmed: null });
  }
  // A read that began meanwhile may know of a later change, which this reply now outranks.
  const isOvertaken = (request: string): boolean => (tx.get('open', request) ?? 0) > began;
  return doubtful || began <= tx.sync.gap || isOvertaken(LIST) || isOvertaken(oneRequest(id));
}

export function refuse<T>(tx: Transaction<T>, errors: readonly SaveError<T>[]): void {
  const doubts: EntityId[] = [];
  // Backwards, so that a row keeps the error of a refused create, not of the edits behind it.
  for (const error of [...errors].reverse()) {
    const { id, editId, status } = error;
    const [row, edit] = takeEdit(tx, id, editId);
    closeRequest(tx, saveRequest(editId));
    if (!edit) continue;
    show(tx, id, row, true);
    tx.register('saveErrors').put(id, error);
    if (UNCERTAIN.includes(status as number)) doubts.push(id);
  }
  doubt(tx, doubts.reverse());
}

export function saveHandlers<T>({ actions, apiActions, syncActions }: AllActions<T>): Handler<T>[] {
  return [
    handle(syncActions.saveQueued, (tx, { edits }) => {
      for (const edit of edits) {
        const row = pendingRow(tx, edit.id);
        show(tx, edit.id, { ...row, edits: [...row.edits, edit] });
        tx.register('saveErrors').remove(edit.id);
      }
    }),

    handle(syncActions.saveStarted, (tx, { editIds }) => {
      for (const editId of editIds) openRequest(tx, saveRequest(editId));
    }),

    handle(apiActions.saveSucceeded, (tx, { results }) => {
      const doubtful = results.filter((result) => settle(tx, result));
      doubt(
        tx,
        doubtful.map(({ id }) => id),
      );
    }),

    handle(apiActions.saveFailed, (tx, { errors }) => refuse(tx, errors)),

    handle(actions.clearSaveError, (tx, { id }) => tx.register('saveErrors').remove(id)),
  ];
}
