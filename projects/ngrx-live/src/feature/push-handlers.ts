import { merge } from '../adapter/equality';
import { updateMany } from '../adapter/operations';
import { EntityId } from '../table/table';
import { AllActions } from './actions';
import { ConfirmedRows, learnAll, noteAbsence } from './confirmed-rows';
import { Handler, handle } from './handler';
import { doubt, noteFields } from './news';
import { confirmed } from './pending-edits';
import { Transaction } from './transaction';

/**
 * With `selectVersion`, whether a push is newer than what is known. One that came out of order
 * may hold fields that nothing else brought, so its row is doubted.
 */
function isCurrent<T>(
  tx: Transaction<T>,
  id: EntityId,
  pushed: Partial<T>,
  doubts: EntityId[],
): boolean {
  const { versionOf } = tx.config;
  const version = versionOf?.(pushed);
  if (!versionOf || version == null) return true;
  const current = confirmed(tx, id);
  if (current) {
    const held = versionOf(current) ?? version;
    if (version <= held && merge(current, pushed) !== current) doubts.push(id);
    return version >= held;
  }
  const absence = tx.get('absences', id);
  const isNewer = absence?.version == null || version > absence.version;
  // A delete carries no version, so even a higher one may date from before it.
  if (absence?.deleted || !isNewer) doubts.push(id);
  return isNewer;
}

export function pushHandlers<T>({ actions, apiActions }: AllActions<T>): Handler<T>[] {
  return [
    handle(apiActions.pushed, (tx, { snapshot, removedIds, entities, updates, time }) => {
      const { idOf, versionOf } = tx.config;
      const rows = new ConfirmedRows(tx);
      const absences = tx.register('absences');
      const doubts: EntityId[] = [];

      if (snapshot) {
        learnAll(tx, snapshot);
        tx.set({ list: { status: 'loaded', error: null, time } });
      }
      for (const id of removedIds) {
        // It may repeat the delete that came before the row was created anew.
        if (versionOf && rows.get(id) && absences.get(id)?.deleted) doubts.push(id);
        rows.remove(id);
      }
      for (const entity of entities) {
        const id = idOf(entity);
        if (isCurrent(tx, id, entity, doubts)) rows.put(id, entity);
      }
      for (const update of updates) {
        const { id, changes } = update;
        if (rows.get(id)) {
          if (isCurrent(tx, id, changes, doubts)) updateMany(rows, idOf, [update]);
          continue;
        }
        // No half row appears, but the row may be on its way.
        const version = versionOf?.(changes) ?? null;
        const absence = absences.get(id);
        noteFields(tx, id, changes, version);
        if (version !== null && (absence?.version == null || version > absence.version)) {
          noteAbsence(tx, id, { deleted: !!absence?.deleted, version });
        }
      }
      doubt(tx, doubts);
    }),

    handle(apiActions.connectionChanged, (tx, { status }) => {
      if (status !== tx.sync.connection) tx.set({ connection: status });
    }),

    handle(actions.resync, (tx) => tx.set({ gap: tx.sync.clock })),
  ];
}
