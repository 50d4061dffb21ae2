import { inject, signal, untracked, WritableSignal } from '@angular/core';
import { ReducerManager, Store } from '@ngrx/store';
import { devOnly, withAdvice } from '../adapter/advice';
import { localReadingPart } from '../reading/local-reading-part';
import { Engine } from '../runtime/engine';
import { Runtime } from '../runtime/runtime';
import { messageFor } from '../state/config';
import { AllActions } from './actions';
import { definitionOf, EntityFeature } from './create-entity-feature';

/** One feature in one store, with the actions of all jobs. */
export type FeatureRuntime<T> = Runtime<T, AllActions<T>>;

/** The same, as a part has it. */
export type FeatureEngine<T> = Engine<T, AllActions<T>>;

const runtimes = new WeakMap<Store, Map<string, unknown>>();

/** The runtime of the feature with this name, if it is registered. */
export function findRuntime<T>(store: Store, name: string): FeatureRuntime<T> | undefined {
  return runtimes.get(store)?.get(name) as FeatureRuntime<T> | undefined;
}

const arrivals = new WeakMap<Store, WritableSignal<number>>();

function arrivalsIn(store: Store): WritableSignal<number> {
  if (!arrivals.has(store)) arrivals.set(store, signal(0));
  return arrivals.get(store) as WritableSignal<number>;
}

/** Like `findRuntime`, for an effect, which runs again when a lazy route provides the feature. */
export function trackRuntime<T>(store: Store, name: string): FeatureRuntime<T> | undefined {
  arrivalsIn(store)();
  return findRuntime(store, name);
}

/** The feature's runtime. The first call for a store puts the feature's state in it. */
export function injectRuntime<T>(feature: EntityFeature<T>): FeatureRuntime<T> {
  const { name } = definitionOf(feature).config;
  const store = inject(Store, { optional: true });
  if (!store)
    throw new Error(
      messageFor(name, withAdvice('needs a store.', devOnly('Add provideStore() to the app.'))),
    );
  const runtime = findRuntime<T>(store, name);
  if (runtime?.definition.reducer === feature.reducer) return runtime;
  if (runtime?.registrations) throw nameTaken(name);
  runtime?.retire();
  return createRuntime(store, feature, { takesOver: !!runtime });
}

/** What a part needs of a feature. Call it in an injection context. */
export const injectEngine: <T>(feature: EntityFeature<T>) => FeatureEngine<T> = injectRuntime;

/** Like `injectEngine`, for a feature that may not be registered yet. An effect runs again once it is. */
export const trackEngine: <T>(store: Store, name: string) => FeatureEngine<T> | undefined =
  trackRuntime;

function nameTaken(name: string): Error {
  return new Error(
    messageFor(
      name,
      withAdvice('is the name of another feature.', devOnly('Give each its own `name`.')),
    ),
  );
}

function createRuntime<T>(
  store: Store,
  feature: EntityFeature<T>,
  { takesOver }: { takesOver: boolean },
): FeatureRuntime<T> {
  const { name } = feature;
  const runtime = new Runtime(store, definitionOf(feature));
  // `provideState` would do this too, but not beside `StoreModule.forFeature` in one injector.
  const manager = inject(ReducerManager);
  const registered = manager.currentReducers?.[name];
  if (!registered || takesOver) manager.addReducer(name, runtime.storeReducer);
  else if (!registered(undefined, { type: '' })?.sync) throw nameTaken(name);

  runtimes.set(store, (runtimes.get(store) ?? new Map()).set(name, runtime));
  untracked(() => arrivalsIn(store).update((count) => count + 1));
  runtime.start();
  // The slice is still that of the feature which had the name.
  if (takesOver) runtime.bindings.reset('user');
  runtime.addPart(localReadingPart(runtime));
  return runtime;
}
