import { inject, InjectionToken, ModuleWithProviders, NgModule } from '@angular/core';
import { EntityFeature } from './create-entity-feature';
import { EntityPlugin } from './plugin';
import { register } from './provide-entity-feature';

const REGISTRATIONS = /* @__PURE__ */ new InjectionToken<(() => void)[]>('ngrx-live features');

/** `provideEntityFeature` for NgModules. */
@NgModule()
export class EntityFeatureModule {
  // Registering here, and not in a provider, lets modules imported later use the feature at once.
  constructor() {
    for (const start of inject(REGISTRATIONS, { self: true, optional: true }) ?? []) start();
  }

  /**
   * Registers a feature and its plugins.
   *
   * @example
   * imports: [EntityFeatureModule.forFeature(offers, withRest('/api/offers'))]
   */
  static forFeature<T, State, Query>(
    feature: EntityFeature<T, State, Query>,
    ...plugins: EntityPlugin<NoInfer<T>, NoInfer<Query>>[]
  ): ModuleWithProviders<EntityFeatureModule> {
    return {
      ngModule: EntityFeatureModule,
      providers: [
        { provide: REGISTRATIONS, multi: true, useValue: () => register(feature, plugins) },
      ],
    };
  }
}
