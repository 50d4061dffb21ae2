import type { EntityFeatureState, EntityId } from 'ngrx-live';
import {
  changedIds,
  confirmedIn,
  lookUp,
  mapRows,
  rowOf,
  syncOf,
  tableOf,
} from 'ngrx-live/internal';
import { CachePart } from './cache-format';

// Between a slice and the parts of a cache. Only what the server has confirmed is stored.

/** Cloning this many rows takes a millisecond or two. */
const PART_SIZE = 500;

export function confirmedRows<T>(state: EntityFeatureState<T>): T[] {
  const shown = tableOf(state);
  const pending = tableOf(syncOf(state).pending);
  if (!pending.size) return mapRows(shown, ({ entity }) => entity);
  const visible = mapRows(shown, ({ id, rank }) => ({ entity: confirmedIn(state, id), rank }));
  // A row whose delete is pending keeps the place that it had.
  const hidden = mapRows(pending, ({ id, entity: row }) => ({
    entity: rowOf(shown, id) ? null : row.confirmed,
    rank: row.rank ?? shown.nextRank,
  }));
  return [...visible, ...hidden]
    .sort((a, b) => a.rank - b.rank)
    .flatMap(({ entity }) => entity ?? []);
}

export function* partsOf<T>(rows: readonly T[]): Generator<CachePart<T>> {
  for (let start = 0; start < rows.length; start += PART_SIZE) {
    yield { rows: rows.slice(start, start + PART_SIZE) };
  }
}

export interface RowChanges<T> {
  readonly rows: T[];
  readonly removed: EntityId[];
  /** Whether a row has come, or has another place. */
  readonly mayBeReordered: boolean;
}

/** What has changed between two slices. It costs what they do not share. */
export function changesBetween<T>(
  from: EntityFeatureState<T>,
  to: EntityFeatureState<T>,
  { isWhole }: { isWhole: boolean },
): RowChanges<T> {
  const [old, now] = [tableOf(from), tableOf(to)];
  const touched = new Set([
    ...changedIds(old, now),
    ...changedIds(tableOf(syncOf(from).pending), tableOf(syncOf(to).pending)),
  ]);
  const changes = { rows: [] as T[], removed: [] as EntityId[], mayBeReordered: false };
  for (const id of touched) {
    const [before, after] = [confirmedIn(from, id), confirmedIn(to, id)];
    if (after && after !== before) changes.rows.push(after);
    // Without the list, a row may only have been let go, and is still of use offline.
    const isGone = !after && before && (isWhole || lookUp(syncOf(to).absences, id)?.deleted);
    if (isGone) changes.removed.push(id);
    if (after && (!before || rowOf(old, id)?.rank !== rowOf(now, id)?.rank)) {
      changes.mayBeReordered = true;
    }
  }
  return changes;
}

/** The rows that a list comes to with later parts, in order. */
export function rowsAfter<T>(
  list: readonly T[],
  parts: readonly CachePart<T>[],
  idOf: (entity: T) => EntityId,
): readonly T[] {
  if (!parts.length) return list;
  if (parts.some(({ order }) => order))
    return [...replay([{ rows: list }, ...parts], idOf).values()];
  // A map of the whole list would slow each start, so only the rows that are mentioned are replayed.
  const removed = new Set(parts.flatMap((part) => part.removed ?? []).map(String));
  const patched = parts.flatMap(({ patches = [] }) => patches.map(({ id }) => `${id}`));
  const put = parts.flatMap(({ rows = [] }) => rows.map((row) => `${idOf(row)}`));
  const mentioned = new Set([...removed, ...patched, ...put]);
  const rows: T[] = [];
  const old: T[] = [];
  const places = new Map<string, number>();
  for (const row of list) {
    const key = `${idOf(row)}`;
    if (mentioned.has(key)) {
      old.push(row);
      // If it has come back since, it is at the end.
      if (removed.has(key)) continue;
      places.set(key, rows.length);
    }
    rows.push(row);
  }
  for (const [key, row] of replay([{ rows: old }, ...parts], idOf)) {
    rows[places.get(key) ?? rows.length] = row;
  }
  return rows;
}

/** The rows that parts come to, in order and by their ids as text. */
function replay<T>(parts: readonly CachePart<T>[], idOf: (entity: T) => EntityId): Map<string, T> {
  let rows = new Map<string, T>();
  for (const part of parts) {
    for (const row of part.rows ?? []) rows.set(`${idOf(row)}`, row);
    for (const { id, changes } of part.patches ?? []) {
      const row = rows.get(`${id}`);
      if (row) rows.set(`${id}`, { ...row, ...changes });
    }
    for (const id of part.removed ?? []) rows.delete(`${id}`);
    if (!part.order) continue;
    const known = rows;
    const placed = part.order.map((id) => `${id}`).filter((key) => known.has(key));
    rows = new Map([...placed.map((key) => [key, known.get(key) as T] as const), ...known]);
  }
  return rows;
}
