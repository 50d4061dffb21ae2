import { Update } from '@ngrx/entity';
import { createActionGroup, emptyProps, props } from '@ngrx/store';
import type { ConnectionStatus, EntityError } from 'ngrx-live';
import { Offer } from '../../../src/app/offers/offer';

/** The pushes of one animation frame. They apply in this order. */
export interface Batch {
  readonly removedIds: string[];
  readonly entities: Offer[];
  readonly updates: Update<Offer>[];
}

export const offersActions = createActionGroup({
  source: 'Offers',
  events: {
    load: emptyProps(),
    loadSucceeded: props<{ entities: Offer[] }>(),
    loadFailed: props<{ error: EntityError }>(),
    connectionChanged: props<{ connection: ConnectionStatus }>(),
    pushed: props<Batch>(),
  },
});
