import { createEntityAdapter, EntityState } from '@ngrx/entity';
import { createFeature, createReducer, on } from '@ngrx/store';
import type { ConnectionStatus, EntityError, LoadStatus } from 'ngrx-live';
import { Offer } from '../../../src/app/offers/offer';
import { offersActions } from './offers.actions';

interface OffersState extends EntityState<Offer> {
  readonly loadStatus: LoadStatus;
  readonly loadError: EntityError | null;
  readonly connection: ConnectionStatus;
}

const adapter = createEntityAdapter<Offer>({ selectId: (offer) => offer.instrument });

export const offers = createFeature({
  name: 'offers',
  reducer: createReducer<OffersState>(
    adapter.getInitialState({ loadStatus: 'idle', loadError: null, connection: 'connecting' }),
    on(offersActions.load, (state) => ({ ...state, loadStatus: 'loading', loadError: null })),
    on(offersActions.loadSucceeded, (state, { entities }) =>
      adapter.setAll(entities, { ...state, loadStatus: 'loaded' }),
    ),
    on(offersActions.loadFailed, (state, { error }) => ({
      ...state,
      loadStatus: 'failed',
      loadError: error,
    })),
    on(offersActions.connectionChanged, (state, { connection }) => ({ ...state, connection })),
    on(offersActions.pushed, (state, { removedIds, entities, updates }) => {
      // The adapter copies the collection even for an empty list.
      if (removedIds.length) state = adapter.removeMany(removedIds, state);
      if (entities.length) state = adapter.setMany(entities, state);
      return updates.length ? adapter.updateMany(updates, state) : state;
    }),
  ),
});
