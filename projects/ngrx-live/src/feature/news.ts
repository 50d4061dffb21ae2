import { differs, merge } from '../adapter/equality';
import { EntityId } from '../table/table';
import { confirmed } from './pending-edits';
import { News, Version } from './sync-state';
import { Transaction } from './transaction';

// Law 8: what is learnt while a request is open is noted, so that its reply cannot undo it.

const NO_NEWS: News = { stamp: 0, whole: 0, existence: 0, fields: [] };

export function openRequest<T>(tx: Transaction<T>, request: string): void {
  const clock = tx.sync.clock + 1;
  tx.set({ clock });
  tx.register('open').remove(request);
  tx.register('open').put(request, clock);
}

/** Returns when the request began. A reply to no known request counts as the latest word. */
export function closeRequest<T>(tx: Transaction<T>, request: string): number {
  const began = tx.get('open', request) ?? tx.sync.clock + 1;
  tx.register('open').remove(request);
  return began;
}

/** Drops the news that every open request is newer than. */
export function forgetOldNews<T>(tx: Transaction<T>): void {
  if (!tx.size('news')) return;
  const [oldest] = tx.rows('open');
  for (const { id, entity } of tx.rows('news')) {
    if (oldest && entity.stamp >= oldest.entity) return;
    tx.register('news').remove(id);
  }
}

export function newsOf<T>(tx: Transaction<T>, id: EntityId): News {
  return tx.get('news', id) ?? NO_NEWS;
}

export function note<T>(tx: Transaction<T>, id: EntityId, news: Partial<News>): void {
  if (!tx.size('open')) return;
  const register = tx.register('news');
  const old = newsOf(tx, id);
  const stamp = tx.sync.clock;
  if (old.stamp !== stamp) register.remove(id);
  register.put(id, { ...old, ...news, stamp });
}

export function noteFields<T>(
  tx: Transaction<T>,
  id: EntityId,
  changes: Partial<T>,
  version: Version | null,
  stamp = tx.sync.clock,
): void {
  if (!tx.size('open')) return;
  const fields = new Map(newsOf(tx, id).fields.map((field) => [field.name, field]));
  for (const [name, value] of Object.entries(changes)) {
    const known = fields.get(name)?.version;
    if (known == null || version === null || version >= known) {
      fields.set(name, { name, value, stamp, version });
    }
  }
  note(tx, id, { fields: [...fields.values()] });
}

/** The fields of `entity` that `old` lacks or has another value in. */
export function changedFields<T>(old: T, entity: Partial<T>): Partial<T> {
  const changed = Object.entries(entity).filter(([name, value]) => differs(old, name, value));
  return Object.fromEntries(changed) as Partial<T>;
}

/** Whether the whole row, or its absence, was learnt after a request began. */
export function isOutdated<T>(tx: Transaction<T>, id: EntityId, began: number): boolean {
  return Math.max(tx.sync.whole, newsOf(tx, id).whole) >= began;
}

/** The row that a reply gives, with all that is newer than the reply laid over it. */
export function withNewerFields<T>(tx: Transaction<T>, id: EntityId, reply: T, began: number): T {
  const version = tx.config.versionOf?.(reply) ?? null;
  const newer = newsOf(tx, id).fields.filter((field) =>
    version === null || field.version === null ? field.stamp >= began : field.version > version,
  );
  if (!newer.length) return reply;
  return merge(reply, Object.fromEntries(newer.map((f) => [f.name, f.value])) as Partial<T>);
}

/** What is confirmed for an id, once a read has answered with `reply` or with nothing. */
export function reconcile<T>(
  tx: Transaction<T>,
  id: EntityId,
  reply: T | undefined,
  began: number,
): T | undefined {
  const current = confirmed(tx, id);
  const outdated = isOutdated(tx, id, began);
  const entity = reply && withNewerFields(tx, id, reply, began);
  const version = entity && tx.config.versionOf?.(entity);
  const held = current && tx.config.versionOf?.(current);
  if (version != null && held != null && version !== held) return version > held ? entity : current;
  return outdated ? current : entity;
}

/** Has the back end asked for a row again. */
export function doubt<T>(tx: Transaction<T>, ids: readonly EntityId[]): void {
  if (ids.length) tx.set({ doubts: { serial: tx.sync.doubts.serial + 1, ids } });
}
