import { isPlatformServer } from '@angular/common';
import { DestroyRef, inject, Injector, PLATFORM_ID, runInInjectionContext } from '@angular/core';
import { EMPTY, Observable } from 'rxjs';
import { Feed, FeedEvent } from '../live/feed';
import { FEED_PORT, FeedPort } from '../live/feed-context';
import { LiveUpdatesOptions } from '../live/feed-options';
import { FeedFollower } from '../live/live-effects';
import { Binding } from '../runtime/binding';
import { FEED_PLUGIN } from '../runtime/plugin-host';
import { injectRuntime } from './feature-runtime';
import { EntityPlugin } from './plugin';

/**
 * Keeps a feature current from a feed. The pushes of each animation frame are merged by id into
 * one action, and after a gap all that was loaded catches up.
 *
 * @example
 * withLiveUpdates(webSocketFeed('/live/offers'));
 */
export function withLiveUpdates<T>(
  feed: Feed<T>,
  options?: LiveUpdatesOptions<NoInfer<T>>,
): EntityPlugin<T>;
/** For a feed of raw records, which `map` makes entities of. */
export function withLiveUpdates<T, Raw>(
  feed: Feed<NoInfer<Raw>>,
  options: LiveUpdatesOptions<T> & { readonly map: (record: Raw) => T },
): EntityPlugin<T>;
export function withLiveUpdates<T>(
  feed: Feed<T>,
  options: LiveUpdatesOptions<T> = {},
): EntityPlugin<T> {
  return {
    name: FEED_PLUGIN,
    connect(feature) {
      if (isPlatformServer(inject(PLATFORM_ID))) return EMPTY;
      const runtime = injectRuntime(feature);
      const follower = new FeedFollower(runtime, (binding) => feedOf(binding), options);
      const injector = injectorWith(follower.port);
      // Made at once where that can be, so that a mistake in the set-up fails the app's start.
      const ownerless$ = runtime.bindings.owners
        ? undefined
        : runInInjectionContext(injector, feed);
      const feeds = new WeakMap<Binding<T>, Observable<FeedEvent<T>>>();
      function feedOf(binding: Binding<T>): Observable<FeedEvent<T>> {
        if (ownerless$ && !binding.hasOwner) return ownerless$;
        const events$ =
          feeds.get(binding) ??
          runInInjectionContext(
            runtime.bindings.owners?.injectorFor(binding, injector) ?? injector,
            feed,
          );
        feeds.set(binding, events$);
        return events$;
      }
      return new Observable(() => follower.start());
    },
  };
}

/** A child of the current injector, which ends with it. */
function injectorWith(port: FeedPort): Injector {
  const providers = [{ provide: FEED_PORT, useValue: port }];
  const injector = Injector.create({ providers, parent: inject(Injector) });
  inject(DestroyRef).onDestroy(() => injector.destroy());
  return injector;
}
