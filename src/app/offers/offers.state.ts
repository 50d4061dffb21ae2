import { EnvironmentProviders } from '@angular/core';
import {
  createEntityFeature,
  provideEntityFeature,
  webSocketFeed,
  withLiveUpdates,
  withRest,
} from 'ngrx-live';
import { withRouteSelection } from 'ngrx-live/router';
import { Offer } from './offer';

export const offers = createEntityFeature({
  name: 'offers',
  selectId: (offer: Offer) => offer.instrument,
  selectVersion: (offer) => offer.version,
});

export function provideOffers(): EnvironmentProviders {
  return provideEntityFeature(
    offers,
    withRest('/api/offers'),
    withRouteSelection('instrument'),
    withLiveUpdates(webSocketFeed('/live/offers', { heartbeat: { timeout: 15_000 } })),
  );
}
