import { inject, untracked } from '@angular/core';
import { ActivatedRouteSnapshot, ResolveEnd, Router, RouterStateSnapshot } from '@angular/router';
import { ofType } from '@ngrx/effects';
import {
  ROUTER_CANCEL,
  ROUTER_ERROR,
  ROUTER_NAVIGATED,
  ROUTER_NAVIGATION,
  ROUTER_REQUEST,
} from '@ngrx/router-store';
import { Action, Store } from '@ngrx/store';
import { EntityPlugin } from 'ngrx-live';
import { injectLink } from 'ngrx-live/internal';
import {
  asapScheduler,
  auditTime,
  defer,
  EMPTY,
  filter,
  ignoreElements,
  map,
  merge,
  mergeMap,
  of,
  startWith,
  switchMap,
  tap,
} from 'rxjs';
import { correctUrl } from './correct-url';
import { findRoutes, segmentOf } from './find-routes';
import { NEVER_STALE } from './max-age';
import { injectRouterActions } from './router-actions';

/** The options of `withRouteSelection`. */
export interface RouteSelectionOptions {
  /** Reads the parameter only at or below this path, such as `'customers/:id'`. */
  readonly route?: string;
  /** Loads the entity again if it was loaded longer ago than this, in ms. Default: only if absent. */
  readonly maxAge?: number;
}

/**
 * Makes the selection follow a route parameter, and loads the selected entity if it is absent.
 * The selection changes once guards and resolvers have passed, before the component is created.
 *
 * @example
 * withRouteSelection('id', { route: 'customers/:id' });
 */
export function withRouteSelection<T>(
  param: string,
  { route, maxAge = NEVER_STALE }: RouteSelectionOptions = {},
): EntityPlugin<T> {
  function routeIn({ root }: RouterStateSnapshot): ActivatedRouteSnapshot | undefined {
    const routes = findRoutes(root, route).filter(({ params }) => params[param] != null);
    // Under `route` its own parameter counts, not a child's. Without it, the deepest one does.
    return route ? routes.at(0) : routes.at(-1);
  }

  return {
    name: `route selection ${param} ${route ?? ''}`.trim(),
    connect(feature) {
      const { name, actions, selectSelectedId, selectStatusById } = feature;
      const link = injectLink(feature);
      const actions$ = injectRouterActions(name, 'withRouteSelection');
      const router = inject(Router);
      const state = inject(Store).selectSignal((root) => root);
      /** The ids that were asked for during this navigation. */
      const requested = new Set<string>();
      let previous: string | null | undefined;

      function follow(snapshot: RouterStateSnapshot): Action[] {
        const inUrl: string | null = routeIn(snapshot)?.params[param] ?? null;
        const id = inUrl && `${link.currentId(inUrl)}`;
        const selected = selectSelectedId(untracked(state));
        // A row that has got its real id, or another, is still the same one.
        const changed = id !== (previous && `${link.currentId(previous)}`);
        previous = id;
        // On routes without the parameter, what the app selects by itself stays.
        if (id === null) return changed && selected !== null ? [actions.select({ id })] : [];
        if (!changed && `${selected}` === id) return [];
        // An id that a resolver has just found missing is not asked for twice.
        const isSettled = requested.has(id) && selectStatusById(id)(untracked(state)) !== 'idle';
        return [actions.select({ id }), ...(isSettled ? [] : [actions.loadOne({ id, maxAge })])];
      }

      const current = (): RouterStateSnapshot => router.routerState.snapshot;
      const noteRequests$ = actions$.pipe(
        ofType(actions.loadOne),
        tap(({ id }) => requested.add(`${id}`)),
        ignoreElements(),
      );
      const resolved$ = router.events.pipe(
        filter((event) => event instanceof ResolveEnd),
        map((event) => event.state),
      );
      const navigations$ = actions$.pipe(
        ofType(ROUTER_REQUEST, ROUTER_NAVIGATION, ROUTER_NAVIGATED, ROUTER_CANCEL, ROUTER_ERROR),
        // With `PostActivation`, the navigation's own action comes only after the component.
        map(({ type }) => type === ROUTER_REQUEST || type === ROUTER_NAVIGATION),
        startWith(...(untracked(router.currentNavigation) ? [true] : [])),
        switchMap((isUnderWay) => {
          requested.clear();
          return isUnderWay ? merge(noteRequests$, resolved$) : of(current());
        }),
      );
      // A feature that registers during a navigation hears how that ends.
      const atRest$ = defer(() =>
        router.navigated && !untracked(router.currentNavigation) ? of(current()) : EMPTY,
      );
      // A new user or scope starts with no selection.
      const ownerChanges$ = link.ownerChanges$.pipe(
        auditTime(0, asapScheduler),
        mergeMap(() => atRest$),
      );
      const selections$ = merge(navigations$, ownerChanges$, atRest$).pipe(mergeMap(follow));
      return merge(
        selections$,
        correctUrl(feature, () => segmentOf(routeIn(current()), param)),
      );
    },
  };
}
