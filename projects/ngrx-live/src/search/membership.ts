import { tableOf } from '../adapter/entity-state';
import { attempt, Config } from '../state/config';
import { EntityFeatureState } from '../state/models';
import { currentId } from '../state/moved-rows';
import { newsOf } from '../state/news';
import { ResultSet, syncOf } from '../state/sync-state';
import { Transaction } from '../state/transaction';
import { diff } from '../table/diff';
import { EntityId, keyOf } from '../table/table';

// With a function as `search.live`, a result set notes the rows that have `joined` or `left` it since
// its reply. Only a change counts, so the function need not agree with the server on every row.

/** A row before and after a change. `null` is absent. */
export interface RowChange<T> {
  readonly id: EntityId;
  readonly old: T | null;
  readonly now: T | null;
}

export function matches<T>({ search }: Config<T>, entity: T | null, query: unknown): boolean {
  const { live } = search;
  return !!entity && typeof live === 'function' && !!attempt(() => live(entity, query));
}

/** The set after these changes. It is the same object if no row has joined or left. */
function withChanges<T>(
  config: Config<T>,
  set: ResultSet,
  changes: readonly RowChange<T>[],
): ResultSet {
  const moves = changes.flatMap(({ id, old, now }) => {
    const isIn = matches(config, now, set.query);
    return isIn === matches(config, old, set.query) ? [] : [{ id: keyOf(id), isIn }];
  });
  if (!moves.length) return set;
  const joined = new Set(set.joined);
  const left = new Set(set.left);
  for (const { id, isIn } of moves) {
    const [undone, done] = isIn ? [left, joined] : [joined, left];
    if (!undone.delete(id)) done.add(id);
  }
  return { ...set, joined: [...joined], left: [...left] };
}

/**
 * Has each row that an action changed join or leave the result sets. A row that a read has only
 * brought into the collection, or that has only been let go, is no news to the server's results.
 */
export function trackMembers<T>(
  config: Config<T>,
  { before, after }: { before: EntityFeatureState<T>; after: EntityFeatureState<T> },
  { isRead, answeredKey }: { isRead: boolean; answeredKey?: string },
): EntityFeatureState<T> {
  const [from, to] = [tableOf(before), tableOf(after)];
  const tx = new Transaction(config, after);
  if (from === to || !tx.size('resultSets')) return after;
  const { removed, added } = diff(from.chunks, to.chunks);
  const byId = new Map<string, RowChange<T>>();
  const hasMoves = tx.sync.moves !== syncOf(before).moves;
  for (const { id: oldId, entity } of removed) {
    // A row that has got another id is still the same one.
    const id = hasMoves ? currentId(after, oldId) : oldId;
    byId.set(keyOf(id), { id, old: entity, now: null });
  }
  for (const { id, entity } of added) {
    byId.set(keyOf(id), { id, old: byId.get(keyOf(id))?.old ?? null, now: entity });
  }
  const changes = [...byId.values()].filter(({ old, now }) => !isRead || (old && now));
  for (const { id: key, entity: set } of tx.rows('resultSets')) {
    const next = key === answeredKey ? set : withChanges(config, set, changes);
    if (next !== set) tx.register('resultSets').put(key, next);
  }
  return tx.commit();
}

/** After a reply that `began` then, keeps only what it cannot know: newer news, and pending edits. */
export function movesSince<T>(
  tx: Transaction<T>,
  set: ResultSet,
  began: number,
): Pick<ResultSet, 'joined' | 'left'> {
  const { config } = tx;
  if (typeof config.search.live !== 'function') return {};
  const isNewer = (id: string): boolean => !tx.get('pending', id) && newsOf(tx, id).stamp >= began;
  const onShow = new Set(set.pages[0].ids.map(keyOf));
  const isIn = (id: string): boolean => matches(config, tx.shown.get(id) ?? null, set.query);
  const known = {
    ...set,
    joined: set.joined?.filter((id) => isNewer(id) && isIn(id) && !onShow.has(id)) ?? [],
    left: set.left?.filter((id) => isNewer(id) && !isIn(id) && onShow.has(id)) ?? [],
  };
  const pending = Array.from(tx.rows('pending'), ({ id, entity: row }) => ({
    id,
    old: row.confirmed,
    now: tx.shown.get(id) ?? null,
  }));
  const { joined = [], left } = withChanges(config, known, pending);
  // In the order in which they joined, so that the reply moves none of them.
  const now = new Set(joined);
  return {
    joined: [...new Set([...(set.joined ?? []), ...now])].filter((id) => now.has(id)),
    left,
  };
}
