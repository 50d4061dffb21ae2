import type { EntityId } from 'ngrx-live';
import { confirmedIn, detailsIn, sameValue, lookUp, pickFields } from 'ngrx-live/internal';
import { Change, Fields, idOf, otherSide, Target, withoutBookkeeping } from './change';

/** A row as it will be once its pending writes are saved, shown or not. They count up to `editId`. */
export function rowAfterWrites({ engine }: Target, id: EntityId, editId?: number): Fields | null {
  const pending = lookUp(engine.sync.pending, id);
  if (!pending) return lookUp(engine.state, id);
  let row = pending.confirmed;
  for (const edit of pending.edits) {
    if (edit.editId === editId) break;
    if (edit.operation === 'remove') row = null;
    else if (row || edit.operation !== 'update') row = { ...row, ...edit.changes };
  }
  return row;
}

export function hasDetails({ engine }: Target, id: EntityId): boolean {
  return detailsIn(engine.config, engine.state, id) !== 'absent';
}

/** Stale details prove nothing. They are read, and the guard compares them, as the inverse is sent. */
function withoutStaleDetails(change: Change, row: Fields): Fields {
  const { config, state } = change.target.engine;
  if (detailsIn(config, state, idOf(change)) !== 'stale') return row;
  const confirmed = confirmedIn(state, idOf(change));
  const isStale = (name: string): boolean =>
    config.detailFields.includes(name) && row[name] === confirmed?.[name];
  return pickFields<Fields>(row, (name) => !isStale(name));
}

/** Whether a row that the user has created has been changed since their own last write to it. */
export function hasMovedOn(change: Change): boolean {
  const { target, resting } = change;
  const { config, state, sync } = target.engine;
  const row = confirmedIn(state, idOf(change));
  // What an own write has done to it is known only from that write's reply.
  if (!resting || !row || lookUp(sync.pending, idOf(change))) return false;
  const isNews = (name: string): boolean =>
    name in resting || (row[name] != null && !config.detailFields.includes(name));
  return Object.keys(withoutBookkeeping(target, withoutStaleDetails(change, row))).some(
    (name) => isNews(name) && !sameValue(row[name], resting[name]),
  );
}

/** The row as it would be without a pending change's write, and those behind it. */
function rowBefore(change: Change): Fields | null {
  return rowAfterWrites(change.target, idOf(change), change.pending?.write.editId);
}

/** The change that taking an unsent write back amounts to. Call it while the write is pending. */
export function reversed(change: Change): Change {
  const { target, place, side, id, before, after, commands } = change;
  const row = rowBefore(change) ?? {};
  // Its `before` may lack the fields that are known, for want of one that is not.
  const known = pickFields<Fields>(row, (name) => !after || name in after);
  return {
    target,
    place,
    side: otherSide(side),
    id,
    before: after,
    after: before === null ? null : before && after ? before : known,
    commands: commands && { own: commands.inverse, inverse: commands.own },
  };
}

/** The fields that must be as a change left them, for its inverse to take back nothing else. */
export function expectedOf({ target, before, after, commanded }: Change): Fields {
  if (before !== null) return after ?? {};
  const fields = withoutBookkeeping(target, after ?? {});
  return pickFields<Fields>(fields, (name) => !commanded?.includes(name));
}

/** Whether a row shows nothing of someone else's that a change's inverse would take back. */
function isAsLeft(change: Change, row: Fields | null): boolean {
  const { before, after, isTouched } = change;
  if (!after || !row) return !after && !row;
  if (isTouched || (before === null && hasMovedOn(change))) return false;
  return hasFieldsOf(change, withoutStaleDetails(change, row));
}

/** Whether a row has the values that a change has left, as far as it has been read. */
export function hasFieldsOf(change: Change, row: Fields): boolean {
  const { target } = change;
  const { config } = target.engine;
  const [mine, now] = [expectedOf(change), row].map((each) =>
    target.successors.follow(target, each),
  );
  const isUnread = (name: string): boolean =>
    now[name] === undefined && config.detailFields.includes(name);
  return Object.keys(mine).every(
    (name) => isUnread(name) || sameValue(now[name] ?? null, mine[name] ?? null),
  );
}

/**
 * Whether the inverses of these changes, in this order, would take back nothing but the user's own
 * doing, and make no half of a row.
 */
export function canInvert(changes: readonly Change[]): boolean {
  const rows = new Map<string, Fields | null>();
  return changes.every((change) => {
    const { target, before, pending } = change;
    // One that is pending may yet be taken back, or be told its row.
    if (before === undefined && !pending) return false;
    const key = JSON.stringify([target.engine.config.name, `${idOf(change)}`]);
    const row = rows.has(key) ? (rows.get(key) ?? null) : rowAfterWrites(target, idOf(change));
    rows.set(key, before === undefined ? rowBefore(change) : before && { ...row, ...before });
    // The command that would bring its row back may yet be taken back.
    return isAsLeft(change, row) || (!row && !!pending && before === null && !!change.commands);
  });
}
