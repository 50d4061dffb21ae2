import { inject, untracked } from '@angular/core';
import { ParamMap, Router } from '@angular/router';
import { ofType } from '@ngrx/effects';
import { ROUTER_NAVIGATED } from '@ngrx/router-store';
import { Action, Store } from '@ngrx/store';
import type { EntityPlugin } from 'ngrx-live';
import { asapScheduler, auditTime, defer, EMPTY, ignoreElements, merge, mergeMap, tap } from 'rxjs';
import { findRoutes } from './find-routes';
import { injectRouterActions } from './router-actions';
import { changedParams, SearchParamsCodec } from './search-params';

/** The options of `withRouteSearch`. */
export interface RouteSearchOptions {
  /** The result set. Default: `'default'`. */
  readonly key?: string;
  /** The size of a page when the URL names none. Default: 25. */
  readonly pageSize?: number;
  /** The largest size that a URL can ask for. Default: 100. */
  readonly maxPageSize?: number;
}

const PAGING = ['page', 'size'];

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
    connect({ name, actions, apiActions, selectSearch }) {
      const actions$ = injectRouterActions(name, 'withRouteSearch');
      const router = inject(Router);
      const select = selectSearch(key);
      const codec = new SearchParamsCodec(
        select({}).query,
        pageSize,
        Math.max(pageSize, maxPageSize),
      );
      const result = inject(Store).selectSignal(select);

      /** Marks the navigations that this plugin starts. */
      const own = { typing: '' };
      /** The field whose edits the current history entry collects. */
      let typing = '';
      let wasOpen = false;

      function openParams(): ParamMap | undefined {
        const { root } = router.routerState.snapshot;
        return router.navigated && findRoutes(root, route).length ? root.queryParamMap : undefined;
      }

      function readUrl(): Action[] {
        const isOwn = untracked(router.currentNavigation)?.extras.info === own;
        const params = openParams();
        const entered = !wasOpen;
        wasOpen = !!params;
        typing = isOwn ? own.typing : '';
        if (!params || isOwn) return [];
        const { query, page } = codec.decode(params);
        const shown = untracked(result);
        const changed = changedParams(
          codec.encode(query, page),
          codec.encode(shown.query, shown.page),
        );
        return entered || changed.length ? [actions.search({ key, query, page, debounce: 0 })] : [];
      }

      function writeUrl(): void {
        const params = openParams();
        const navigation = untracked(router.currentNavigation);
        const { query, page, status } = untracked(result);
        // A reply that arrives while the user leaves must not bring them back.
        if (!params || status === 'idle' || (navigation && navigation.extras.info !== own)) return;
        const wanted = codec.encode(query, page);
        if (!navigation && !changedParams(wanted, codec.read(params)).length) return;

        const meant = codec.decode(params);
        const changed = changedParams(wanted, codec.encode(meant.query, meant.page));
        const fields = changed.filter((field) => !PAGING.includes(field));
        const field = fields.length === 1 && !/^(sort|order)$/.test(fields[0]) ? fields[0] : '';
        own.typing = field;
        const url = router.parseUrl(router.url);
        const merged = Object.entries({ ...url.queryParams, ...wanted });
        url.queryParams = Object.fromEntries(merged.filter(([, value]) => value !== null));
        // Corrections and further keystrokes replace the history entry. All else adds one.
        const replaceUrl = !asked || !changed.length || (!!field && field === typing);
        asked = false;
        void router.navigateByUrl(url, { replaceUrl, info: own });
      }

      /** Whether the app searched since the URL was last written. */
      let asked = false;
      return merge(
        actions$.pipe(
          ofType(actions.search, apiActions.searchSucceeded),
          tap((action) => {
            const isSearch = action.type === actions.search.type;
            if (isSearch && (action.key ?? 'default') === key) asked = !fromUrl.has(action);
          }),
          // By then the search has been reduced, and the navigation that caused it has ended.
          auditTime(0, asapScheduler),
          tap(writeUrl),
          ignoreElements(),
        ),
        merge(
          actions$.pipe(ofType(ROUTER_NAVIGATED), mergeMap(readUrl)),
          defer(() => (untracked(router.currentNavigation) ? EMPTY : readUrl())),
        ).pipe(tap((action) => fromUrl.add(action))),
      );
    },
  };
}

/** The searches that a URL started. What they change in that URL is a correction. */
const fromUrl = new WeakSet<Action>();
