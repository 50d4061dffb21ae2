import { ErrorHandler, inject, NgZone } from '@angular/core';
import { Actions } from '@ngrx/effects';
import { Action, ActionReducer, ActionsSubject, INIT, Store } from '@ngrx/store';
import { Subject, Subscription } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { Config } from '../state/config';
import { EntityFeatureState, SaveOutcome } from '../state/models';
import { temporaryIdsIn } from '../state/restored-ids';
import { Sync, syncOf } from '../state/sync-state';
import { ActionGate, ActionKind } from './action-gate';
import { Binding } from './binding';
import { Bindings, OwnerChange } from './bindings';
import { errorWith, toEntityError } from './errors';
import { Holders } from './holders';
import { notify } from './listener';
import type { Part } from './part';
import { BACKEND_PLUGIN, FEED_PLUGIN, PluginHost } from './plugin-host';
import { isReset, wasReplaced } from './replaced-state';
import { RuntimeActions } from './runtime-actions';
import { TemporaryIds, temporaryIdsOf } from './temporary-ids';

/** What a runtime needs of a feature. `Groups` are its actions, as far as a job knows them. */
export interface Definition<T, Groups> {
  readonly config: Config<T>;
  readonly groups: Groups & RuntimeActions;
  /** By the type of action. */
  readonly kinds: ReadonlyMap<string, ActionKind>;
  readonly reducer: ActionReducer<EntityFeatureState<T>>;
  /** Adds the handlers of a part to `reducer`, unless it has those of that name. */
  readonly extend: (reducer: NonNullable<Part<T>['reducer']>) => void;
  readonly selectState: (root: object) => EntityFeatureState<T>;
}

/** Hears what became of the writes of an action, and which binding's slice has that, if any. */
export type Waiter<T> = (outcomes: readonly SaveOutcome<T>[], binding: Binding<T> | null) => void;

/** One feature in one store. Its plugins meet here. It is made in an injection context. */
export class Runtime<T, Groups = unknown> {
  readonly config: Config<T>;
  readonly groups: Groups & RuntimeActions;
  readonly kinds: ReadonlyMap<string, ActionKind>;
  readonly zone = inject(NgZone);
  readonly temporaryIds: TemporaryIds;
  /** Closed when the store ends. A lazy route's injector outlives the app's. */
  readonly lifetime = new Subscription();
  readonly plugins: PluginHost;
  readonly bindings = new Bindings<T>(this);
  readonly gate = new ActionGate<T>(this);
  readonly holders = new Holders<T>(this);
  /** Who awaits the writes of an action, until they are accepted. */
  readonly waiters = new WeakMap<Action, Waiter<T>>();
  /** Each state, ahead of the store's later subscribers. */
  readonly states = new Subject<EntityFeatureState<T>>();
  /** In the order in which they were added. */
  parts: readonly Part<T>[] = [];
  /** How many living injectors have registered the feature. */
  registrations = 0;
  state: EntityFeatureState<T>;
  /** The state before the latest action. */
  before: EntityFeatureState<T>;
  /** Whether the latest state came with no action, as the DevTools' jumps do. */
  isTimeTravelling = false;

  readonly #store: Store;
  readonly #errorHandler = inject(ErrorHandler);
  readonly #dispatchedActions = inject(ActionsSubject);
  readonly #reducedActions = inject(Actions);
  /** Tells this run from the one that a restored slice was saved in. */
  readonly #run = Date.now();
  /** The DevTools' Reset and Revert begin the history anew, and no effect hears of that. */
  #isRestarted = false;

  constructor(
    store: Store,
    readonly definition: Definition<T, Groups>,
  ) {
    this.#store = store;
    // A copy, as the hints that were given are kept under it, and stores share nothing.
    this.config = { ...definition.config };
    this.groups = definition.groups;
    this.kinds = definition.kinds;
    this.temporaryIds = temporaryIdsOf(store);
    this.state = this.before = definition.selectState({});
    this.plugins = new PluginHost(this.lifetime, this.dispatch, this.report);
  }

  get sync(): Sync<T> {
    return syncOf(this.state);
  }

  /** The feature's reducer, as the store is to have it. */
  readonly storeReducer: ActionReducer<EntityFeatureState<T>> = (state, action) => {
    this.#isRestarted = action.type === INIT;
    return this.reduce(state, action);
  };

  readonly dispatch = (action: Action): void => this.zone.run(() => this.#store.dispatch(action));

  /** Tells the app of an error that no request ends with. `what` completes "could not ...". */
  readonly report = (what: string, thrown: unknown): void => {
    const error = toEntityError(this.config.name, what, thrown);
    this.#errorHandler.handleError(errorWith(error.message, error));
    this.dispatch(this.groups.apiActions.errorReported({ error }));
  };

  reduce(state: EntityFeatureState<T> | undefined, action: Action): EntityFeatureState<T> {
    return this.definition.reducer(state, action);
  }

  hasBackend(): boolean {
    return this.plugins.has(BACKEND_PLUGIN);
  }

  /** Runs a part until the subscription ends. It hears no action while the owner changes. */
  addPart(part: Part<T>): Subscription {
    const { bindings } = this;
    if (part.reducer) this.definition.extend(part.reducer);
    this.parts = [...this.parts, part];
    const running = this.gate.actions.subscribe((action) => {
      notify(part.listeners ?? [], action);
      part.afterAction?.(action);
    });
    const resume = (): unknown => running.closed || bindings.current.obstacle || part.resume?.();
    running.add(bindings.leaving.subscribe((change) => part.leave?.(change)));
    running.add(
      bindings.entered.subscribe((change) => {
        part.enter?.(change);
        // Two steps on, the feed has said that it is connecting, and the reads wait for it.
        if (part.resume) bindings.step(() => bindings.step(resume));
      }),
    );
    running.add(() => {
      part.stop?.();
      this.parts = this.parts.filter((other) => other !== part);
    });
    return running;
  }

  /** Dispatches what the parts have buffered, such as the pushes that wait for their frame. */
  flush(): void {
    for (const part of this.parts) part.flush?.();
  }

  /** Runs once the slice has all that was dispatched or buffered so far. */
  afterFlush(run: () => void): void {
    this.bindings.step(() => {
      this.flush();
      this.bindings.step(run);
    });
  }

  actionFor({ to, clearing }: OwnerChange<T>): Action {
    const { pending } = syncOf(to.ownState ?? this.definition.selectState({}));
    return this.groups.syncActions.ownerChanged({
      owner: to.key,
      clearing,
      run: this.#run,
      remote: this.hasBackend(),
      pending: tableOf(pending).chunks.flatMap((rows) => rows.map(({ entity }) => entity)),
    });
  }

  /** Begins to follow the store. */
  start(): void {
    const { lifetime, gate } = this;
    this.#isRestarted = false;
    lifetime.add(
      // eslint-disable-next-line @ngrx/no-store-subscription -- the rule is for components
      this.#store.subscribe({
        next: (root) => this.#takeState(root),
        complete: () => lifetime.unsubscribe(),
      }),
    );
    lifetime.add(
      this.#dispatchedActions.subscribe((action) => this.bindings.owners?.noteDispatched(action)),
    );
    lifetime.add(
      this.#reducedActions.subscribe((action) => {
        this.isTimeTravelling = false;
        if (!this.kinds.has(action.type)) this.#checkReplacement();
        gate.pass(action);
      }),
    );
    this.#init();
  }

  /** Leaves the feature's name to another. */
  retire(): void {
    this.bindings.retire();
    this.lifetime.unsubscribe();
  }

  #takeState(root: object): void {
    this.before = this.state;
    this.state = this.definition.selectState(root);
    this.isTimeTravelling = true;
    this.states.next(this.state);
    const hasMoves = syncOf(this.before).moves !== this.sync.moves;
    if (hasMoves || this.state.selectedId !== this.before.selectedId)
      this.holders.changes.next('slice');
    if (!this.#isRestarted) return;
    this.#isRestarted = false;
    // The user is the same, so this is no reset.
    if (wasReplaced(this.before, this.state)) this.#restore();
  }

  #checkReplacement(): void {
    const { bindings, before, state } = this;
    if (!wasReplaced(before, state)) return;
    if (!isReset(before, state, this.#run)) return this.#restore();
    // Replies and pushes for the old user may be in the store's queue.
    const hasServer = this.hasBackend() || this.plugins.has(FEED_PLUGIN);
    bindings.reset(hasServer ? 'reset' : 'nothing');
  }

  #restore(): void {
    this.bindings.owners?.checkSlice();
    this.#init();
  }

  #init(): void {
    for (const id of temporaryIdsIn(this.sync)) this.temporaryIds.remember(this.config.name, id);
    this.dispatch(this.groups.syncActions.init({ run: this.#run }));
  }
}
