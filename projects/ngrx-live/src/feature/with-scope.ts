import type { Signal } from '@angular/core';
import type { Observable } from 'rxjs';
import { Scope } from '../state/owner';
import { Source } from './owner-plugin';
import { EntityPlugin } from './plugin';
import { scopePlugin } from './scope-plugin';

/**
 * Says which part of the server the collection is. Its values fill `:name` in REST and feed URLs.
 * When it changes, the collection empties and loads again. Writes go on under their own scope.
 *
 * @param source Gives a signal or an observable of the scope, or of `null` for none yet. It may
 * call `inject()`. A value that is `null` or `undefined` means no scope too.
 *
 * @example
 * withScope(() => inject(Workspace).scope); // { projectId: 7 }
 * withRest('/api/projects/:projectId/tasks');
 */
export function withScope<
  T,
  // Unlike `Scope`, an interface fits this.
  Values extends object & { readonly [Name in keyof Values]: string | number | null | undefined } =
    Scope,
>(
  source: () => Signal<Values | null | undefined> | Observable<Values | null | undefined>,
): EntityPlugin<T> {
  return scopePlugin(() => ({ source: source() as Source<Scope> }));
}
