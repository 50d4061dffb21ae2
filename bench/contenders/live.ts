import { runInInjectionContext } from '@angular/core';
import { on, provideStore, Store } from '@ngrx/store';
import {
  createEntityFeature,
  createView,
  EntityCollection,
  EntityFeature,
  EntityPlugin,
  injectCollection,
  provideEntityFeature,
} from 'ngrx-live';
import { byPrice, isListed, Offer, TOP } from '../workloads/offer';
import type { Setup } from './collection';
import { createRootInjector } from './root-injector';
import { editAndSpread, edited, StoreCollection, storeCollection } from './store-collection';

interface LiveSetup extends Setup {
  readonly plugins?: readonly EntityPlugin<Offer>[];
  readonly dropForgotten?: boolean;
}

/** With the parts that the workloads for ngrx-live alone need. */
export interface LiveCollection extends StoreCollection {
  readonly feature: EntityFeature<Offer, { edits: number }>;
  /** The result of `injectCollection`, made on first use. */
  readonly injected: () => EntityCollection<Offer>;
}

export function openLive(setup: LiveSetup): LiveCollection {
  const feature = createEntityFeature<Offer, { edits: number }>(
    {
      name: 'offers',
      sortComparer: setup.sorted && byPrice,
      search: { dropForgotten: setup.dropForgotten },
      initialState: { edits: 0 },
    },
    setup.spreads
      ? ({ adapter }) => [on(edited, (state, { update }) => editAndSpread(adapter, state, update))]
      : undefined,
  );
  const injector = createRootInjector(
    provideStore(),
    provideEntityFeature(feature, ...(setup.plugins ?? [])),
  );
  let offers: EntityCollection<Offer> | undefined;
  const injected = (): EntityCollection<Offer> =>
    (offers ??= runInInjectionContext(injector, () => injectCollection(feature)));

  const collection = storeCollection(
    injector.get(Store),
    {
      ...feature.cacheActions,
      selectAll: feature.selectAll,
      selectById: feature.selectById,
      signalById: (id) => injected().byId(id),
      createTopSelector: () =>
        createView(feature, { where: isListed, sortComparer: byPrice, limit: TOP }).selectAll,
    },
    setup,
  );
  return { ...collection, feature, injected };
}
