import { filter, map, Observable } from 'rxjs';
import { keepsRequests } from '../runtime/bindings';
import { currentId } from '../state/moved-rows';
import { EntityId } from '../table/table';
import { EntityFeature } from './create-entity-feature';
import { injectRuntime } from './feature-runtime';

/** What the library's other entry points need of a running feature. It is no public API. */
export interface FeatureLink {
  /** Emits when the collection has begun anew for a user or a scope that it can load for. */
  readonly ownerChanges$: Observable<void>;
  /** Emits when any feature's temporary id has become real, or is never going to. */
  readonly settledIds$: Observable<void>;
  /** Puts real ids in place of the temporary ones that have got them. */
  withRealIds<Id extends EntityId>(text: Id): Id | EntityId;
  /** Emits when a row of the feature may have got another id. */
  readonly moves$: Observable<unknown>;
  /** The id that the row with this one has now. */
  currentId(id: EntityId): EntityId;
  /** Whether a text mentions the temporary id of an entity that was not saved. */
  mentionsLostId(text: string): boolean;
}

/** For the library's other entry points. */
export function injectLink<T>(feature: EntityFeature<T>): FeatureLink {
  const runtime = injectRuntime(feature);
  const { bindings, temporaryIds, holders } = runtime;
  return {
    ownerChanges$: bindings.entered.pipe(
      filter(({ isBareReset }) => !isBareReset),
      filter((change) => !change.to.obstacle && (!keepsRequests(change) || !!change.from.obstacle)),
      map(() => undefined),
    ),
    settledIds$: temporaryIds.settled,
    withRealIds: (text) => temporaryIds.revise(text),
    moves$: holders.changes,
    currentId: (id) => currentId(runtime.state, temporaryIds.revise(id)),
    mentionsLostId: (text) => temporaryIds.mentionsLost(text),
  };
}
