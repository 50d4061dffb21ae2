import { DestroyRef, inject, InjectionToken, NgZone } from '@angular/core';
import { filter, fromEvent, map, merge, Observable } from 'rxjs';
import { CacheDatabase } from './cache-database';
import { OutboxDatabase } from './outbox-database';
import { Platform } from './platform';
import { TabChannel } from './tab-channel';

export const PLATFORM = /* @__PURE__ */ new InjectionToken<Platform>('ngrx-live platform', {
  factory: () => injectBrowserPlatform(),
});

/** `crypto.randomUUID` is absent on plain HTTP. */
function randomKey(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function injectBrowserPlatform(): Platform {
  const zone = inject(NgZone);
  const on = (target: EventTarget, ...names: string[]): Observable<Event> =>
    new Observable((subscriber) =>
      zone.runOutsideAngular(() =>
        merge(...names.map((name) => fromEvent(target, name))).subscribe(subscriber),
      ),
    );
  const outbox = new OutboxDatabase();
  const cache = new CacheDatabase();
  const channel = new TabChannel(zone);
  const awake$ = merge(
    merge(on(document, 'freeze'), on(window, 'pagehide')).pipe(map(() => false)),
    merge(on(document, 'resume'), on(window, 'pageshow')).pipe(map(() => true)),
  );
  const pausing = awake$.subscribe((isAwake) => {
    for (const { connection } of [outbox, cache]) connection.setAwake(isAwake);
    channel.setAwake(isAwake);
  });
  inject(DestroyRef).onDestroy(() => {
    pausing.unsubscribe();
    channel.close();
    outbox.connection.close();
    cache.connection.close();
  });

  return {
    outbox,
    cache,
    locks: navigator.locks,
    messages$: channel.messages,
    post: (message) => channel.post(message),
    isOnline: () => navigator.onLine,
    networkChanges$: on(window, 'online', 'offline'),
    awake$,
    hidden$: on(document, 'visibilitychange').pipe(filter(() => document.hidden)),
    leaving$: on(window, 'beforeunload').pipe(map((event) => () => event.preventDefault())),
    randomKey,
  };
}
