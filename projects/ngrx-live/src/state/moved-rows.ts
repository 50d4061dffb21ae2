import { reuse } from '../adapter/equality';
import { EntityId, keyOf } from '../table/table';
import { noteAbsence } from './absences';
import { EntityFeatureState } from './models';
import { confirmedRow } from './pending-edits';
import { confirmedIn, lookUp, syncOf } from './sync-state';
import { Transaction } from './transaction';

/** A row may get an earlier id again, so its moves may form a circle. */
const MAX_MOVES = 100;

/** A row of the server has another id now. All that holds the old one is to hold the new. */
export function noteMove<T>(tx: Transaction<T>, from: EntityId, to: EntityId): void {
  noteAbsence(tx, from, { version: null, ...tx.get('absences', from), deleted: true, movedTo: to });
  tx.set({ moves: (tx.sync.moves ?? 0) + 1 });
  if (tx.get('found', from)) tx.register('found').put(to, true);
  const load = tx.get('loads', from);
  if (load?.status === 'loaded') {
    tx.register('loads').remove(from);
    if (!tx.get('loads', to)) tx.register('loads').put(to, load);
  }
  const moved = (id: EntityId): EntityId => (keyOf(id) === keyOf(from) ? to : id);
  for (const { id: key, entity: set } of tx.rows('resultSets')) {
    const pages = set.pages.map((page) => ({ ...page, ids: [...new Set(page.ids.map(moved))] }));
    const keys = (old: readonly string[] = []): string[] => old.map((id) => keyOf(moved(id)));
    const moves = set.joined && { joined: keys(set.joined), left: keys(set.left) };
    tx.register('resultSets').put(key, reuse(set, { ...set, pages, ...moves }));
  }
}

/** The id that a row of a search's reply has now. It may have moved since the server answered. */
export function idOfResult<T>(tx: Transaction<T>, replied: EntityId): EntityId {
  if (!tx.sync.moves) return replied;
  return follow(replied, (id) =>
    confirmedRow(tx, id) ? undefined : tx.get('absences', id)?.movedTo,
  );
}

/** The id that a row has now, for whoever holds one from before. */
export function currentId<T>(state: EntityFeatureState<T>, held: EntityId): EntityId {
  const isTaken = (id: EntityId): unknown => lookUp(state, id) ?? confirmedIn(state, id);
  return follow(held, (id) => {
    const movedTo = lookUp(syncOf(state).absences, id)?.movedTo;
    return movedTo === undefined || isTaken(id) ? undefined : movedTo;
  });
}

function follow(first: EntityId, nextOf: (id: EntityId) => EntityId | undefined): EntityId {
  let id = first;
  for (let moves = 0; moves < MAX_MOVES; moves++) {
    const next = nextOf(id);
    if (next === undefined) break;
    id = next;
  }
  return id;
}
