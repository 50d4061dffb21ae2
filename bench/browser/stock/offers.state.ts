// Takes the place of the demo's file of this name.
import { EnvironmentProviders, makeEnvironmentProviders } from '@angular/core';
import { provideEffects } from '@ngrx/effects';
import { provideState } from '@ngrx/store';
import * as effects from './offers.effects';
import { offers } from './offers.reducer';

export function provideOffers(): EnvironmentProviders {
  return makeEnvironmentProviders([provideState(offers), provideEffects(effects)]);
}
