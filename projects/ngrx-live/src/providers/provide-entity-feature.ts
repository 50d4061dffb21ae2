import {
  DestroyRef,
  EnvironmentProviders,
  inject,
  Injector,
  provideEnvironmentInitializer,
  runInInjectionContext,
} from '@angular/core';
import type { Action } from '@ngrx/store';
import { Observable, queueScheduler, Subscription } from 'rxjs';
import { messageFor } from '../feature/config';
import { EntityFeature } from '../feature/create-entity-feature';
import { EntityPlugin } from './plugin';
import { injectRuntime } from './runtime';

/**
 * Registers a feature and its plugins, in the app's providers or in those of a route. If the
 * feature is registered again, only the plugins that it does not have yet are added.
 *
 * @example
 * provideEntityFeature(offers, withRest('/api/offers'), withRouteSelection('instrument'));
 */
export function provideEntityFeature<T, State, Query>(
  feature: EntityFeature<T, State, Query>,
  ...plugins: EntityPlugin<NoInfer<T>>[]
): EnvironmentProviders {
  return provideEnvironmentInitializer(() => register(feature, plugins));
}

export function register<T, State, Query>(
  typedFeature: EntityFeature<T, State, Query>,
  plugins: readonly EntityPlugin<T>[],
): void {
  const feature = typedFeature as unknown as EntityFeature<T>;
  const runtime = injectRuntime(feature);
  const injector = inject(Injector);
  const destroyRef = inject(DestroyRef);

  const starters = plugins.map((plugin, index) => {
    if (plugins.findIndex(({ name }) => name === plugin.name) !== index) {
      throw new Error(messageFor(feature.name, `was given two ${plugin.name} plugins. Keep one.`));
    }
    const queue = runtime.plugins.get(plugin.name) ?? [];
    const connect = (): Observable<Action> =>
      runInInjectionContext(injector, () => plugin.connect(feature));
    // Outside the scheduler, so that a mistake in the set-up fails the app's start.
    let actions$ = queue.length ? undefined : connect();
    let subscription: Subscription | undefined;
    const start = (): void => {
      subscription = (actions$ ??= connect()).subscribe({
        next: runtime.dispatch,
        error: (error) => runtime.report(`run its ${plugin.name} plugin`, error),
      });
      runtime.lifetime.add(subscription);
    };

    runtime.plugins.set(plugin.name, queue);
    queue.push(start);
    destroyRef.onDestroy(() => {
      queue.splice(queue.indexOf(start), 1);
      subscription?.unsubscribe();
      if (subscription && !runtime.lifetime.closed) queue[0]?.();
    });
    return actions$ && start;
  });

  // The store queues its actions on this scheduler, so each plugin hears all that the others emit.
  queueScheduler.schedule(() => starters.forEach((start) => start?.()));
}
