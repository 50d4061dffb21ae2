import { assertInInjectionContext, computed, effect, signal, untracked } from '@angular/core';
import { EntityFeature, injectCollection } from 'ngrx-live';
import {
  createDataSource,
  DataSourceOptions,
  EntityDataSource,
  injectReady,
  listen,
  showPage,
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

function fieldsOf(query: unknown): { q?: unknown; sort?: string; order?: SortState['direction'] } {
  return typeof query === 'string' ? { q: query } : (query as object);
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
  const sorted = computed(() => fieldsOf(result().query));
  const search = (request: { query?: Query; page?: { index: number; size: number } }): void =>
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
      const fields = untracked(sorted);
      const sort = order && active;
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
    const fields = sorted();
    untracked(() => {
      const isFirst = !started && (status === 'idle' || !page);
      started = true;
      if (isFirst) {
        const { active: sort, direction: order } = control ?? {};
        const query =
          sort && order && !fields.sort ? ({ ...fields, sort, order } as Query) : undefined;
        return search({ query, page: { index: 0, size: paginator?.pageSize || pageSize } });
      }
      const wanted: SortState = { active: fields.sort ?? '', direction: orderOf(fields) };
      const isShown =
        control?.direction === wanted.direction &&
        (!wanted.direction || control.active === wanted.active);
      // The event is what makes the headers redraw their arrows.
      if (control && !isShown) Object.assign(control, wanted).sortChange.emit(wanted);
    });
  });

  const viewEnd = signal(-Infinity);
  effect(() => {
    const { entities, hasMore, status } = result();
    const isNearEnd = viewEnd() >= entities.length - LOOK_AHEAD;
    if (isNearEnd && hasMore && status === 'loaded' && !options.paginator)
      collection.searchMore(key);
  });

  return createDataSource(
    computed(() => result().entities),
    (_, entity) => collection.trackKey(entity),
    // A table that does not scroll virtually views "everything", which asks for nothing.
    ({ end }) => untracked(() => viewEnd.set(end < Number.MAX_SAFE_INTEGER ? end : -Infinity)),
  );
}

function orderOf({ sort, order }: ReturnType<typeof fieldsOf>): SortState['direction'] {
  return sort ? order || 'asc' : '';
}
