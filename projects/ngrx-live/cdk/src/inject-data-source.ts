import {
  assertInInjectionContext,
  computed,
  effect,
  inject,
  signal,
  untracked,
} from '@angular/core';
import { Store } from '@ngrx/store';
import { createView, EntityFeature, EntityView, Page, ViewOptions } from 'ngrx-live';
import {
  createDataSource,
  DataSourceOptions,
  EntityDataSource,
  injectReady,
  listen,
  showPage,
  SortState,
} from './data-source';

/** The options of `injectDataSource`. */
export interface LocalDataSourceOptions<T> extends DataSourceOptions {
  /** The value that a column sorts by. Default: the entity's field of that name. */
  readonly sortValue?: (entity: T, column: string) => unknown;
}

const collator = /* @__PURE__ */ new Intl.Collator(undefined, { numeric: true });

function compare(a: unknown, b: unknown): number {
  if (a == null || b == null) return +(a != null) - +(b != null);
  return typeof a === 'string' || typeof b === 'string'
    ? collator.compare(`${a}`, `${b}`)
    : +a - +b;
}

/**
 * A `DataSource` over a feature or a view. It sorts and pages in the client.
 *
 * @example
 * readonly paginator = viewChild(MatPaginator);
 * readonly sort = viewChild(MatSort);
 * readonly rows = injectDataSource(offers, { paginator: this.paginator, sort: this.sort });
 */
export function injectDataSource<T, Root = object>(
  source: EntityView<T, Root> & Partial<Pick<EntityFeature<T>, 'selectTrackKey'>>,
  options: LocalDataSourceOptions<NoInfer<T>> = {},
): EntityDataSource<T> {
  assertInInjectionContext(injectDataSource);
  const store = inject<Store<Root>>(Store);
  const { sortValue = (entity, column) => entity[column as keyof T] } = options;

  const ready = injectReady(options);
  // What the user chose, or else what the template gave the control.
  const chosenSort = signal<SortState | undefined>(undefined);
  const chosenPage = signal<{ pageIndex: number; pageSize: number } | undefined>(undefined);
  listen(options.paginator, (paginator) => paginator.page, chosenPage.set);
  listen(
    options.sort,
    (sort) => sort.sortChange,
    (sort) => {
      chosenSort.set(sort);
      chosenPage.update((page) => page && { ...page, pageIndex: 0 });
    },
  );

  const sortComparer = computed((): ViewOptions<T>['sortComparer'] => {
    const { active, direction } = chosenSort() ?? (ready() ? options.sort?.() : undefined) ?? {};
    if (!active || !direction) return undefined;
    const sign = direction === 'asc' ? 1 : -1;
    return (a, b) => sign * compare(sortValue(a, active), sortValue(b, active));
  });
  const wanted = computed((): Page | undefined => {
    const paginator = options.paginator?.();
    if (!paginator || !ready()) return undefined;
    const { pageIndex, pageSize } = chosenPage() ?? paginator;
    return { index: pageIndex, size: pageSize || 50 };
  });
  // A change then costs the rows up to the page. A new limit costs them all, so it grows in steps.
  const limit = computed(() => {
    const page = wanted();
    return page && Math.max(512, 2 ** Math.ceil(Math.log2((page.index + 1) * page.size)));
  });
  const feature = source as unknown as Partial<EntityFeature<T>>;
  const selectData = (feature.selectState ?? source.selectAll) as (root: Root) => readonly T[];
  const view = createView(selectData, () => ({ sortComparer: sortComparer(), limit: limit() }));
  const all = store.selectSignal(view.selectAll);
  const total = store.selectSignal(view.selectTotal);

  const page = computed((): Page | undefined => {
    const { index = 0, size } = wanted() ?? {};
    return size
      ? { index: Math.max(0, Math.min(index, Math.ceil(total() / size) - 1)), size }
      : undefined;
  });
  effect(() => {
    const [paginator, shown] = [options.paginator?.(), page()];
    if (!paginator || !shown) return;
    showPage(paginator, shown, total());
    // A page that has gone stays gone when rows return.
    chosenPage.update((chosen) =>
      chosen && chosen.pageIndex > shown.index ? { ...chosen, pageIndex: shown.index } : chosen,
    );
  });

  const rows = computed(
    () => {
      if (!ready()) return [];
      const shown = page();
      return shown ? all().slice(shown.index * shown.size, (shown.index + 1) * shown.size) : all();
    },
    { equal: (a, b) => a === b || (a.length === b.length && a.every((row, i) => row === b[i])) },
  );
  const keyOf = source.selectTrackKey && (store as Store).selectSignal(source.selectTrackKey);
  return createDataSource(rows, (index, entity) => (keyOf ? untracked(keyOf)(entity) : index));
}
