import { inject } from '@angular/core';
import { Actions } from '@ngrx/effects';
import { ROUTER_CONFIG } from '@ngrx/router-store';

/**
 * The store's actions, once it is sure that the router's are among them. Following those, and not
 * the router itself, keeps a navigation by time travel from dispatching and fetching.
 */
export function injectRouterActions(feature: string, plugin: string): Actions {
  if (!inject(ROUTER_CONFIG, { optional: true })) {
    throw new Error(
      `ngrx-live: "${feature}" uses ${plugin}(), which needs @ngrx/router-store. Add provideRouterStore() to the app.`,
    );
  }
  return inject(Actions);
}
