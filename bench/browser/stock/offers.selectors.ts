import { getRouterSelectors } from '@ngrx/router-store';
import { createSelector } from '@ngrx/store';
import { byLargestMove } from '../../../src/app/offers/board-query';
import { Offer } from '../../../src/app/offers/offer';
import { offers } from './offers.reducer';

const MOVERS = 5;

/** One pass that keeps the best so far. It neither sorts the collection nor makes an array of it. */
export const selectMovers = createSelector(
  offers.selectIds,
  offers.selectEntities,
  (ids, entities) => {
    const movers: Offer[] = [];
    for (const id of ids) {
      const offer = entities[id] as Offer;
      if (movers.length === MOVERS && byLargestMove(offer, movers[MOVERS - 1]) >= 0) continue;
      movers.push(offer);
      movers.sort(byLargestMove).splice(MOVERS);
    }
    return movers;
  },
);

export const selectSelectedId = createSelector(
  getRouterSelectors().selectRouteParam('instrument'),
  (id) => id ?? null,
);

export const selectSelected = createSelector(
  offers.selectEntities,
  selectSelectedId,
  (entities, id) => (id === null ? null : (entities[id] ?? null)),
);
