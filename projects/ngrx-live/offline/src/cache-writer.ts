import type { EntityFeatureState, FeedPosition } from 'ngrx-live';
import { changedIds, syncOf, tableOf } from 'ngrx-live/internal';
import { CacheContents } from './cache-contents';
import { Answers, CACHE_FORMAT, CacheHead, CachePart, CacheWrite } from './cache-format';
import { changesBetween, confirmedRows, partsOf, RowChanges, rowsAfter } from './cache-parts';
import { OfflineContext } from './offline-context';

/** When the added parts are this many, or hold more rows than the collection, all is stored anew. */
const MAX_ADDED_PARTS = 1000;
const MIN_ADDED_ROWS = 1000;

/** A slice, and what else goes into the cache with it. */
export interface Snapshot<T> {
  readonly state: EntityFeatureState<T>;
  readonly answers: Answers;
  readonly position: FeedPosition | undefined;
  /** When the server last spoke. */
  readonly time: number;
}

/** When the list was loaded, or `null` if the slice does not have all of it. */
export function listTimeOf<T>(state: EntityFeatureState<T>): number | null {
  const { time, isPartial } = syncOf(state).list;
  return isPartial ? null : time;
}

export function isUsable<T>({ settings }: OfflineContext<T>, head: CacheHead): boolean {
  const isOurs = head.format === CACHE_FORMAT && head.version === settings.version;
  return isOurs && Date.now() - head.time <= settings.maxAge;
}

/** How many rows may be added to the cache of a slice before all is stored anew. */
function roomIn<T>(state: EntityFeatureState<T>): number {
  return Math.max(MIN_ADDED_ROWS, tableOf(state).size / 2);
}

/** An estimate, which costs far less than looking each row up. A changed row is listed twice. */
function isMostlyChanged<T>(from: EntityFeatureState<T>, to: EntityFeatureState<T>): boolean {
  const room = roomIn(to);
  return tableOf(to).size > room && changedIds(tableOf(from), tableOf(to)).length / 2 > room;
}

/** Works out what to store for a snapshot: what has changed since the last, or else everything. */
export class CacheWriter<T> {
  readonly #offline: OfflineContext<T>;
  readonly #contents: CacheContents<T>;
  /** What was last stored from here, or restored, and the stamp that it has in the head. */
  #stored?: Snapshot<T> & { readonly stamp: string };
  /** Whether another tab has written too, so that the rows are as of no one position. */
  #isMixed = false;

  constructor(offline: OfflineContext<T>, contents: CacheContents<T>) {
    this.#offline = offline;
    this.#contents = contents;
  }

  /** The cache has this, under this stamp. */
  begin(snapshot: Snapshot<T>, stamp: string): void {
    this.#stored = { ...snapshot, stamp };
  }

  /** A write has failed, so the next stores everything. */
  forget(): void {
    this.#stored = undefined;
  }

  /** Gives the function that makes the write once the head is known, or `null` if nothing has changed. */
  prepare(next: Snapshot<T>): { size: number; decide(head?: CacheHead): CacheWrite | null } | null {
    const stored = this.#stored;
    const { idOf } = this.#offline.engine.config;
    const isWhole = listTimeOf(next.state) !== null;
    const wasWhole = !!stored && listTimeOf(stored.state) !== null;
    // Under a fast feed, working out changes that are too many to add would take several frames.
    const isAnew = !stored || (isWhole && isMostlyChanged(stored.state, next.state));
    const changes = isAnew ? undefined : changesBetween(stored.state, next.state, { isWhole });
    const size = changes ? changes.rows.length + changes.removed.length : tableOf(next.state).size;
    const isSame = changes && !size && !changes.mayBeReordered && isWhole === wasWhole;
    if (isSame && stored?.answers === next.answers && stored.time === next.time) {
      if (stored.position === next.position) return null;
    }
    if (isWhole) this.#contents.rows.clear();
    else
      for (const row of changes?.rows ?? confirmedRows(next.state))
        this.#contents.rows.set(`${idOf(row)}`, row);
    for (const id of changes?.removed ?? []) this.#contents.rows.delete(`${id}`);

    const decide = (found?: CacheHead): CacheWrite | null => {
      const head = found && isUsable(this.#offline, found) ? found : undefined;
      const stamp = this.#offline.tab.platform.randomKey();
      const isForeign = head?.stamp !== stored?.stamp;
      this.#stored = { ...next, stamp };
      // A tab without the list adds to one that another has stored, and never replaces it.
      const keepsList = !isWhole && !wasWhole && head?.listTime != null;
      const isLong =
        !!head &&
        (head.added.parts >= MAX_ADDED_PARTS || head.added.rows + size > roomIn(next.state));
      const canAdd = isWhole ? wasWhole && head?.listTime != null : !wasWhole;
      if (!head || (!keepsList && (isLong || !canAdd))) return this.#everything(next, stamp);
      this.#isMixed ||= isForeign;
      // The other tab may have stored everything anew, and left out what only this one has.
      const own = !isWhole && (isForeign || !changes) ? { rows: confirmedRows(next.state) } : {};
      const added = { rows: [], removed: [], mayBeReordered: false, ...changes, ...own };
      return this.#addition(head, { stored, next }, added, stamp);
    };
    return { size, decide };
  }

  #headOf({ state, position, time }: Snapshot<T>, stamp: string): CacheWrite['head'] {
    const { version, maxAge } = this.#offline.settings;
    const listTime = listTimeOf(state);
    return {
      format: CACHE_FORMAT,
      version,
      time,
      expires: time + maxAge,
      listTime,
      position: listTime === null || this.#isMixed ? undefined : position,
      stamp,
      added: { parts: 0, rows: 0 },
    };
  }

  #everything(next: Snapshot<T>, stamp: string): CacheWrite {
    const { state, answers } = next;
    this.#isMixed = false;
    const rows = confirmedRows(state).concat(this.#contents.rowsBeside(state));
    return { head: this.#headOf(next, stamp), replaces: true, parts: partsOf(rows), answers };
  }

  #addition(
    old: CacheHead,
    { stored, next }: { stored?: Snapshot<T>; next: Snapshot<T> },
    changes: RowChanges<T>,
    stamp: string,
  ): CacheWrite {
    const { rows, removed } = changes;
    const order = stored && this.#orderAfter(stored.state, next.state, changes);
    const parts: CachePart<T>[] = [...partsOf(rows)];
    if (removed.length || order) parts.push({ removed, order });
    const own = this.#headOf(next, stamp);
    const added = {
      parts: old.added.parts + parts.length,
      rows: old.added.rows + rows.length + removed.length + (order?.length ?? 0) / 10,
    };
    // A list is as old as it was, if this tab has not loaded it.
    const { listTime, time, expires } = own.listTime === null && old.listTime !== null ? old : own;
    return {
      head: { ...own, listTime, time, expires, added },
      replaces: false,
      parts: parts as CachePart[],
      answers: stored?.answers === next.answers ? undefined : next.answers,
    };
  }

  /** The ids of a list without a comparer, if its changes alone would give another order. */
  #orderAfter(
    from: EntityFeatureState<T>,
    to: EntityFeatureState<T>,
    changes: RowChanges<T>,
  ): CachePart['order'] {
    const { idOf, sortComparer } = this.#offline.engine.config;
    if (sortComparer || !changes.mayBeReordered || listTimeOf(to) === null) return undefined;
    const actual = confirmedRows(to);
    const replayed = rowsAfter(confirmedRows(from), [changes], idOf);
    const isSame = actual.every((row, index) => row === replayed[index]);
    return isSame ? undefined : actual.map((row) => idOf(row));
  }
}
