import { Compare, Draft } from '../table/draft';
import { emptyTable, EntityId, keyOf, mapRows, rowOf, Table } from '../table/table';
import { merge, reuse } from './equality';

/** What the operations write to: a draft, or the confirmed rows under a feature's pending edits. */
export interface Rows<T> {
  get(id: EntityId): T | undefined;
  /** `changes` is given when only those fields were written. */
  put(id: EntityId, entity: T, turn?: number, changes?: Partial<T>): void;
  rename(from: EntityId, to: EntityId): void;
  remove(id: EntityId): void;
}

export interface Change<T> {
  readonly id: EntityId;
  readonly changes: Partial<T>;
}

export type IdOf<T> = (entity: T) => EntityId;

export function isId(id: unknown): id is EntityId {
  return typeof id === 'string' || Number.isFinite(id);
}

/** Wraps `selectId`, so that a record without an id is an error and never a row 'undefined'. */
export function checkedId<T>(selectId: IdOf<T>, owner = 'the adapter'): IdOf<T> {
  return (entity) => {
    const id: unknown = entity == null ? entity : selectId(entity);
    if (isId(id)) return id;
    throw new Error(
      `ngrx-live: ${owner} got a record whose id is ${String(id)}. \`selectId\` must return a string or a number.`,
    );
  };
}

// The turns below give ties the order that @ngrx/entity gives them.

export function addMany<T>(rows: Rows<T>, idOf: IdOf<T>, entities: readonly T[]): void {
  for (const entity of entities) {
    const id = idOf(entity);
    if (rows.get(id) === undefined) rows.put(id, entity);
  }
}

export function setMany<T>(rows: Rows<T>, idOf: IdOf<T>, entities: readonly T[]): void {
  entities.forEach((entity, index) => {
    const id = idOf(entity);
    rows.put(id, reuse(rows.get(id), entity), -index);
  });
}

export function upsertMany<T>(rows: Rows<T>, idOf: IdOf<T>, entities: readonly T[]): void {
  entities.forEach((entity, index) => {
    const id = idOf(entity);
    const old = rows.get(id);
    if (old === undefined) rows.put(id, entity, index - entities.length);
    else rows.put(id, merge<T>(old, entity), index, entity);
  });
}

export function updateMany<T>(rows: Rows<T>, idOf: IdOf<T>, updates: readonly Change<T>[]): void {
  updates.forEach(({ id, changes }, index) => {
    const old = rows.get(id);
    if (old === undefined) return;
    const entity = merge(old, changes);
    const newId = idOf(entity);
    if (keyOf(newId) !== keyOf(id)) rows.rename(id, newId);
    rows.put(newId, entity, index, changes);
  });
}

/** A table of just these entities. Equal data keeps its references, the table's own included. */
export function replaceAll<T>(
  old: Table<T>,
  idOf: IdOf<T>,
  compare: Compare<T> | false,
  entities: readonly T[],
): Table<T> {
  const draft = new Draft(emptyTable<T>(), compare);
  let unchanged = 0;
  for (const entity of entities) {
    const id = idOf(entity);
    if (draft.get(id) !== undefined) continue;
    const known = rowOf(old, id)?.entity;
    const kept = reuse(known, entity);
    if (kept === known) unchanged++;
    draft.put(id, kept);
  }
  const table = draft.commit();
  table.order.earlier = old.order.ids ?? old.order.earlier;
  if (unchanged < table.size || table.size !== old.size) return table;
  const before = mapRows(old, (row) => row.entity);
  return mapRows(table, (row) => row.entity).every((entity, at) => entity === before[at])
    ? old
    : table;
}
