import {
  DestroyRef,
  EnvironmentProviders,
  inject,
  Injector,
  provideEnvironmentInitializer,
  runInInjectionContext,
} from '@angular/core';
import { queueScheduler } from 'rxjs';
import { SCOPE_PLUGIN, USER_PLUGIN } from '../runtime/plugin-host';
import { messageFor } from '../state/config';
import { EntityFeature } from './create-entity-feature';
import { injectRuntime } from './feature-runtime';
import { EntityPlugin } from './plugin';

/**
 * Registers a feature and its plugins, in the app's providers or in those of a route. If the
 * feature is registered again, only the plugins that it does not have yet are added.
 *
 * @example
 * provideEntityFeature(offers, withRest('/api/offers'), withRouteSelection('instrument'));
 */
export function provideEntityFeature<T, State, Query>(
  feature: EntityFeature<T, State, Query>,
  ...plugins: EntityPlugin<NoInfer<T>, NoInfer<Query>>[]
): EnvironmentProviders {
  return provideEnvironmentInitializer(() => register(feature, plugins));
}

function namesOwner({ name }: { readonly name: string }): boolean {
  return name === USER_PLUGIN || name === SCOPE_PLUGIN;
}

export function register<T, State, Query>(
  typedFeature: EntityFeature<T, State, Query>,
  plugins: readonly EntityPlugin<T>[],
): void {
  const feature = typedFeature as unknown as EntityFeature<T>;
  const runtime = injectRuntime(feature);
  const injector = inject(Injector);
  const destroyRef = inject(DestroyRef);
  runtime.registrations++;
  destroyRef.onDestroy(() => runtime.registrations--);

  // The others must know from their start whom they work for.
  const ordered = [...plugins.filter(namesOwner), ...plugins.filter((other) => !namesOwner(other))];
  const hosted = ordered.map((plugin, index) => {
    if (ordered.findIndex(({ name }) => name === plugin.name) !== index) {
      throw new Error(messageFor(feature.name, `was given two ${plugin.name} plugins. Keep one.`));
    }
    const entry = runtime.plugins.add(plugin.name, () =>
      runInInjectionContext(injector, () => plugin.connect(feature)),
    );
    destroyRef.onDestroy(entry.remove);
    return entry;
  });

  // The store queues its actions on this scheduler, so each plugin hears all that the others emit.
  queueScheduler.schedule(() => hosted.forEach((plugin) => plugin.start()));
}
