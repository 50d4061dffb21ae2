import {
  changedMeanwhile,
  confirmedIn,
  latest,
  pickFields,
  sameValue,
  Write,
} from 'ngrx-live/internal';
import { Change, Fields, idOf } from './change';
import { restoring } from './inverse';
import { Past } from './past';
import { expectedOf, hasFieldsOf, rowAfterWrites } from './rows';

// An inverse may wait behind other writes. Meanwhile the store learns more of its row.

export const CONFLICT = 409;

/**
 * Has an inverse give way unless its row is as `origin` left it. What is confirmed now would not do:
 * the writes before it may hide someone else's value, and then be refused.
 */
export function guard(write: Write<Fields>, origin?: Change): Write<Fields> {
  if (!write.guard || !origin) return write;
  const { target } = origin;
  const row = rowAfterWrites(target, idOf(origin)) ?? {};
  const expected = target.engine.temporaryIds.revise(expectedOf(origin));
  // A reference in the row may name the same entity by an earlier id.
  const valueOf = (name: string, value: unknown): unknown =>
    hasFieldsOf({ ...origin, after: { [name]: value } }, row) ? (row[name] ?? value) : value;
  const fields = Object.entries(expected).map(([name, value]) => [name, valueOf(name, value)]);
  return { ...write, base: { ...write.base, ...Object.fromEntries(fields) } };
}

/** More is known of what a change has left in its row. */
export function expectAlso(change: Change, fields: Fields): void {
  change.after = { ...change.after, ...fields };
  const write = change.inverse?.write;
  write?.context.scheduler.amend(write, { base: { ...latest(write).base, ...fields } });
}

/** Someone else has changed a change's row, in a way that its fields do not show. */
export function giveWay(change: Change): void {
  change.isTouched = true;
  const write = change.inverse?.write;
  write?.context.scheduler.amend(write, { refusal: latest(write).refusal ?? changedMeanwhile() });
}

/** An update has been saved. A value that came while it travelled and has outlasted it is the later. */
export function giveWayIfOvertaken(change: Change, past: Past): void {
  const { inverse, before, after, target } = change;
  const row = confirmedIn(target.engine.state, idOf(change));
  if (!inverse || !before || !after || !row) return;
  const hasOutlasted = (name: string): boolean =>
    past.hasMetOthers(name) && sameValue(row[name], before[name]);
  if (Object.keys(before).some(hasOutlasted)) giveWay(change);
}

/**
 * An inverse has been saved. If it met someone else's change on its way, the next one gives that back,
 * and must then be the last.
 */
export function noteTheirs(change: Change, origin: Change): void {
  if (!change.before || hasFieldsOf(origin, { ...origin.after, ...change.before })) return;
  change.holdsTheirs = true;
  if (change.inverse) giveWay(change.inverse.change);
}

/**
 * The user may have pointed a reference from a row's old id to its new one. The inverse follows the row
 * too, and so changes nothing. It stays a step all the same.
 */
export function keepRelinking(change: Change, origin: Change): void {
  const { target, before, after } = origin;
  if (!before || !after || !change.before || Object.keys(change.before).length) return;
  const [from, to] = [before, after].map((fields) => target.successors.follow(target, fields));
  if (sameValue(from, to)) Object.assign(change, { before: after, after: before });
}

/** An update on its way has replaced another value than it seemed to, so its inverse restores that. */
export function restoreLatest(change: Change): void {
  const { inverse, before, after, commands } = change;
  if (!inverse || !before || !after || commands) return;
  const write = latest(inverse.write);
  const changes = { ...write.changes, ...restoring(change) };
  if (!sameValue(changes, write.changes)) write.context.scheduler.amend(write, { changes });
}

/** Like `restoreLatest`, for the row as an update has read it just before it was sent. */
export function restoreRead(change: Change, row: Fields): void {
  const { before, after } = change;
  if (!before || !after) return;
  const isReplaced = (name: string, value: unknown): boolean =>
    name in before && !sameValue(value, after[name]);
  change.before = { ...before, ...pickFields<Fields>(row, isReplaced) };
  restoreLatest(change);
}
