import { merge } from '../adapter/equality';
import { hasId, withId } from '../state/config';
import { confirmRow } from '../state/confirmed-rows';
import { isSummary, noteDetails, noteNewDetails, withDetailsOf } from '../state/details';
import { changedFields } from '../state/fields';
import { SaveResult } from '../state/models';
import { noteMove } from '../state/moved-rows';
import { noteFields, noteNews } from '../state/news';
import { closeRequest, saveRequest } from '../state/open-requests';
import { confirmedRow, pendingRow, renameRow, showRow } from '../state/pending-edits';
import { judgeWrite } from '../state/races';
import { Edit, PendingRow } from '../state/sync-state';
import { Transaction } from '../state/transaction';
import { EntityId, keyOf } from '../table/table';

/** A row without one of its edits. The caller shows it again. */
export function takeEdit<T>(
  tx: Transaction<T>,
  id: EntityId,
  editId: number,
): { row: PendingRow<T>; edit?: Edit<T> } {
  const row = pendingRow(tx, id);
  const edit = row.edits.find((other) => other.editId === editId);
  return { row: { ...row, edits: row.edits.filter((other) => other !== edit) }, edit };
}

/** Moves a row to the id that the server gave it. Returns its pending row there. */
export function moveRow<T>(
  tx: Transaction<T>,
  from: EntityId,
  to: EntityId,
  row: PendingRow<T>,
  { wasOnServer }: { wasOnServer: boolean },
): PendingRow<T> {
  const target = pendingRow(tx, to);
  // A later create under the same placeholder is another entity, and stays with its edits.
  const nextCreate = row.edits.findIndex((edit) => edit.operation === 'create');
  const split = nextCreate < 0 ? row.edits.length : nextCreate;
  const followers = row.edits
    .slice(0, split)
    .map((edit) => ({ ...edit, id: to, changes: withId(tx.config, edit.changes, to) }));
  renameRow(tx, from, to);
  if (wasOnServer) noteMove(tx, from, to);
  noteNews(tx, from, { whole: tx.sync.clock });
  showRow(tx, from, { confirmed: null, rank: null, edits: row.edits.slice(split) });
  return { ...row, edits: [...target.edits, ...followers] };
}

/** The push of a new row may overtake its reply, as a summary. The row is not to lose its details. */
function withWrittenDetails<T>(
  tx: Transaction<T>,
  id: EntityId,
  winner: T,
  written: Partial<T>,
): T {
  const { config } = tx;
  if (!config.detailFields.length || isSummary(config, written)) return winner;
  const entity = withDetailsOf(config, winner, written as T);
  // Noted in any case, so that a gap in the feed makes them stale.
  if (entity !== winner || !tx.get('details', id))
    noteDetails(tx, id, entity, { stale: entity !== winner });
  return entity;
}

/** Makes a pending edit part of what is confirmed. */
export function confirmEdit<T>(tx: Transaction<T>, result: SaveResult<T>): { stale: boolean } {
  const { id, previousId, entity: reply, editId } = result;
  const began = closeRequest(tx, saveRequest(editId));
  const { row: rest, edit } = takeEdit(tx, previousId, editId);
  // The write is of another scope, or the slice was restored while it travelled.
  if (!edit) return { stale: false };

  const hasNewId = keyOf(id) !== keyOf(previousId);
  // A create under the id of another row made a copy, and leaves that row alone.
  const isCopy = hasNewId && result.operation === 'create' && !!rest.confirmed;
  const isMove = hasNewId && !isCopy;
  const operation = hasNewId ? 'create' : result.operation;
  const current = confirmedRow(tx, id);
  let written = reply ? merge(edit.changes as T, reply) : edit.changes;
  if (isMove && rest.confirmed) written = merge(rest.confirmed, written);

  const ruling = judgeWrite(tx, { operation, id, written, reply, began });
  // An empty reply leaves some new entities without any id.
  const hasAnId = tx.config.idIn(ruling.entity) !== null || hasId(tx.config, ruling.entity, id);
  const winner = hasAnId ? ruling.entity : undefined;
  const entity = winner && withWrittenDetails(tx, id, winner, written);

  let row = rest;
  // A list that has overtaken the reply no longer has the row under its old id.
  if (isMove)
    row = moveRow(tx, previousId, id, rest, { wasOnServer: result.operation !== 'create' });
  if (isCopy) {
    row = pendingRow(tx, id);
    showRow(tx, previousId, rest);
  }
  tx.register('pending').put(id, { ...row, confirmed: current ?? null });

  if (entity && current && operation !== 'create') {
    // The edited fields count even if unchanged: an open read may hold older values for them.
    const fields: Partial<T> = { ...edit.changes, ...changedFields<T>(current, entity) };
    for (const name in fields) {
      // A newer summary says nothing of a detail that this write changed.
      const isUnknown = tx.config.detailFields.includes(name) && !Object.hasOwn(entity, name);
      if (!isUnknown) fields[name] = (entity as T)[name];
    }
    noteFields(tx, id, fields, (reply && tx.config.versionOf?.(entity)) ?? null);
    showRow(tx, id, { ...row, confirmed: entity });
  } else if (entity || operation !== 'update') {
    if (entity) noteNewDetails(tx, id, entity);
    confirmRow(tx, id, entity);
  } else {
    // The row is not in the collection, but may be on its way.
    noteFields(tx, id, written, null);
    showRow(tx, id, { ...row, confirmed: null });
  }
  return ruling;
}
