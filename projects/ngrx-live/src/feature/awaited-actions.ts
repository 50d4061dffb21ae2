import { inject, untracked } from '@angular/core';
import { Action, ACTIVE_RUNTIME_CHECKS, isNgrxMockEnvironment, Store } from '@ngrx/store';
import { first, firstValueFrom } from 'rxjs';
import { errorWith } from '../runtime/errors';
import { Waiter } from '../runtime/runtime';
import { hasEnded, stateOf } from '../runtime/store-state';
import { SaveOptions } from '../saving/saving-actions';
import { messageFor } from '../state/config';
import {
  EntityError,
  EntityFeatureState,
  EntityStatus,
  SaveError,
  SaveOutcome,
  SaveResult,
} from '../state/models';
import { entitiesIn, Payload, updatesIn } from '../state/payload';
import { confirmedIn } from '../state/sync-state';
import { definitionOf, EntityFeature } from './create-entity-feature';
import { FeatureRuntime, findRuntime } from './feature-runtime';
import { serializabilityFault } from './serializability';

/** Where the outcome of a load is to be read. */
interface LoadSelectors<Result> {
  readonly status: (root: object) => EntityStatus;
  readonly error: (root: object) => EntityError | null;
  readonly result: (root: object) => Result;
}

type Saved<T> = Pick<SaveResult<T>, 'id' | 'entity'>;

function entitiesOf<T>(saved: readonly Saved<T>[], state?: EntityFeatureState<T>): T[] {
  return saved.flatMap(({ id, entity }) => (state && confirmedIn(state, id)) ?? entity ?? []);
}

function isRefusal<T>(outcome: SaveOutcome<T>): outcome is SaveError<T> {
  return 'message' in outcome;
}

/** Dispatches a feature's actions, and gives promises of what comes of them. It is made in an injection context. */
export class AwaitedActions<T> {
  readonly #store: Store;
  readonly #feature: EntityFeature<T>;
  readonly #runtimeChecks = inject(ACTIVE_RUNTIME_CHECKS, { optional: true });

  constructor(store: Store, feature: EntityFeature<T>) {
    this.#store = store;
    this.#feature = feature;
  }

  get #runtime(): FeatureRuntime<T> | undefined {
    return findRuntime<T>(this.#store, this.#feature.name);
  }

  dispatch(action: Action): void {
    untracked(() => {
      // Otherwise the action would reach the old owner's slice first, and be dispatched twice.
      this.#runtime?.bindings.check();
      this.#store.dispatch(action);
    });
  }

  async load<Result>(action: Action, select: LoadSelectors<Result>): Promise<Result> {
    const runtime = this.#runtime;
    const reduced = this.#reduce(action);
    const dispatchedIn = runtime?.bindings.generation;
    await reduced;
    const askedIn = runtime?.gate.generations.get(action) ?? dispatchedIn;
    const isCancelled = (): boolean => askedIn !== runtime?.bindings.generation;
    const ended$ = this.#store.pipe(
      first((root) => isCancelled() || select.status(root) !== 'loading'),
    );
    const root = await firstValueFrom(ended$);
    if (isCancelled()) throw this.#failure('cancelled a load, as its user or scope has changed.');
    const error = select.error(root);
    if (error) throw errorWith(error.message, error);
    return select.result(root);
  }

  /** Resolves to the entities that the action saved. */
  async save(action: Action & Payload<T> & SaveOptions): Promise<T[]> {
    const runtime = this.#runtime;
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      const isShown = action.optimistic ?? definitionOf(this.#feature).config.optimistic;
      const fault = serializabilityFault(this.#runtimeChecks, action, { isShown });
      if (fault) throw this.#logged(this.#failure(fault));
    }
    return runtime?.hasBackend() ? this.#saveRemotely(runtime, action) : this.#saveLocally(action);
  }

  #saveRemotely(runtime: FeatureRuntime<T>, action: Action): Promise<T[]> {
    return new Promise<Parameters<Waiter<T>>>((resolve, reject) => {
      runtime.waiters.set(action, (...ending) => resolve(ending));
      this.dispatch(action);
      // By the next microtask, a store that works has had the writes accepted.
      void Promise.resolve().then(() => {
        if (!runtime.waiters.has(action) || isNgrxMockEnvironment()) return;
        reject(this.#failure('could not save: the store did not take the action.'));
      });
    }).then(([outcomes, binding]) => {
      const errors = outcomes.filter(isRefusal);
      if (errors.length) throw errorWith(errors[0].message, { ...errors[0], errors });
      return entitiesOf(outcomes as SaveResult<T>[], binding?.state);
    });
  }

  async #saveLocally(action: Action & Payload<T>): Promise<T[]> {
    const { idOf } = definitionOf(this.#feature).config;
    let saved: Saved<T>[] = [];
    if (action.entity ?? action.entities) {
      saved = entitiesIn(action).map((entity) => ({ id: idOf(entity), entity }));
    } else if (action.changes ?? action.updates) {
      saved = updatesIn(action).map(({ id }) => ({ id, entity: null }));
    }
    await this.#reduce(action);
    return entitiesOf(saved, this.#feature.selectState(stateOf(this.#store)));
  }

  async #reduce(action: Action): Promise<void> {
    this.dispatch(action);
    // Inside an effect the action is only queued. By the next microtask it has been reduced.
    await Promise.resolve();
    if (
      this.#feature.name in stateOf(this.#store) ||
      hasEnded(this.#store) ||
      isNgrxMockEnvironment()
    )
      return;
    throw this.#logged(this.#failure('is not in the store. Add provideEntityFeature().'));
  }

  #failure(text: string): Error {
    return errorWith(messageFor(this.#feature.name, text), { status: null, body: null });
  }

  /** For a mistake in the app, as the promise may have nobody to tell. */
  #logged(error: Error): Error {
    console.error(error);
    return error;
  }
}
