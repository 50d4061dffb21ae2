import { reuse } from '../adapter/equality';
import { replaceAll, Rows } from '../adapter/operations';
import { Draft } from '../table/draft';
import { EntityId, rowOf } from '../table/table';
import { changedFields, newsOf, note, noteFields, reconcile } from './news';
import { confirm, confirmed, rename, show } from './pending-edits';
import { Absence, IDLE } from './sync-state';
import { Transaction } from './transaction';

/** How many absent rows are remembered, to tell "deleted" from "not loaded" and to spot late pushes. */
const MAX_ABSENCES = 1000;

export function noteAbsence<T>(tx: Transaction<T>, id: EntityId, absence: Absence): void {
  tx.register('absences').remove(id);
  tx.register('absences').put(id, absence);
}

export function forgetOldAbsences<T>(tx: Transaction<T>): void {
  if (tx.size('absences') <= MAX_ABSENCES) return;
  for (const { id } of tx.rows('absences')) {
    tx.register('absences').remove(id);
    if (tx.size('absences') === MAX_ABSENCES) return;
  }
}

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

/** Takes the whole truth about a row as of `stamp`: this entity, or that there is none. */
export function learn<T>(
  tx: Transaction<T>,
  id: EntityId,
  entity: T | undefined,
  stamp = tx.sync.clock,
  turn?: number,
): void {
  const old = confirmed(tx, id);
  if (tx.size('open')) {
    noteChanges(tx, id, entity, stamp);
    note(tx, id, { whole: Math.max(Math.min(stamp, tx.sync.clock), newsOf(tx, id).whole) });
  }
  const load = tx.get('loads', id);
  if (load?.status === 'failed')
    tx.register('loads').put(id, { ...load, status: 'loaded', error: null });

  if (entity === undefined) {
    const version = (old && tx.config.versionOf?.(old)) ?? tx.get('absences', id)?.version;
    noteAbsence(tx, id, { deleted: true, version: version ?? null });
    // The selected row must still read as missing when its absence is long forgotten.
    if (!load && `${id}` === `${tx.selectedId}`)
      tx.register('loads').put(id, { ...IDLE, status: 'loaded' });
  }
  confirm(tx, id, entity && reuse(old, entity), turn);
}

/** The confirmed rows, for pushes and cache actions. What is written to them is news. */
export class ConfirmedRows<T> implements Rows<T> {
  constructor(private readonly tx: Transaction<T>) {}

  get(id: EntityId): T | undefined {
    return confirmed(this.tx, id);
  }

  put(id: EntityId, entity: T, turn?: number, changes?: Partial<T>): void {
    const { tx } = this;
    if (changes) {
      noteFields(tx, id, changes, tx.config.versionOf?.(changes) ?? null);
      confirm(tx, id, entity, turn);
    } else {
      if (!this.get(id)) note(tx, id, { existence: tx.sync.clock });
      learn(tx, id, entity, tx.sync.clock, turn);
    }
  }

  rename(from: EntityId, to: EntityId): void {
    const { tx } = this;
    // Edits that travel under the old id are settled under it, so such a row cannot move.
    if (!tx.get('pending', from) && !tx.get('pending', to)) rename(tx, from, to);
    this.remove(from);
    note(tx, to, { whole: tx.sync.clock });
  }

  remove(id: EntityId): void {
    note(this.tx, id, { existence: this.tx.sync.clock });
    learn(this.tx, id, undefined);
  }
}

/** Takes the whole collection as of `began`. Rows with newer news, and those in `keep`, stay. */
export function learnAll<T>(
  tx: Transaction<T>,
  entities: readonly T[],
  began = tx.sync.clock + 1,
  keep: readonly EntityId[] = [],
): void {
  const { idOf, compare, versionOf } = tx.config;
  if (tx.sync.whole >= began) return;
  let list: readonly (T | undefined)[] = entities;
  if (versionOf || keep.length || tx.size('news')) {
    list = [
      ...entities.map((entity) => reconcile(tx, idOf(entity), entity, began)),
      // Of two rows with one id the first stands, so these only fill in what the reply lacks.
      ...Array.from(tx.rows('news'), ({ id }) => reconcile(tx, id, undefined, began)),
      ...keep.map((id) => confirmed(tx, id)),
    ].filter((entity) => entity !== undefined);
  }
  const stamp = Math.min(began, tx.sync.clock);
  replaceRows(tx, replaceAll(tx.shown.commit(), idOf, compare, list as readonly T[]), stamp);
  if (tx.size('open')) tx.set({ whole: stamp });
}

/**
 * Like `learnAll`, whatever the news and the versions say. It is the app's word and not the
 * server's, so a list that is on its way still applies.
 */
export function overwriteAll<T>(tx: Transaction<T>, entities: readonly T[]): void {
  const { idOf, compare } = tx.config;
  replaceRows(tx, replaceAll(tx.shown.commit(), idOf, compare, entities), tx.sync.clock);
  for (const { id, entity: load } of tx.rows('loads')) {
    if (load.status !== 'loading') tx.register('loads').remove(id);
  }
}

function replaceRows<T>(tx: Transaction<T>, table: Draft<T>['base'], stamp: number): void {
  const before = tx.shown.base;
  tx.shown = new Draft(table, tx.config.compare);
  for (const { id, entity: pending } of tx.rows('pending')) {
    const row = rowOf(table, id);
    noteChanges(tx, id, row?.entity, stamp);
    const next = { ...pending, confirmed: row?.entity ?? null, rank: row?.rank ?? null };
    show(tx, id, next, false, rowOf(before, id)?.entity);
  }
  for (const { id, entity: load } of tx.rows('loads')) {
    if (load.status === 'failed' && rowOf(table, id)) {
      tx.register('loads').put(id, { ...load, status: 'loaded', error: null });
    }
  }
  for (const { id } of tx.rows('found')) tx.register('found').remove(id);
  for (const { id } of tx.rows('trackKeys')) {
    if (!tx.shown.get(id) && !tx.get('pending', id)) tx.register('trackKeys').remove(id);
  }
}
