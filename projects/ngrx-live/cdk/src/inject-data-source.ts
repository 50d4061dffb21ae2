import {
  assertInInjectionContext,
  computed,
  effect,
  inject,
  signal,
  untracked,
} from '@angular/core';
import { Store } from '@ngrx/store';
import { EntityFeature, EntityView, Page, ViewOptions } from 'ngrx-live';
import { reorderView } from 'ngrx-live/internal';
import {
  DataSourceOptions,
  EntityDataSource,
  injectReady,
  listen,
  showPage,
  SortState,
} from './data-source';
import { createWindowedDataSource, LazyList } from './windowed-data-source';

/** The options of `injectDataSource`. */
export interface LocalDataSourceOptions<T> extends DataSourceOptions {
  /** The value that a column sorts by. Default: the entity's field of that name. */
  readonly sortValue?: (entity: T, column: string) => unknown;
}

interface PageState {
  readonly pageIndex: number;
  readonly pageSize: number;
}

/** As in `MatPaginator`. */
const DEFAULT_PAGE_SIZE = 50;
const NO_ROWS: LazyList<never> = { length: 0, slice: () => [] };

const collator = /* @__PURE__ */ new Intl.Collator(undefined, { numeric: true });

/**
 * A `DataSource` over a feature or a view. It sorts and pages in the client, and reads only the
 * rows of the page, or those that a virtual scroller renders.
 *
 * @example
 * readonly paginator = viewChild(MatPaginator);
 * readonly sort = viewChild(MatSort);
 * readonly rows = injectDataSource(offers, { paginator: this.paginator, sort: this.sort });
 */
export function injectDataSource<T, Root = object>(
  source: Pick<EntityView<T, Root>, 'selectAll' | 'selectTotal'> &
    Partial<Pick<EntityFeature<T>, 'selectTrackKey'>>,
  options: LocalDataSourceOptions<NoInfer<T>> = {},
): EntityDataSource<T> {
  assertInInjectionContext(injectDataSource);
  const store = inject<Store<Root>>(Store);

  const ready = injectReady(options);
  // What the user chose, or else what the template gave the control.
  const chosenSort = signal<SortState | undefined>(undefined);
  const chosenPage = signal<PageState | undefined>(undefined);
  listen(options.paginator, (paginator) => paginator.page, chosenPage.set);
  listen(
    options.sort,
    (sort) => sort.sortChange,
    (sort) => {
      chosenSort.set(sort);
      chosenPage.update((page) => page && { ...page, pageIndex: 0 });
    },
  );

  const sortComparer = computed(() => {
    const sort = chosenSort() ?? (ready() ? options.sort?.() : undefined);
    return sort && comparerFor(sort, options);
  });
  const wanted = computed((): Page | undefined => {
    const paginator = options.paginator?.();
    if (!paginator || !ready()) return undefined;
    const { pageIndex, pageSize } = chosenPage() ?? paginator;
    return { index: pageIndex, size: pageSize || DEFAULT_PAGE_SIZE };
  });
  const feature = source as unknown as Partial<EntityFeature<T>>;
  const selectData = (feature.selectState ?? source.selectAll) as (root: Root) => readonly T[];
  const view = reorderView(selectData, sortComparer);
  const all = store.selectSignal((root): LazyList<T> => ({
    length: view.selectTotal(root),
    slice: (start, end) => view.selectSlice(start, end)(root),
  }));
  const total = computed(() => all().length);

  const page = computed(() => {
    const asked = wanted();
    return asked && nearestPage(asked, total());
  });
  effect(() => {
    const paginator = options.paginator?.();
    const shown = page();
    if (!paginator || !shown) return;
    showPage(paginator, shown, total());
    // A page that has gone stays gone when rows return.
    chosenPage.update((chosen) =>
      chosen && chosen.pageIndex > shown.index ? { ...chosen, pageIndex: shown.index } : chosen,
    );
  });

  const rows = computed(() => {
    if (!ready()) return NO_ROWS;
    const shown = page();
    return shown ? pageOf(all(), shown) : all();
  });
  const keyOf = source.selectTrackKey && (store as Store).selectSignal(source.selectTrackKey);
  return createWindowedDataSource(rows, (index, entity) =>
    keyOf ? untracked(keyOf)(entity) : index,
  );
}

function comparerFor<T>(
  { active, direction }: SortState,
  { sortValue = (entity, column) => entity[column as keyof T] }: LocalDataSourceOptions<T>,
): ViewOptions<T>['sortComparer'] {
  if (!active || !direction) return undefined;
  const sign = direction === 'asc' ? 1 : -1;
  return (a, b) => sign * compareValues(sortValue(a, active), sortValue(b, active));
}

/** A decimal often comes as text, such as `'-3.00'`. */
function numberIn(value: unknown): number {
  return typeof value === 'string' && !value.trim() ? NaN : Number(value);
}

/** Absent values come first, then numbers, then other text. */
function compareValues(a: unknown, b: unknown): number {
  if (a == null) return b == null ? 0 : -1;
  if (b == null) return 1;
  const x = numberIn(a);
  const y = numberIn(b);
  if (Number.isNaN(x) !== Number.isNaN(y)) return Number.isNaN(x) ? 1 : -1;
  // Long digit strings that round to one number still have an order as text.
  const isText = typeof a === 'string' || typeof b === 'string';
  return x - y || (isText ? collator.compare(`${a}`, `${b}`) : 0);
}

function pageOf<T>(list: LazyList<T>, { index, size }: Page): LazyList<T> {
  const offset = index * size;
  return {
    length: Math.min(size, list.length - offset),
    slice: (start, end) => list.slice(offset + start, offset + end),
  };
}

/** The page itself, or the last one if it is past the end. */
function nearestPage({ index, size }: Page, total: number): Page {
  const lastIndex = Math.ceil(total / size) - 1;
  return { index: Math.max(0, Math.min(index, lastIndex)), size };
}
