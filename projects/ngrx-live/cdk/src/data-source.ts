import { DataSource, ListRange } from '@angular/cdk/collections';
import {
  ChangeDetectorRef,
  computed,
  effect,
  inject,
  Signal,
  signal,
  TrackByFunction,
  untracked,
} from '@angular/core';
import { toObservable } from '@angular/core/rxjs-interop';
import type { Page } from 'ngrx-live';
import {
  defer,
  distinctUntilChanged,
  ignoreElements,
  map,
  merge,
  Observable,
  startWith,
  tap,
} from 'rxjs';

interface Control {
  readonly initialized: Observable<void>;
}

/** What is needed of a `MatPaginator`. Naming no more keeps Material out of the peers. */
export interface DataSourcePaginator extends Control {
  pageIndex: number;
  pageSize: number;
  length: number;
  readonly page: Observable<{ pageIndex: number; pageSize: number }>;
}

export interface SortState {
  active: string;
  direction: 'asc' | 'desc' | '';
}

/** What is needed of a `MatSort`. */
export interface DataSourceSort extends SortState, Control {
  readonly sortChange: Observable<Pick<DataSourceSort, 'active' | 'direction'>> & {
    emit(sort: Pick<DataSourceSort, 'active' | 'direction'>): void;
  };
}

/** The controls of a table, as `viewChild` gives them. */
export interface DataSourceOptions {
  /** A `MatPaginator`. The data source sets its `length`, `pageIndex` and `pageSize`. */
  readonly paginator?: () => DataSourcePaginator | undefined;
  /** A `MatSort`. */
  readonly sort?: () => DataSourceSort | undefined;
}

/** A `DataSource` for `mat-table`, `cdk-table` and `cdkVirtualFor`. */
export interface EntityDataSource<T> extends DataSource<T> {
  /** For `[trackBy]`, so that a row that changes keeps its element. */
  readonly trackBy: TrackByFunction<T>;
}

/** Follows the events of a control that may come and go. */
export function listen<C, E>(
  control: (() => C | undefined) | undefined,
  eventsOf: (control: C) => Observable<E>,
  react: (event: E) => void,
): void {
  effect((onCleanup) => {
    const current = control?.();
    const subscription = current && untracked(() => eventsOf(current).subscribe(react));
    onCleanup(() => subscription?.unsubscribe());
  });
}

/** `viewChild` gives a control before its inputs are set. This tells when none is in that state. */
export function injectReady({ paginator, sort }: DataSourceOptions): Signal<boolean> {
  const flags = [paginator, sort].map((control) => {
    const initialized = signal<Control | undefined>(undefined);
    listen<Control, Control>(
      control,
      (each) => each.initialized.pipe(map(() => each)),
      initialized.set,
    );
    return () => !control?.() || control() === initialized();
  });
  return computed(() => flags.every((isReady) => isReady()));
}

export function showPage(paginator: DataSourcePaginator, page: Page, length: number): void {
  paginator.length = length;
  paginator.pageIndex = page.index;
  if (paginator.pageSize !== page.size) paginator.pageSize = page.size;
}

export function createDataSource<T>(
  rows: Signal<readonly T[]>,
  trackBy: TrackByFunction<T>,
  onView?: (range: ListRange) => void,
): EntityDataSource<T> {
  // A table does not ask for change detection when one of its rows is replaced.
  const view = inject(ChangeDetectorRef, { optional: true });
  const changes$ = toObservable(rows).pipe(tap(() => view?.markForCheck()));
  // The rows as they are now come at once, so that the first render has them.
  const rows$ = defer(() => changes$.pipe(startWith(untracked(rows)), distinctUntilChanged()));
  return {
    trackBy,
    connect: ({ viewChange }) => merge(rows$, viewChange.pipe(tap(onView), ignoreElements())),
    disconnect: () => undefined,
  };
}
