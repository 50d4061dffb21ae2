import type { Action } from '@ngrx/store';
import type { Observable } from 'rxjs';
import { EntityFeature } from './create-entity-feature';

/**
 * The extension point: what each `withX` returns. `Query` only carries the type of the feature's
 * query to the options of `withX`.
 *
 * @example
 * const withPolling = <T>(ms: number): EntityPlugin<T> => ({
 *   name: 'polling',
 *   connect: (feature) => interval(ms).pipe(map(() => feature.actions.resync())),
 * });
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export interface EntityPlugin<T, Query = unknown> {
  /** A feature runs one plugin of each name, however often it is registered. */
  readonly name: string;
  /**
   * Called in an injection context once the feature's state is in the store. Like an effect, the
   * actions that it emits are dispatched. It is unsubscribed when its injector is destroyed.
   */
  connect(feature: EntityFeature<T>): Observable<Action>;
}
