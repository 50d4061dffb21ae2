import { merge, reuse } from '../adapter/equality';
import { EntityId } from '../table/table';
import { Edit, PendingRow } from './sync-state';
import { Transaction } from './transaction';

function apply<T>(entity: T | null, { operation, changes, optimistic }: Edit<T>): T | null {
  if (!optimistic) return entity;
  if (operation === 'remove') return null;
  if (!entity) return operation === 'update' ? null : (changes as T);
  return operation === 'create' ? entity : merge(entity, changes);
}

/** The row as the server last confirmed it. */
export function confirmed<T>(tx: Transaction<T>, id: EntityId): T | undefined {
  const pending = tx.get('pending', id);
  return pending ? (pending.confirmed ?? undefined) : tx.shown.get(id);
}

export function pendingRow<T>(tx: Transaction<T>, id: EntityId): PendingRow<T> {
  return (
    tx.get('pending', id) ?? {
      confirmed: tx.shown.get(id) ?? null,
      rank: tx.shown.rankOf(id) ?? null,
      edits: [],
    }
  );
}

/**
 * Law 7: a row shows what is confirmed with its pending edits replayed in order. With `goBack`, a
 * row that an edit had moved returns to its old place.
 */
export function show<T>(
  tx: Transaction<T>,
  id: EntityId,
  row: PendingRow<T>,
  goBack = false,
  before = tx.shown.get(id),
): void {
  if (row.edits.length) tx.register('pending').put(id, row);
  else tx.register('pending').remove(id);

  const replayed = row.edits.reduce(apply, row.confirmed);
  if (!replayed) {
    if (!row.edits.length) tx.register('trackKeys').remove(id);
    return tx.shown.remove(id);
  }
  // Not the id: that may change, and an app may give each new entity the same placeholder.
  if (!before && !row.confirmed)
    tx.register('trackKeys').put(id, tx.get('trackKeys', id) ?? `new ${row.edits[0].editId}`);
  const entity = before && reuse(before, replayed) === before ? before : replayed;
  const ownId = tx.config.idOf(entity);
  if (row.rank !== null && (goBack || !before)) tx.shown.restore(ownId, entity, row.rank);
  else tx.shown.put(ownId, entity);
}

/** Changes what is confirmed, under any pending edits. */
export function confirm<T>(tx: Transaction<T>, id: EntityId, entity?: T, turn?: number): void {
  const pending = tx.get('pending', id);
  if (pending) show(tx, id, { ...pending, confirmed: entity ?? null });
  else if (entity !== undefined) tx.shown.put(id, entity, turn);
  else show(tx, id, { confirmed: null, rank: null, edits: [] });
}

/** Gives a row another id. Its place, its edits, its `@for` key and the selection go with it. */
export function rename<T>(tx: Transaction<T>, from: EntityId, to: EntityId): void {
  if (tx.shown.get(from)) tx.shown.rename(from, to);
  for (const name of ['pending', 'trackKeys'] as const) {
    if (tx.get(name, from)) tx.register(name).rename(from, to);
  }
  if (tx.selectedId != null && `${tx.selectedId}` === `${from}`) tx.selectedId = to;
}
