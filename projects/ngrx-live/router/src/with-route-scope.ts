import { inject, untracked } from '@angular/core';
import {
  ActivationStart,
  ChildActivationStart,
  Event,
  GuardsCheckEnd,
  GuardsCheckStart,
  NavigationCancel,
  NavigationCancellationCode,
  NavigationEnd,
  NavigationError,
  NavigationSkipped,
  Router,
  RouterStateSnapshot,
} from '@angular/router';
import { EntityPlugin, Scope } from 'ngrx-live';
import { scopePlugin } from 'ngrx-live/internal';
import { merge, mergeMap, Observable, startWith, Subject } from 'rxjs';
import { correctUrl } from './correct-url';
import { findRoutes } from './find-routes';

/** The scope of a URL. Where routes have a parameter of the same name, the deepest one counts. */
function scopeIn({ root }: RouterStateSnapshot, names: readonly string[]): Scope | null {
  const routes = findRoutes(root);
  const entries = names.map((name) => [
    name,
    routes.flatMap(({ params }) => params[name] ?? []).at(-1),
  ]);
  return entries.every(([, value]) => value !== undefined) ? Object.fromEntries(entries) : null;
}

function endsNavigation(event: Event): boolean {
  // A redirect goes on in another navigation, which may well be to the same scope.
  if (event instanceof NavigationCancel) return event.code !== NavigationCancellationCode.Redirect;
  return [NavigationEnd, NavigationSkipped, NavigationError].some((type) => event instanceof type);
}

/** Says when a navigation's scope takes over. */
class RouteFollower {
  readonly scopes$: Observable<Scope | null>;
  /** Whether a navigation has a target, and the old screen is still there. */
  isBetween = false;

  readonly #router: Router;
  readonly #params: readonly string[];
  readonly #earlyScopes = new Subject<Scope | null>();
  /** The scope of the navigation that is under way. */
  #target: Scope | null = null;
  /** Whether the guards of the old routes have passed. */
  #isEntering = false;

  constructor(router: Router, params: readonly string[]) {
    this.#router = router;
    this.#params = params;
    // A feature that registers during a navigation hears how that ends.
    const isAtRest = router.navigated && !untracked(router.currentNavigation);
    this.scopes$ = merge(
      router.events.pipe(mergeMap((event) => this.#scopesAfter(event))),
      this.#earlyScopes,
    ).pipe(startWith(isAtRest ? this.#shownScope() : null));
  }

  /** A guard or a resolver of the new route that loads means the new route's data. */
  beforeRead(): void {
    if (this.#isEntering) this.#earlyScopes.next(this.#target);
  }

  #scopesAfter(event: Event): (Scope | null)[] {
    if (endsNavigation(event)) {
      this.#isEntering = this.isBetween = false;
      return [this.#shownScope()];
    }
    if (event instanceof GuardsCheckStart) {
      this.#target = scopeIn(event.state, this.#params);
      this.isBetween = true;
      this.#isEntering = false;
    }
    if (event instanceof ChildActivationStart || event instanceof ActivationStart) {
      this.#isEntering = true;
    }
    const hasPassed = event instanceof GuardsCheckEnd && event.shouldActivate;
    return hasPassed ? [this.#target] : [];
  }

  #shownScope(): Scope | null {
    return scopeIn(this.#router.routerState.snapshot, this.#params);
  }
}

/**
 * `withScope` for route parameters. The scope changes once the guards have passed, before the
 * resolvers run. On a route that lacks one of the parameters, there is none.
 *
 * @example
 * withRouteScope('projectId'); // at 'projects/:projectId'
 * withRest('/api/projects/:projectId/tasks');
 */
export function withRouteScope<T>(...params: [string, ...string[]]): EntityPlugin<T> {
  const plugin = scopePlugin<T>(() => {
    const follower = new RouteFollower(inject(Router), params);
    return {
      source: follower.scopes$,
      beforeRead: () => follower.beforeRead(),
      isBetween: () => follower.isBetween,
    };
  });
  return {
    name: plugin.name,
    connect: (feature) => merge(plugin.connect(feature), correctUrl(feature)),
  };
}
