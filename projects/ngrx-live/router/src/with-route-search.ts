import { inject, untracked } from '@angular/core';
import { Router } from '@angular/router';
import { ofType } from '@ngrx/effects';
import { ROUTER_NAVIGATED } from '@ngrx/router-store';
import { Action, Store } from '@ngrx/store';
import { EntityPlugin } from 'ngrx-live';
import { injectLink } from 'ngrx-live/internal';
import { asapScheduler, auditTime, defer, EMPTY, ignoreElements, merge, mergeMap, tap } from 'rxjs';
import { correctUrl } from './correct-url';
import { injectRouterActions } from './router-actions';
import { SearchParamsCodec } from './search-params';
import { SearchUrl } from './search-url';

/** The options of `withRouteSearch`. */
export interface RouteSearchOptions {
  /** The result set. Default: `'default'`. */
  readonly key?: string;
  /** The size of a page when the URL names none. Default: 25. */
  readonly pageSize?: number;
  /** The largest size that a URL can ask for. Default: 100. */
  readonly maxPageSize?: number;
}

/** The searches that a URL started. What they change in that URL is a correction. */
const fromUrl = new WeakSet<Action>();

/**
 * Keeps a result set's query and page in the URL's query parameters, both ways, while `route` is
 * open. The parameters are `q` or the fields of `search.defaultQuery`, `sort`, `order`, `page` and
 * `size`.
 *
 * @example
 * withRouteSearch('questions', { pageSize: 50 });
 */
export function withRouteSearch<T>(
  route: string,
  { key = 'default', pageSize = 25, maxPageSize = 100 }: RouteSearchOptions = {},
): EntityPlugin<T> {
  return {
    name: `route search ${key}`,
    connect(feature) {
      const { name, actions, apiActions, selectSearch } = feature;
      const actions$ = injectRouterActions(name, 'withRouteSearch');
      const router = inject(Router);
      const select = selectSearch(key);
      const codec = new SearchParamsCodec(
        select({}).query,
        pageSize,
        Math.max(pageSize, maxPageSize),
      );
      const url = new SearchUrl(router, route, codec, inject(Store).selectSignal(select));

      function searchFromUrl(): Action[] {
        const search = url.read();
        if (!search) return [];
        const action = actions.search({ key, ...search, debounce: 0 });
        fromUrl.add(action);
        return [action];
      }

      const urlWrites$ = actions$.pipe(
        ofType(actions.search, apiActions.searchSucceeded),
        tap((action) => {
          const isSearch = action.type === actions.search.type;
          if (isSearch && (action.key ?? 'default') === key) url.appSearched = !fromUrl.has(action);
        }),
        // By then the search has been reduced, and the navigation that caused it has ended.
        auditTime(0, asapScheduler),
        tap(() => url.write()),
        ignoreElements(),
      );
      // A feature that registers during a navigation hears how that ends.
      const atRest$ = defer(() => (untracked(router.currentNavigation) ? EMPTY : searchFromUrl()));
      // A new user starts with no result set, and a new scope at its first page.
      const ownerChanges$ = injectLink(feature).ownerChanges$.pipe(
        auditTime(0, asapScheduler),
        mergeMap(() => atRest$),
      );
      return merge(
        urlWrites$,
        actions$.pipe(ofType(ROUTER_NAVIGATED), mergeMap(searchFromUrl)),
        ownerChanges$,
        atRest$,
        correctUrl(feature),
      );
    },
  };
}
