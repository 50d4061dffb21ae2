import { RuntimeActions } from '../runtime/runtime-actions';
import { messageFor } from '../state/config';
import { isSummary, outdateDetails } from '../state/details';
import { Handler, handle } from '../state/handler';
import { SaveError } from '../state/models';
import { closeRequest, openRequest, saveRequest } from '../state/open-requests';
import { isSelected, pendingRow, setConfirmed, showRow } from '../state/pending-edits';
import { temporaryIdsIn } from '../state/restored-ids';
import { confirmSingleRead } from '../state/single-read';
import { markStale } from '../state/stale-rows';
import { PendingRow } from '../state/sync-state';
import { Transaction } from '../state/transaction';
import { confirmEdit, takeEdit } from './confirm-edit';
import { SavingActions } from './saving-actions';

function undoEdits<T>(tx: Transaction<T>, errors: readonly SaveError<T>[]): void {
  // Backwards, so that a row keeps the error of a refused create, not of the edits behind it.
  for (const error of [...errors].reverse()) {
    const { id, editId } = error;
    const { row, edit } = takeEdit(tx, id, editId);
    closeRequest(tx, saveRequest(editId));
    if (!edit) continue;
    showRow(tx, id, row, { restorePlace: true });
    if (!error.cancelled) tx.register('saveErrors').put(id, error);
  }
}

/** A write is never repeated unasked. Its error keeps the changes for another try. */
function undoRestoredEdits<T>(tx: Transaction<T>): void {
  const message = messageFor(tx.config.name, 'was restored before this write was confirmed.');
  const temporaryIds = temporaryIdsIn(tx.sync);
  const ghostIds = temporaryIds.filter((id) => tx.shown.get(id));
  const errors = [...tx.rows('pending')].flatMap(({ entity: row }) =>
    row.edits.map(({ optimistic, ...edit }) => ({ ...edit, message, status: 0, body: null })),
  );
  undoEdits(tx, errors);
  // A row that was saved, but never learnt its id, comes back with the list.
  for (const id of ghostIds) setConfirmed(tx, id, undefined);
  if (temporaryIds.some((id) => isSelected(tx, id))) tx.selectedId = null;
  markStale(tx, [...new Set([...errors.map(({ id }) => id), ...ghostIds])]);
}

/** Shows the writes of a scope that the user has come back to. */
function resumeEdits<T>(tx: Transaction<T>, rows: readonly PendingRow<T>[]): void {
  if (!rows.length) return;
  for (const row of rows) {
    showRow(tx, row.edits[0].id, { ...row, rank: null });
    openRequest(tx, saveRequest(row.edits[0].editId));
  }
  // Their feed was closed meanwhile.
  tx.set({ gap: tx.sync.clock });
  markStale(
    tx,
    rows.filter(({ confirmed }) => confirmed).map(({ edits }) => edits[0].id),
  );
}

export function savingHandlers<T>(groups: SavingActions<T> & RuntimeActions): Handler<T>[] {
  const { actions, apiActions, syncActions } = groups;
  return [
    handle(syncActions.saveQueued, (tx, { edits, before }) => {
      const overtaken = new Set(before);
      for (const edit of edits) {
        const row = pendingRow(tx, edit.id);
        const others = row.edits.filter(({ editId }) => editId !== edit.editId);
        const earlier = others.filter(({ editId }) => !overtaken.has(editId));
        const later = others.filter(({ editId }) => overtaken.has(editId));
        showRow(tx, edit.id, { ...row, edits: [...earlier, edit, ...later] });
        tx.register('saveErrors').remove(edit.id);
      }
    }),

    handle(syncActions.saveStarted, (tx, { editIds }) => {
      for (const editId of editIds) openRequest(tx, saveRequest(editId));
    }),

    handle(syncActions.saveRevised, (tx, { edit }) => {
      const row = tx.get('pending', edit.id);
      const edits = row?.edits.map((old) => (old.editId === edit.editId ? edit : old));
      if (row && edits) showRow(tx, edit.id, { ...row, edits });
    }),

    handle(syncActions.saveRowRead, (tx, { id, editId, entity }) => {
      const began = closeRequest(tx, saveRequest(editId));
      confirmSingleRead(tx, id, entity, { began, isAwaited: false });
    }),

    handle(apiActions.saveSucceeded, (tx, { results }) => {
      const staleIds = [];
      for (const result of results) {
        const isOwn = !!takeEdit(tx, result.previousId, result.editId).edit;
        const { stale } = confirmEdit(tx, result);
        if (stale) staleIds.push(result.id);
        // A command may have changed anything. The row's next write must not send old details.
        const isInDoubt = stale || (result.command && isSummary<T>(tx.config, result.entity ?? {}));
        if (isOwn && isInDoubt && tx.config.detailFields.length) outdateDetails(tx, result.id);
      }
      markStale(tx, staleIds);
    }),

    handle(apiActions.saveFailed, (tx, { errors }) => undoEdits(tx, errors)),

    handle(syncActions.saveCancelled, (tx, { errors }) => undoEdits(tx, errors)),

    handle(actions.clearSaveError, (tx, { id }) => tx.register('saveErrors').remove(id)),

    handle(syncActions.init, (tx) => {
      undoRestoredEdits(tx);
      if (tx.size('outbox')) tx.clear('outbox');
    }),

    handle(syncActions.ownerChanged, (tx, { pending }) => {
      resumeEdits(tx, pending as readonly PendingRow<T>[]);
    }),
  ];
}
