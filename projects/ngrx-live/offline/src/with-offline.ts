import { isPlatformServer } from '@angular/common';
import { inject, PLATFORM_ID } from '@angular/core';
import type { EntityPlugin } from 'ngrx-live';
import { injectEngine } from 'ngrx-live/internal';
import { BehaviorSubject, EMPTY } from 'rxjs';
import { FeatureCache } from './feature-cache';
import { FeatureOutbox } from './feature-outbox';
import { OfflineOptions, settingsOf } from './offline-options';
import { injectOnline } from './online';
import { TAB } from './tab';

/**
 * Keeps a feature's rows and unsent writes in IndexedDB. The app starts from the stored rows, and a
 * write waits for the network, through reloads and in every tab. Its promise settles when the server
 * has given a verdict. If users sign in, add `withUser`.
 *
 * @example
 * provideEntityFeature(offers, withRest('/api/offers'), withOffline({ idempotent: true }));
 */
export function withOffline<T>(options: OfflineOptions<NoInfer<T>> = {}): EntityPlugin<T> {
  const settings = settingsOf<T>(options);
  return {
    name: 'offline',
    connect(feature) {
      if (isPlatformServer(inject(PLATFORM_ID))) return EMPTY;
      const engine = injectEngine(feature);
      // Both outlive the plugin's injector, as the slice and the queued writes do.
      if (engine.parts.some((part) => part instanceof FeatureCache)) return EMPTY;
      const tab = inject(TAB);
      const appIsOnline = settings.online?.();
      const online = injectOnline(engine, tab.network, appIsOnline);
      const offline = {
        engine,
        settings,
        tab,
        online,
        appIsOnline,
        restoring: new BehaviorSubject(false),
      };
      // It is never removed. Without it, the scheduler would send what it has left to the other tabs.
      engine.addPart(new FeatureOutbox(offline, new FeatureCache(offline)));
      return EMPTY;
    },
  };
}
