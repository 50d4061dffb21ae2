import { ListRange } from '@angular/cdk/collections';
import {
  assertInInjectionContext,
  computed,
  effect,
  Signal,
  signal,
  untracked,
} from '@angular/core';
import { EntityFeature, injectCollection, Page, SearchResult } from 'ngrx-live';
import {
  createDataSource,
  DataSourceOptions,
  EntityDataSource,
  injectReady,
  listen,
  showPage,
  DataSourceSort,
  SortState,
} from './data-source';

/** The options of `injectSearchDataSource`. */
export interface SearchDataSourceOptions extends DataSourceOptions {
  /** The result set. Default: `'default'`. */
  readonly key?: string;
  /** The size of a page, if neither a search nor the paginator has set one. Default: 25. */
  readonly pageSize?: number;
}

/** How near the end of the rows a virtual scroller asks for more. */
const LOOK_AHEAD = 10;

interface QueryFields {
  readonly q?: unknown;
  readonly sort?: string;
  readonly order?: SortState['direction'];
}

/**
 * A `DataSource` over a result set. The paginator and the sort drive the search and follow it; the
 * sort is the query's `sort` and `order`. A virtual scroller without a paginator loads more as it
 * nears the end. If nothing has searched yet, it does.
 *
 * @example
 * readonly rows = injectSearchDataSource(questions, { paginator: this.paginator, sort: this.sort });
 */
export function injectSearchDataSource<T, State, Query>(
  feature: EntityFeature<T, State, Query>,
  options: SearchDataSourceOptions = {},
): EntityDataSource<T> {
  assertInInjectionContext(injectSearchDataSource);
  const { key, pageSize = 25 } = options;
  const collection = injectCollection(feature);
  const result = collection.searchResult(key);
  const ready = injectReady(options);
  const queryFields = computed(() => fieldsOf(result().query));
  const search = (request: { query?: Query; page?: Page }): void =>
    collection.search({ key, debounce: 0, ...request });

  listen(
    options.paginator,
    (paginator) => paginator.page,
    (event) => search({ page: { index: event.pageIndex, size: event.pageSize } }),
  );
  listen(
    options.sort,
    (sort) => sort.sortChange,
    ({ active, direction: order }) => {
      const fields = untracked(queryFields);
      const sort = order ? active : '';
      if (sort === (fields.sort ?? '') && order === orderOf(fields)) return;
      search({ query: { ...fields, sort, order } as Query });
    },
  );

  effect(() => {
    const paginator = options.paginator?.();
    const { page, total, hasMore, entities } = result();
    if (!paginator || !page || !ready()) return;
    // While the total is not known, one row more than was seen keeps "next page" enabled.
    const seen = page.index * page.size + (hasMore ? page.size + 1 : entities.length);
    showPage(paginator, page, total ?? seen);
  });

  let started = false;
  effect(() => {
    if (!ready()) return;
    const control = options.sort?.();
    const paginator = options.paginator?.();
    const { status, page } = result();
    const fields = queryFields();
    untracked(() => {
      const isFirst = !started && (status === 'idle' || !page);
      started = true;
      if (isFirst) {
        const query = withInitialSort(fields, control) as Query | undefined;
        search({ query, page: { index: 0, size: paginator?.pageSize || pageSize } });
      } else if (control) {
        showSort(control, fields);
      }
    });
  });

  const onView = injectLoadMore(result, () => {
    if (!options.paginator) collection.searchMore(key);
  });
  return createDataSource(
    computed(() => result().entities),
    (_, entity) => collection.trackKey(entity),
    onView,
  );
}

/** Calls `loadMore` when the rows in view near the end. Tell the returned function what is in view. */
function injectLoadMore<T, Query>(
  result: Signal<SearchResult<T, Query>>,
  loadMore: () => void,
): (range: ListRange) => void {
  const viewEnd = signal(-Infinity);
  effect(() => {
    const { entities, hasMore, status } = result();
    const isNearEnd = viewEnd() >= entities.length - LOOK_AHEAD;
    if (isNearEnd && hasMore && status === 'loaded') loadMore();
  });
  return ({ end }) => {
    // A table that does not scroll virtually views "everything", which asks for nothing.
    const isVirtual = end < Number.MAX_SAFE_INTEGER;
    untracked(() => viewEnd.set(isVirtual ? end : -Infinity));
  };
}

/** The query with the sort that the template gave the control, or nothing if the query stands. */
function withInitialSort(
  fields: QueryFields,
  control: DataSourceSort | undefined,
): QueryFields | undefined {
  if (!control?.active || !control.direction || fields.sort) return undefined;
  return { ...fields, sort: control.active, order: control.direction };
}

function showSort(control: DataSourceSort, fields: QueryFields): void {
  const active = fields.sort ?? '';
  const direction = orderOf(fields);
  const isShown = control.direction === direction && (!direction || control.active === active);
  if (isShown) return;
  control.active = active;
  control.direction = direction;
  // The event is what makes the headers redraw their arrows.
  control.sortChange.emit({ active, direction });
}

function fieldsOf(query: unknown): QueryFields {
  return typeof query === 'string' ? { q: query } : (query as QueryFields);
}

function orderOf({ sort, order }: QueryFields): SortState['direction'] {
  return sort ? order || 'asc' : '';
}
