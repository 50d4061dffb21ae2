import { EnvironmentProviders } from '@angular/core';
import { provideStoreDevtools } from '@ngrx/store-devtools';

export const devtoolsProviders: EnvironmentProviders[] = [
  provideStoreDevtools({
    name: 'ngrx-live demo',
    maxAge: 50,
    // The extension copies the whole state for each action, and pushes would crowd out the rest.
    predicate: (_, action) => action.type !== '[offers API] Pushed',
  }),
];
