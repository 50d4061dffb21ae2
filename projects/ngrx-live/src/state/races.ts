import { equal, merge } from '../adapter/equality';
import { EntityId } from '../table/table';
import { detailsOf, summariesDiffer, withDetailsOf } from './details';
import { pickFields } from './fields';
import { SaveOperation } from './models';
import { newsOf } from './news';
import { LIST_REQUEST, oneRequest } from './open-requests';
import { confirmedRow } from './pending-edits';
import { Version } from './sync-state';
import { Transaction } from './transaction';

// Who wins a race (law 8) is decided here and nowhere else. These functions only judge: each says
// what is to be confirmed, and whether that is `stale`, so that the row must be read again.

/** What is confirmed of a row after a race. */
export interface Ruling<T> {
  /** `undefined` if there is no such row. */
  readonly entity: T | undefined;
  /** Whether the race had no provable winner. */
  readonly stale: boolean;
}

/** Whether the whole row, or its absence, became known after a request began. */
function isOutdated<T>(tx: Transaction<T>, id: EntityId, began: number): boolean {
  return Math.max(tx.sync.whole, newsOf(tx, id).whole) >= began;
}

/** The row that a reply gives, with all that is newer than the reply laid over it. */
function withNewerFields<T>(tx: Transaction<T>, id: EntityId, reply: T, began: number): T {
  const version = tx.config.versionOf?.(reply) ?? null;
  const changes: Partial<T> = {};
  for (const field of newsOf(tx, id).fields) {
    const isNewer =
      version === null || field.version === null ? field.stamp >= began : field.version > version;
    if (isNewer) changes[field.name as keyof T] = field.value as T[keyof T];
  }
  return merge(reply, changes);
}

/** What is confirmed for an id, once a read has answered with `reply` or with nothing. */
export function judgeRecord<T>(
  tx: Transaction<T>,
  id: EntityId,
  reply: T | undefined,
  began: number,
): T | undefined {
  const current = confirmedRow(tx, id);
  const entity = reply && withNewerFields(tx, id, reply, began);
  const version = entity && tx.config.versionOf?.(entity);
  const held = current && tx.config.versionOf?.(current);
  if (version != null && held != null && version !== held) return version > held ? entity : current;
  return isOutdated(tx, id, began) ? current : entity;
}

export interface SingleRead {
  readonly began: number;
  /** Whether a user waits for it. */
  readonly isAwaited: boolean;
}

/** Like `judgeRecord`, for the reply to a read of this row alone. */
export function judgeSingleRead<T>(
  tx: Transaction<T>,
  id: EntityId,
  reply: T | undefined,
  { began, isAwaited }: SingleRead,
): Ruling<T> {
  const entity = judgeRecord(tx, id, reply, began);
  // What overruled the reply may be a push that came late, or a list that leaves rows out.
  if (!reply) return { entity, stale: !!entity };
  return { entity, stale: isAwaited && !entity && newsOf(tx, id).whole < began };
}

/** The `winner` of a single read may be a newer summary. The reply still has the details. */
export function judgeDetails<T>(
  tx: Transaction<T>,
  id: EntityId,
  { reply, winner, began }: { reply: T; winner: T; began: number },
): { readonly entity: T; readonly stale: boolean } {
  const { config } = tx;
  const read = withNewerFields(tx, id, reply, began);
  const version = config.versionOf?.(reply);
  const held = config.versionOf?.(winner);
  if (version != null && held != null) {
    if (version < held) return { entity: withDetailsOf(config, winner, read), stale: true };
    return { entity: merge(winner, detailsOf(config, read)), stale: began <= tx.sync.gap };
  }
  const mayHaveChanged = began <= Math.max(tx.sync.gap, newsOf(tx, id).pushed ?? 0);
  return {
    entity: merge(winner, detailsOf(config, read)),
    // A push that disagrees with the reply wins, but may only have come late.
    stale:
      mayHaveChanged ||
      summariesDiffer(config, read, winner) ||
      !equal(detailsOf(config, read), detailsOf(config, reply)),
  };
}

/**
 * The collection after a list, or `null` if a newer list has come already. Rows with newer news
 * stay though the list lacks them, and so do those in `keep`.
 */
export function judgeList<T>(
  tx: Transaction<T>,
  entities: readonly T[],
  began: number,
  keep: readonly EntityId[],
): readonly T[] | null {
  const { idOf, versionOf } = tx.config;
  if (tx.sync.whole >= began) return null;
  if (!versionOf && !keep.length && !tx.size('news')) return entities;

  const holdsRows = tx.shown.size > 0 || tx.size('pending') > 0;
  const winners: T[] = [];
  const add = (winner: T | undefined): void => {
    if (winner !== undefined) winners.push(winner);
  };
  for (const entity of entities) {
    const id = idOf(entity);
    const isContested = tx.get('news', id) ?? (versionOf && holdsRows && confirmedRow(tx, id));
    add(isContested ? judgeRecord(tx, id, entity, began) : entity);
  }
  // Of two rows with one id the first stands, so these only fill in what the reply lacks.
  for (const { id } of holdsRows ? tx.rows('news') : []) add(judgeRecord(tx, id, undefined, began));
  for (const id of keep) add(confirmedRow(tx, id));
  return winners;
}

/** A write that the back end took. */
export interface TakenWrite<T> {
  readonly operation: SaveOperation;
  readonly id: EntityId;
  /** The changes that were sent, with the reply laid over them. */
  readonly written: Partial<T>;
  readonly reply: T | null;
  readonly began: number;
}

/** What is confirmed after a write. */
export function judgeWrite<T>(tx: Transaction<T>, write: TakenWrite<T>): Ruling<T> {
  const { id, began } = write;
  const { entity, stale } = judgeWriteAgainstNews(tx, write);
  const lastRead = Math.max(
    ...[LIST_REQUEST, oneRequest(id)].map((key) => tx.get('open', key) ?? 0),
  );
  // A read that began meanwhile may know of a later change, which this reply now outranks.
  const isOvertaken = lastRead > began;
  // What an older read has brought meanwhile may be this write's doing, and yet lose to that one.
  const { stamp, fields } = newsOf(tx, id);
  const mayBeUndone = stamp >= began && fields.some((field) => field.stamp < lastRead);
  const spansGap = began <= tx.sync.gap;
  return { entity, stale: stale || isOvertaken || mayBeUndone || spansGap };
}

/**
 * A write that sends the whole entity overwrites the details that came while it travelled. If its
 * reply lacks them nothing else will tell, as a summary of the reply's version is no news.
 */
function mayHaveUndoneDetails<T>(
  tx: Transaction<T>,
  id: EntityId,
  written: Partial<T>,
  began: number,
): boolean {
  // The row's stamp, since a field that a read has brought dates from the start of that read.
  const { stamp, fields } = newsOf(tx, id);
  const isUntold = (name: string): boolean =>
    tx.config.detailFields.includes(name) && !Object.hasOwn(written, name);
  return stamp >= began && fields.some(({ name }) => isUntold(name));
}

function judgeWriteAgainstNews<T>(
  tx: Transaction<T>,
  { operation, id, written, reply, began }: TakenWrite<T>,
): Ruling<T> {
  const current = confirmedRow(tx, id);
  const news = newsOf(tx, id);
  const outdated = isOutdated(tx, id, began);
  const recreatedOrDeleted = news.existence >= began;

  if (operation === 'remove') {
    return { entity: recreatedOrDeleted ? current : undefined, stale: outdated && !!current };
  }
  if (!current) {
    const isGone = recreatedOrDeleted || (operation === 'update' && (outdated || !reply));
    const entity = isGone ? undefined : withNewerFields(tx, id, written as T, began);
    return { entity, stale: outdated };
  }
  const replied = merge(current, written);
  const version = reply && tx.config.versionOf?.(reply);
  if (version != null) {
    const winner = judgeRecord(tx, id, replied, began);
    // The push of this very change may have come first, as a summary.
    const isTie = winner && tx.config.versionOf?.(winner) === version;
    const entity = isTie ? merge(winner, detailsOf(tx.config, written as T)) : winner;
    const raisesVersion = version !== tx.config.versionOf?.(current) && winner !== current;
    return { entity, stale: raisesVersion && mayHaveUndoneDetails(tx, id, written, began) };
  }
  if (recreatedOrDeleted) return { entity: current, stale: replied !== current };

  // A whole record says nothing of when it was read, so only the fields that it changed outrank
  // the reply. Otherwise a push from just before the write would hide the write.
  const newer = news.fields.filter(({ stamp }) => stamp >= began).map(({ name }) => name);
  const entity = merge(
    current,
    pickFields(written, (name) => !newer.includes(name)),
  );
  const newsDisagrees = merge(entity, written) !== entity;
  return { entity, stale: newsDisagrees || (outdated && entity !== current) };
}

/** What becomes of a pushed record or patch. */
export interface PushRuling {
  readonly applies: boolean;
  /** A push that came out of order may hold fields that nothing else brought. */
  readonly stale: boolean;
}

const IN_ORDER: PushRuling = { applies: true, stale: false };

/** Without `selectVersion`, the latest push wins. With it, the highest version does. */
export function judgePush<T>(tx: Transaction<T>, id: EntityId, pushed: Partial<T>): PushRuling {
  const { versionOf } = tx.config;
  const version = versionOf?.(pushed);
  if (!versionOf || version == null) return IN_ORDER;
  const current = confirmedRow(tx, id);
  if (current) {
    const held = versionOf(current) ?? version;
    return {
      applies: version >= held,
      stale: version <= held && merge(current, pushed) !== current,
    };
  }
  const applies = outranksAbsence(tx, id, version);
  // A delete carries no version, so even a higher one may date from before it.
  return { applies, stale: !applies || !!tx.get('absences', id)?.deleted };
}

/** Whether a version is higher than the last one known of a row that is not in the collection. */
export function outranksAbsence<T>(tx: Transaction<T>, id: EntityId, version: Version): boolean {
  const known = tx.get('absences', id)?.version;
  return known == null || version > known;
}

/** Whether a pushed delete may only repeat the one that came before the row was created anew. */
export function mayRepeatDelete<T>(tx: Transaction<T>, id: EntityId): boolean {
  return !!tx.config.versionOf && !!confirmedRow(tx, id) && !!tx.get('absences', id)?.deleted;
}
