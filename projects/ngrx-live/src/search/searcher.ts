import { concatMap, map, Observable, of, tap } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { equal } from '../adapter/equality';
import { Loader } from '../reading/loader';
import { mayShift } from '../reading/page-source';
import { Read, Reader } from '../reading/reader';
import { ReadingActions } from '../reading/reading-actions';
import { Progress } from '../runtime/client';
import { Clients } from '../runtime/clients';
import { Runtime } from '../runtime/runtime';
import { Page } from '../state/models';
import { searchRequest } from '../state/open-requests';
import { CachedPage, lookUp, ResultSet, syncOf } from '../state/sync-state';
import { EntityId, idsOf, keyOf } from '../table/table';
import { FetchOptions, PageFetcher, pageFetcher } from './fetch-pages';
import { cachedPage } from './result-set';
import { SearchingActions, SearchReply } from './search-actions';

export type SearchRuntimeActions<T> = SearchingActions<T> & ReadingActions<T>;

type Find<T> = (progress: Progress) => Observable<SearchReply<T>>;

function shownIn(set: ResultSet | null): readonly EntityId[] {
  return set?.showing ? set.pages[0].ids : [];
}

/** Decides which pages the result sets need. */
export class Searcher<T> {
  readonly #runtime: Runtime<T, SearchRuntimeActions<T>>;
  readonly #clients: Clients<T>;
  readonly #reader: Reader<T>;
  readonly #loader: Loader<T>;

  constructor(
    runtime: Runtime<T, SearchRuntimeActions<T>>,
    clients: Clients<T>,
    reader: Reader<T>,
    loader: Loader<T>,
  ) {
    this.#runtime = runtime;
    this.#clients = clients;
    this.#reader = reader;
    this.#loader = loader;
  }

  search(key: string, debounce: number): void {
    const { before, config } = this.#runtime;
    const set = this.#setOf(key);
    if (set?.status !== 'loading') return;
    const old = lookUp(syncOf(before).resultSets, key);
    const isNewQuery = !equal(set.query, old ? old.query : config.search.defaultQuery);
    this.#reader.load(this.#read(key, this.#finder(set, { wait: isNewQuery ? debounce : 0 })));
  }

  searchMore(key: string): void {
    const set = this.#setOf(key);
    const shown = set && cachedPage(set, set.query, set.page);
    const job = this.#reader.jobOf(searchRequest(key));
    if (!set || !shown?.page || !shown.hasMore || job?.awaited) return;
    // While the pages on show are being refreshed, they are all asked for.
    const find = job
      ? this.#finder({ ...set, span: set.span + 1 })
      : this.#nextFinder(set, shown, shown.page);
    this.#reader.load(this.#read(key, find));
  }

  reload(key: string): void {
    const set = this.#setOf(key);
    if (set) this.#reader.load(this.#read(key, this.#finder(set)));
  }

  /** Fills the result sets that a change of owner has left without results. */
  resume(): void {
    for (const key of this.#keys()) {
      const isUnderWay = this.#reader.jobOf(searchRequest(key));
      if (!isUnderWay && this.#setOf(key)?.status !== 'loaded') this.reload(key);
    }
  }

  cancel(key: string): void {
    this.#reader.cancel(searchRequest(key));
  }

  /** Reads a result set again, unseen. `check` sees its old self and its new results. */
  refresh(key: string, check?: (set: ResultSet, results: readonly T[]) => void): void {
    const known = this.#setOf(key);
    if (!known) return;
    const find: Find<T> = (progress) => {
      // It may follow a read that changes the set.
      const set = this.#setOf(key) ?? known;
      return this.#finder(set)(progress).pipe(tap(({ entities }) => check?.(set, entities)));
    };
    this.#reader.refresh(this.#read(key, find));
  }

  refreshAll(keys = this.#keys()): void {
    for (const key of keys) this.refresh(key, (set, results) => this.#refreshLeavers(set, results));
  }

  /** Reads the result sets again that show a row. Returns whether there are any. */
  refreshThoseWith(id: EntityId): boolean {
    const keys = this.#keys().filter((key) =>
      shownIn(this.#setOf(key)).map(keyOf).includes(keyOf(id)),
    );
    this.refreshAll(keys);
    return keys.length > 0;
  }

  /** A row that has left the results may have been deleted, or may only have moved. */
  #refreshLeavers(set: ResultSet, results: readonly T[]): void {
    const { config, state } = this.#runtime;
    const stayers = new Set(results.map((entity) => keyOf(config.idOf(entity))));
    this.#loader.refreshRows(
      shownIn(set).filter((id) => !stayers.has(keyOf(id)) && lookUp(state, id)),
    );
  }

  #keys(): string[] {
    return idsOf(tableOf(this.#runtime.sync.resultSets)).map(keyOf);
  }

  #setOf(key: string): ResultSet | null {
    return lookUp(this.#runtime.sync.resultSets, key);
  }

  /** Finds what a result set is to show. */
  #finder(set: ResultSet, options: Omit<FetchOptions, 'query'> = {}): Find<T> {
    const { query, page, span } = set;
    const previous = page && cachedPage(set, query, { ...page, index: page.index - 1 });
    const cursor = page?.index && previous?.span === 1 ? previous.nextCursor : null;
    return (progress) =>
      this.#fetcher(progress, { ...options, query }).fetchSpan(page, span, cursor);
  }

  /**
   * Finds the page after those on show. Numbered pages shift when rows come or go before them, and
   * then all are read again, so that no row is skipped.
   */
  #nextFinder(set: ResultSet, shown: CachedPage, { index, size }: Page): Find<T> {
    const { state } = this.#runtime;
    const { operations } = this.#clients.current;
    const findAll = this.#finder({ ...set, span: set.span + 1 }, { smallestCap: 1 });
    // A link leads on from a short page too.
    const isShort = !operations.followsLinks && shown.ids.length < shown.span * size;
    const hasHoles = isShort || shown.ids.some((id) => !lookUp(state, id));
    if (mayShift(operations) && (hasHoles || set.left?.length)) return findAll;

    return (progress) =>
      this.#fetcher(progress, { query: set.query })
        .fetchNext({ index: index + shown.span, size }, shown)
        .pipe(concatMap((reply) => (reply ? of(reply) : findAll(progress))));
  }

  #fetcher(progress: Progress, options: FetchOptions): PageFetcher<T> {
    return pageFetcher(this.#clients.current, this.#runtime.config.idOf, progress, options);
  }

  #read(key: string, find: Find<T>): Read {
    const { apiActions, syncActions } = this.#runtime.groups;
    return {
      request: searchRequest(key),
      key,
      what: 'search',
      started: (quiet) => syncActions.searchStarted({ key, quiet }),
      ask: (progress) =>
        find(progress).pipe(map((reply) => apiActions.searchSucceeded({ key, ...reply }))),
      failed: (error) => apiActions.searchFailed({ key, error }),
    };
  }
}
