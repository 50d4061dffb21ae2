import { EnvironmentProviders } from '@angular/core';

/** The development build replaces this file, which keeps the DevTools out of production. */
export const devtoolsProviders: EnvironmentProviders[] = [];
