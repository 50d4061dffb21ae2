import { assertInInjectionContext, inject } from '@angular/core';
import { Scope } from '../state/owner';
import { OWNER } from './binding';

/**
 * The scope that a back end or a feed is made for. With `withScope`, each scope has its own.
 *
 * @example
 * withBackend(() => {
 *   const api = inject(TasksApi);
 *   const { projectId } = injectScope();
 *   return { list: () => api.tasksOf(projectId) };
 * });
 */
export function injectScope(): Scope {
  assertInInjectionContext(injectScope);
  const scope = inject(OWNER, { optional: true })?.scope;
  if (scope) return scope;
  throw new Error(
    'ngrx-live: injectScope() is for the back end or the feed of a feature with withScope() or withRouteScope().',
  );
}
