import type { EntityMap, EntityMapOne, Predicate } from '@ngrx/entity';
import { Compare, Draft } from '../table/draft';
import { orderAfter } from '../table/order';
import { EntityId, forEachRow, Row, rowOf, Table } from '../table/table';
import { TableBuilder } from '../table/table-builder';
import { devOnly, withAdvice } from './advice';
import { merge, reuse } from './equality';
import { updateMany } from './update-many';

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
      withAdvice(
        `ngrx-live: ${owner} got a record whose id is ${String(id)}.`,
        devOnly('`selectId` must return a string or a number.'),
      ),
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

export function removeMany<T>(draft: Draft<T>, which: EntityId[] | Predicate<T>): void {
  if (Array.isArray(which)) {
    for (const id of which) draft.remove(id);
    return;
  }
  forEachRow(draft.base, (row) => {
    if (which(row.entity)) draft.remove(row.id);
  });
}

export function mapOne<T>(draft: Draft<T>, idOf: IdOf<T>, { id, map }: EntityMapOne<T>): void {
  const entity = draft.get(id);
  if (entity !== undefined) updateMany(draft, idOf, [{ id, changes: map(entity) }]);
}

export function mapAll<T>(draft: Draft<T>, idOf: IdOf<T>, map: EntityMap<T>): void {
  const updates: Change<T>[] = [];
  forEachRow(draft.base, ({ id, entity }) => {
    const changes = map(entity);
    if (changes !== entity) updates.push({ id, changes });
  });
  updateMany(draft, idOf, updates);
}

/** A table of just these entities. Equal data keeps its references, the table's own included. */
export function replaceAll<T>(
  old: Table<T>,
  idOf: IdOf<T>,
  compare: Compare<T> | false,
  entities: readonly T[],
): Table<T> {
  const builder = new TableBuilder<T>(entities.length);
  for (const entity of entities) {
    const id = idOf(entity);
    builder.add(id, old.size ? reuse(rowOf(old, id)?.entity, entity) : entity);
  }
  const table = builder.build(compare);
  table.order = orderAfter(old, table.chunks, table.size);
  const isUnchanged = (row: Row<T>): boolean => row.entity === rowOf(old, row.id)?.entity;
  const isSame = table.order === old.order && table.chunks.every((rows) => rows.every(isUnchanged));
  return isSame ? old : table;
}
