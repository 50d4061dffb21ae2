import { inject, untracked } from '@angular/core';
import { ResolveEnd, Router, RouterStateSnapshot } from '@angular/router';
import { ofType } from '@ngrx/effects';
import {
  ROUTER_CANCEL,
  ROUTER_ERROR,
  ROUTER_NAVIGATED,
  ROUTER_NAVIGATION,
} from '@ngrx/router-store';
import { Action, Store } from '@ngrx/store';
import type { EntityPlugin } from 'ngrx-live';
import { defer, EMPTY, filter, map, merge, mergeMap, of, switchMap } from 'rxjs';
import { findRoutes } from './find-routes';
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
  { route, maxAge = Number.MAX_SAFE_INTEGER }: RouteSelectionOptions = {},
): EntityPlugin<T> {
  function idIn({ root }: RouterStateSnapshot): string | null {
    const ids = findRoutes(root, route).flatMap(({ params }) => params[param] ?? []);
    return ids.at(route ? 0 : -1) ?? null;
  }

  return {
    name: `route selection ${param} ${route ?? ''}`.trim(),
    connect({ name, actions, selectSelectedId, selectStatusById }) {
      const actions$ = injectRouterActions(name, 'withRouteSelection');
      const router = inject(Router);
      const state = inject(Store).selectSignal((root) => root);
      let previous: string | null | undefined;

      function follow(snapshot: RouterStateSnapshot): Action[] {
        const id = idIn(snapshot);
        const selected = selectSelectedId(untracked(state));
        const changed = id !== previous;
        previous = id;
        // On routes without the parameter, what the app selects by itself stays.
        if (id === null) return changed && selected !== null ? [actions.select({ id })] : [];
        if (!changed && `${selected}` === id) return [];
        // An id that a resolver has just found missing is not asked for twice.
        const isSettled = resolved.has(id) && selectStatusById(id)(untracked(state)) !== 'idle';
        return [actions.select({ id }), ...(isSettled ? [] : [actions.loadOne({ id, maxAge })])];
      }

      /** The ids that were asked for during this navigation. */
      const resolved = new Set<string>();
      const current = (): RouterStateSnapshot => router.routerState.snapshot;
      return merge(
        actions$.pipe(
          ofType(ROUTER_NAVIGATION, ROUTER_NAVIGATED, ROUTER_CANCEL, ROUTER_ERROR),
          switchMap(({ type }) => {
            resolved.clear();
            if (type !== ROUTER_NAVIGATION) return of(current());
            return merge(
              actions$.pipe(
                ofType(actions.loadOne),
                mergeMap(({ id }) => (resolved.add(`${id}`), EMPTY)),
              ),
              router.events.pipe(
                filter((event) => event instanceof ResolveEnd),
                map((event) => event.state),
              ),
            );
          }),
        ),
        // A feature that registers during a navigation hears how that ends.
        defer(() =>
          router.navigated && !untracked(router.currentNavigation) ? of(current()) : EMPTY,
        ),
      ).pipe(mergeMap(follow));
    },
  };
}
