import { reuse } from '../adapter/equality';
import { replaceAll, Rows } from '../adapter/operations';
import { Draft } from '../table/draft';
import { EntityId, keyOf, rowOf } from '../table/table';
import { noteAbsence } from './absences';
import { forgetDetails, keepDetails } from './details';
import { changedFields } from './fields';
import { noteMove } from './moved-rows';
import { newsOf, noteFields, noteNews } from './news';
import { confirmedRow, isSelected, renameRow, setConfirmed, showRow } from './pending-edits';
import { judgeList, judgeRecord } from './races';
import { IDLE } from './sync-state';
import { Transaction } from './transaction';

/** A write's reply must know which fields changed while it travelled, not just that the row did. */
function noteChanges<T>(
  tx: Transaction<T>,
  id: EntityId,
  entity: T | undefined,
  stamp: number,
): void {
  const old = tx.get('pending', id)?.confirmed;
  if (!old || !entity) return;
  noteFields(tx, id, changedFields(old, entity), tx.config.versionOf?.(entity) ?? null, stamp);
}

function clearLoadFailure<T>(tx: Transaction<T>, id: EntityId): void {
  const load = tx.get('loads', id);
  if (load?.status !== 'failed') return;
  tx.register('loads').put(id, { ...load, status: 'loaded', error: null });
}

/** Takes the whole truth about a row as of `stamp`: this entity, or that there is none. */
export function confirmRow<T>(
  tx: Transaction<T>,
  id: EntityId,
  entity: T | undefined,
  stamp = tx.sync.clock,
  turn?: number,
): void {
  const old = confirmedRow(tx, id);
  if (tx.size('open')) {
    noteChanges(tx, id, entity, stamp);
    noteNews(tx, id, { whole: Math.max(Math.min(stamp, tx.sync.clock), newsOf(tx, id).whole) });
  }
  clearLoadFailure(tx, id);

  if (entity === undefined) {
    const version = (old && tx.config.versionOf?.(old)) ?? tx.get('absences', id)?.version;
    // To hear again that an id has no row does not undo the move of its row.
    const known = old ? undefined : tx.get('absences', id);
    noteAbsence(tx, id, { ...known, deleted: true, version: version ?? null });
    forgetDetails(tx, id);
    // The selected row must still read as missing when its absence is long forgotten.
    if (isSelected(tx, id) && !tx.get('loads', id)) {
      tx.register('loads').put(id, { ...IDLE, status: 'loaded' });
    }
  }
  setConfirmed(tx, id, entity && reuse(old, entity), turn);
}

/** The confirmed rows, for pushes and cache actions. What is written to them is news. */
export class ConfirmedRows<T> implements Rows<T> {
  readonly #tx: Transaction<T>;
  /** With no edit pending and no request open, what shows is confirmed, and nobody needs news. */
  readonly #isAtRest: boolean;

  constructor(tx: Transaction<T>) {
    this.#tx = tx;
    this.#isAtRest = !tx.size('pending') && !tx.size('open');
  }

  get(id: EntityId): T | undefined {
    return this.#isAtRest ? this.#tx.shown.get(id) : confirmedRow(this.#tx, id);
  }

  put(id: EntityId, entity: T, turn?: number, changes?: Partial<T>): void {
    const tx = this.#tx;
    if (changes && this.#isAtRest) {
      tx.shown.put(id, entity, turn);
    } else if (changes) {
      noteFields(tx, id, changes, tx.config.versionOf?.(changes) ?? null);
      setConfirmed(tx, id, entity, turn);
    } else {
      if (!this.get(id)) noteNews(tx, id, { existence: tx.sync.clock });
      confirmRow(tx, id, entity, tx.sync.clock, turn);
    }
  }

  rename(from: EntityId, to: EntityId): void {
    const tx = this.#tx;
    // Edits that travel under the old id are settled under it, so such a row cannot move.
    if (!tx.get('pending', from) && !tx.get('pending', to)) renameRow(tx, from, to);
    this.remove(from);
    noteMove(tx, from, to);
    noteNews(tx, to, { whole: tx.sync.clock });
  }

  remove(id: EntityId): void {
    noteNews(this.#tx, id, { existence: this.#tx.sync.clock });
    confirmRow(this.#tx, id, undefined);
  }
}

/** Takes some rows as of `began`, such as a page. It says nothing of the others (law 12). */
export function confirmRecords<T>(tx: Transaction<T>, records: readonly T[], began: number): void {
  for (const record of records) {
    const id = tx.config.idOf(record);
    const winner = judgeRecord(tx, id, record, began);
    confirmRow(tx, id, winner && keepDetails(tx, id, { record, winner, stamp: began }), began);
  }
}

/** The `winners` of a list's races, with the details that its `records` lack. */
function withKeptDetails<T>(
  tx: Transaction<T>,
  winners: readonly T[],
  records: readonly T[],
  stamp: number,
): T[] {
  const { idOf } = tx.config;
  const byId = new Map(records.map((record) => [keyOf(idOf(record)), record]));
  return winners.map((winner) => {
    const record = byId.get(keyOf(idOf(winner)));
    return record ? keepDetails(tx, idOf(winner), { record, winner, stamp }) : winner;
  });
}

/** Takes the whole collection as of `began`. Rows with newer news, and those in `keep`, stay. */
export function confirmList<T>(
  tx: Transaction<T>,
  entities: readonly T[],
  began = tx.sync.clock + 1,
  keep: readonly EntityId[] = [],
): void {
  const list = judgeList(tx, entities, began, keep);
  if (!list) return;
  const stamp = Math.min(began, tx.sync.clock);
  replaceRows(
    tx,
    tx.config.detailFields.length ? withKeptDetails(tx, list, entities, stamp) : list,
    stamp,
  );
  if (tx.size('open')) tx.set({ whole: stamp });
}

/**
 * Like `confirmList`, whatever the news and the versions say. It is the app's word and not the
 * server's, so a list that is on its way still applies.
 */
export function overwriteAll<T>(tx: Transaction<T>, entities: readonly T[]): void {
  replaceRows(tx, entities, tx.sync.clock);
  for (const { id, entity: load } of tx.rows('loads')) {
    if (load.status !== 'loading') tx.register('loads').remove(id);
  }
}

function replaceRows<T>(tx: Transaction<T>, entities: readonly T[], stamp: number): void {
  const { idOf, compare } = tx.config;
  const before = tx.shown.base;
  const table = replaceAll(tx.shown.commit(), idOf, compare, entities);
  tx.shown = new Draft(table, compare);
  for (const { id, entity: pending } of tx.rows('pending')) {
    const row = rowOf(table, id);
    noteChanges(tx, id, row?.entity, stamp);
    const next = { ...pending, confirmed: row?.entity ?? null, rank: row?.rank ?? null };
    showRow(tx, id, next, { before: rowOf(before, id)?.entity });
  }
  for (const { id } of tx.rows('loads')) if (rowOf(table, id)) clearLoadFailure(tx, id);
  for (const { id } of tx.rows('details')) if (!confirmedRow(tx, id)) forgetDetails(tx, id);
  tx.clear('found');
  for (const { id } of tx.rows('trackKeys')) {
    if (!tx.shown.get(id) && !tx.get('pending', id)) tx.register('trackKeys').remove(id);
  }
}
