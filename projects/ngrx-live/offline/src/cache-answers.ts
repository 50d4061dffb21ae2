import type { Action } from '@ngrx/store';
import type { EntityId } from 'ngrx-live';
import { ReadJob, CachedPage, cachedPage, detailsIn, equal, lookUp } from 'ngrx-live/internal';
import { CacheContents } from './cache-contents';
import { OfflineContext } from './offline-context';

type Read = ReadJob['read'];

/** What would end a read without the server. */
export interface Answer {
  readonly action: Action;
  /** Whether the server has yet to speak of it in this run, so that nobody need wait for that. */
  readonly isFromStorage: boolean;
  /** The rows that it brings into the collection. */
  readonly newIds: readonly EntityId[];
}

/** Answers reads from the slice, and from what was stored beside it. */
export class CacheAnswers<T> {
  /** Whether the list in the slice is still as it was stored. */
  isListStored = false;
  /** The pages that were stored, and have not been read again since. */
  readonly storedPages = new Set<CachedPage>();

  readonly #offline: OfflineContext<T>;
  readonly #contents: CacheContents<T>;

  constructor(offline: OfflineContext<T>, contents: CacheContents<T>) {
    this.#offline = offline;
    this.#contents = contents;
  }

  /** With `isNew`, the scope is that of an entity which the server has yet to create, and so is empty. */
  to({ request, id, key }: Read, { isNew }: { isNew: boolean }): Answer | null {
    if (id !== undefined) return this.#toRow(id);
    if (key !== undefined) return this.#toSearch(key, isNew);
    const { sync, groups } = this.#offline.engine;
    if (sync.list.time !== null) {
      const action = groups.syncActions.requestDropped({ request });
      return { action, isFromStorage: this.isListStored || isNew, newIds: [] };
    }
    const action = groups.apiActions.loadSucceeded({ entities: [], rejectedIds: [], time: 0 });
    return isNew ? { action, isFromStorage: true, newIds: [] } : null;
  }

  /** The server has answered this result set. */
  notePage(key: string): void {
    const page = lookUp(this.#offline.engine.sync.resultSets, key)?.pages[0];
    if (!page) return;
    for (const old of this.storedPages) {
      if (equal(old.query, page.query) && equal(old.page, page.page)) this.storedPages.delete(old);
    }
    this.#contents.notePage(page);
  }

  #toRow(id: EntityId): Answer | null {
    const { config, state, sync, groups } = this.#offline.engine;
    const entity = this.#contents.rowIn(state, id);
    const isShown = !!lookUp(state, id);
    const hasDetails =
      this.#contents.answers.singles.includes(`${id}`) ||
      config.detailFields.every((name) => entity?.[name as keyof T] !== undefined) ||
      (isShown && detailsIn(config, state, id) !== 'absent');
    // A row that is shown and not confirmed has its create in the outbox.
    if (entity ? !hasDetails : !isShown) return null;
    const time = lookUp(sync.loads, id)?.time ?? 0;
    return {
      action: groups.apiActions.loadOneSucceeded({ id, entity, time }),
      isFromStorage: !time && (!isShown || this.isListStored),
      newIds: [],
    };
  }

  #toSearch(key: string, isNew: boolean): Answer | null {
    const { state, sync, groups, config } = this.#offline.engine;
    const set = lookUp(sync.resultSets, key);
    if (!set) return null;
    const { query } = set;
    const stored = this.#contents.answers.pages.find(
      (cached) => equal(cached.query, query) && (!cached.page || equal(cached.page, set.page)),
    );
    const none = { page: set.page, span: 1, ids: [], total: 0, hasMore: false, nextCursor: null };
    const found = cachedPage(set, query, set.page) ?? stored ?? (isNew ? none : null);
    if (!found) return null;
    const { page, span, ids, total, hasMore, nextCursor } = found;
    const entities = ids.flatMap((id) => this.#contents.rowIn(state, id) ?? []);
    const reply = { query, appended: false, entities, page, span, total, hasMore, nextCursor };
    return {
      action: groups.apiActions.searchSucceeded({ key, ...reply }),
      isFromStorage: isNew || (!!stored && this.storedPages.has(stored)),
      newIds: entities.map((entity) => config.idOf(entity)).filter((id) => !lookUp(state, id)),
    };
  }
}
