import { ErrorHandler, inject, NgZone } from '@angular/core';
import { Actions } from '@ngrx/effects';
import { Action, ReducerManager, Store } from '@ngrx/store';
import { Observable, Subject, Subscription } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { messageFor, noBackend } from '../feature/config';
import { EntityFeature, Internals, internalsOf } from '../feature/create-entity-feature';
import { EntityError, EntityFeatureState, SaveError, SaveResult } from '../feature/models';
import { Sync, syncOf } from '../feature/sync-state';
import { errorWith, toEntityError } from './errors';

export type Outcome<T> = SaveResult<T> | SaveError<T>;

/** One feature in one store. The plugins of this entry point meet here. */
export interface Runtime<T> extends Internals<T> {
  readonly feature: EntityFeature<T>;
  readonly actions$: Observable<Action>;
  readonly zone: NgZone;
  /** The starters of the plugins of each name. The first is running. */
  readonly plugins: Map<string, (() => void)[]>;
  /** Who awaits the edits of an action. */
  readonly waiters: WeakMap<Action, (outcomes: readonly Outcome<T>[]) => void>;
  /** Closed when the store ends. A lazy route's injector outlives the app's. */
  readonly lifetime: Subscription;
  /** Each state, ahead of the store's later subscribers. */
  readonly states: Subject<EntityFeatureState<T>>;
  state: EntityFeatureState<T>;
  /** The state before the latest action. */
  before: EntityFeatureState<T>;
  /** Dispatches the pushes that wait for their frame, so that none lands on a newer reply. */
  flushPushes?: () => void;
  sync(): Sync<T>;
  dispatch(action: Action): void;
  report(what: string, thrown: unknown): void;
}

const runtimes = new WeakMap<Store, Map<string, unknown>>();

const ENDED = {};

export const hasEnded = (store: Store): boolean => stateOf(store) === ENDED;

/** The store's state now. A signal would keep the last one that it gave alive. */
export function stateOf(store: Store): object {
  let state = ENDED;
  store.subscribe((root) => (state = root)).unsubscribe();
  return state;
}

export function findRuntime<T>(store: Store, name: string): Runtime<T> | undefined {
  return runtimes.get(store)?.get(name) as Runtime<T> | undefined;
}

/** The feature's runtime. The first call for a store puts the feature's state in it. */
export function injectRuntime<T>(feature: EntityFeature<T>): Runtime<T> {
  const { name } = internalsOf(feature).config;
  const store = inject(Store, { optional: true });
  if (!store) throw new Error(messageFor(name, 'needs a store. Add provideStore() to the app.'));
  const runtime = findRuntime<T>(store, name) ?? createRuntime(store, feature);
  if (runtime.feature.reducer !== feature.reducer) throw nameTaken(name);
  return runtime;
}

function nameTaken(name: string): Error {
  return new Error(messageFor(name, 'is the name of another feature. Give each its own `name`.'));
}

/** Only our own actions change these. If another action does, it has replaced the state. */
function fingerprint<T>(state: EntityFeatureState<T>): string {
  const { run, clock, open, remote, connection } = syncOf(state);
  return `${[run, clock, tableOf(open).size, remote, connection]}`;
}

function createRuntime<T>(store: Store, feature: EntityFeature<T>): Runtime<T> {
  const { name, reducer } = feature;
  const internals = internalsOf(feature);
  const { actions, cacheActions, apiActions, syncActions } = internals;
  const errorHandler = inject(ErrorHandler);
  const zone = inject(NgZone);
  const manager = inject(ReducerManager);

  // `provideState` would do this too, but not beside `StoreModule.forFeature` in one injector.
  const registered = manager.currentReducers?.[name];
  if (!registered) manager.addReducer(name, reducer);
  else if (!registered(undefined, { type: '' })?.sync) throw nameTaken(name);

  const state = feature.selectState({});
  const runtime: Runtime<T> = {
    ...internals,
    // A copy, as what is learnt of the schema is kept under it, and stores share nothing.
    config: { ...internals.config },
    states: new Subject(),
    feature,
    actions$: inject(Actions),
    zone,
    plugins: new Map(),
    waiters: new WeakMap(),
    lifetime: new Subscription(),
    state,
    before: state,
    sync: () => syncOf(runtime.state),
    dispatch: (action) => zone.run(() => store.dispatch(action)),
    report(what, thrown) {
      const error: EntityError = toEntityError(name, what, thrown);
      errorHandler.handleError(errorWith(error.message, error));
      runtime.dispatch(apiActions.errorReported({ error }));
    },
  };
  runtimes.set(store, (runtimes.get(store) ?? new Map()).set(name, runtime));

  const ownTypes = new Set(
    [actions, cacheActions, apiActions, syncActions]
      .flatMap((group) => Object.values(group))
      .map((creator: Action) => creator.type),
  );
  const init = (): void => runtime.dispatch(syncActions.init({ run: Date.now() }));

  store.subscribe({
    next(root) {
      runtime.before = runtime.state;
      runtime.state = feature.selectState(root);
      runtime.states.next(runtime.state);
    },
    complete: () => runtime.lifetime.unsubscribe(),
  });
  runtime.actions$.subscribe((action) => {
    const { before, state } = runtime;
    if (before.sync !== state.sync && !ownTypes.has(action.type)) {
      if (fingerprint(before) !== fingerprint(state)) init();
    }
    if (!runtime.plugins.get('backend')?.length) answerLocally(runtime, action);
  });
  init();
  return runtime;
}

/** Law 10 for a feature without a back end. */
function answerLocally<T>(runtime: Runtime<T>, action: Action): void {
  const { actions, apiActions, config, feature } = runtime;
  if (action.type === actions.loadOne.type) {
    const { id } = action as ReturnType<typeof actions.loadOne>;
    if (feature.selectStatusById(id).projector(runtime.state) !== 'idle') return;
    runtime.dispatch(apiActions.loadOneSucceeded({ id, entity: null, time: Date.now() }));
  } else if (action.type === actions.load.type && runtime.sync().list.status !== 'loaded') {
    runtime.dispatch(apiActions.loadFailed({ error: noBackend(config.name) }));
  }
}
