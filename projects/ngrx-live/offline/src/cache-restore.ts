import type { Action } from '@ngrx/store';
import type { FeedPosition } from 'ngrx-live';
import { confirmedIn, tableOf } from 'ngrx-live/internal';
import { CacheContents } from './cache-contents';
import { StoredCache } from './cache-format';
import { confirmedRows, rowsAfter } from './cache-parts';
import { listTimeOf } from './cache-writer';
import { OfflineContext } from './offline-context';

/** What a cache has brought to a slice. */
export interface Restored {
  /** Whether the slice now has the stored list. */
  readonly hasList: boolean;
  /** Whether it has just what was stored. */
  readonly isExact: boolean;
  readonly position?: FeedPosition;
}

/** Puts a stored list in the slice, under all that the server has said meanwhile. Its action joins `own`. */
export function restore<T>(
  { engine, settings }: OfflineContext<T>,
  contents: CacheContents<T>,
  { head, parts, answers }: StoredCache<T>,
  own: WeakSet<Action>,
): Restored {
  const { config, state, sync, groups, bindings } = engine;
  const { idOf } = config;
  // Parts that were stored together hold each row once.
  const together = parts.slice(0, parts.length - head.added.parts).map(({ rows = [] }) => rows);
  // `concat` copies whole arrays, where `flat` goes row by row.
  const plain = rowsAfter(([] as T[]).concat(...together), parts.slice(together.length), idOf);
  const { revive } = settings;
  const rows = revive ? plain.map((row) => revive(row)) : plain;
  const newer = confirmedRows(state);
  const isExact = !newer.length && !tableOf(sync.absences).size && listTimeOf(state) === null;
  const heard = contents.answers;
  contents.answers = answers ?? heard;
  for (const page of [...heard.pages].reverse()) contents.notePage(page);
  for (const id of [...heard.singles].reverse()) contents.noteSingle(id);
  if (listTimeOf(state) !== null) return { hasList: false, isExact };

  if (head.listTime === null || !isExact) {
    for (const row of rows) contents.rows.set(`${idOf(row)}`, row);
  }
  if (head.listTime === null) return { hasList: false, isExact };
  const newest = (row: T): T | never[] => contents.rowIn(state, idOf(row)) ?? [];
  const entities = isExact ? rows : [...rows.flatMap(newest), ...newer];
  const storedDetails = config.detailFields.length
    ? rows
        .filter((row) => config.detailFields.some((name) => row[name as keyof T] !== undefined))
        .map((row) => idOf(row))
        .filter((id) => !confirmedIn(state, id))
    : [];
  contents.rows.clear();
  const loaded = groups.apiActions.loadSucceeded({
    entities,
    rejectedIds: [],
    time: head.listTime,
  });
  own.add(loaded);
  bindings.dispatch(loaded);
  // They may have been behind their row already when they were stored.
  if (storedDetails.length)
    bindings.dispatch(groups.syncActions.detailsOutdated({ ids: storedDetails }));
  return { hasList: true, isExact, position: isExact ? head.position : undefined };
}
