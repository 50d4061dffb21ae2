import { ErrorHandler, inject, NgZone } from '@angular/core';
import { Actions } from '@ngrx/effects';
import { Action, ActionReducer, ActionsSubject, INIT, Store } from '@ngrx/store';
import { Observable, Subject, Subscription } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { Config } from '../state/config';
import { EntityFeatureState, SaveOutcome } from '../state/models';
import { temporaryIdsIn } from '../state/restored-ids';
import { Sync, syncOf } from '../state/sync-state';
import { ActionGate, ActionKind } from './action-gate';
import { Binding } from './binding';
import { Bindings, OwnerChange } from './bindings';
import { errorWith, toEntityError } from './errors';
import { BACKEND_PLUGIN, FEED_PLUGIN, PluginHost } from './plugin-host';
import { Position, ReadCache } from './read-cache';
import { isReset, wasReplaced } from './replaced-state';
import { RuntimeActions } from './runtime-actions';
import { TemporaryIds, temporaryIdsOf } from './temporary-ids';
import { WatchedIds } from './watched-ids';

/** What a runtime needs of a feature. `Groups` are its actions, as far as a job knows them. */
export interface Definition<T, Groups> {
  readonly config: Config<T>;
  readonly groups: Groups & RuntimeActions;
  /** By the type of action. */
  readonly kinds: ReadonlyMap<string, ActionKind>;
  readonly reducer: ActionReducer<EntityFeatureState<T>>;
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
  readonly gate = new ActionGate<T>(this, this.bindings);
  readonly watched = new WatchedIds<T>(this);
  /** The store's actions, for the jobs. None comes while the owner changes. */
  readonly actions$: Observable<Action> = this.gate.actions;
  /** Who awaits the writes of an action, until they are accepted. */
  readonly waiters = new WeakMap<Action, Waiter<T>>();
  /** Each state, ahead of the store's later subscribers. */
  readonly states = new Subject<EntityFeatureState<T>>();
  /** Emits when the feed is back after a gap, just before the resync. */
  readonly reconnects = new Subject<void>();
  /** How many living injectors have registered the feature. */
  registrations = 0;
  state: EntityFeatureState<T>;
  /** The state before the latest action. */
  before: EntityFeatureState<T>;
  /** Whether the latest state came with no action, as the DevTools' jumps do. */
  isTimeTravelling = false;
  /** Dispatches the pushes that wait for their frame, so that none lands on a newer reply. */
  flushPushes?: () => void;
  /** Set by `withOffline`. */
  cache?: ReadCache;
  /** Set by a back end. Whether any read is under way, or waits for its turn or its next try. */
  isReading?: () => boolean;
  /** Set by a feed. Its position, if the slice has all that the feed has told up to there. */
  settledPosition?: () => Position | undefined;
  /** Set by a feed with a `map`. It runs `map` on a record of a read, and keeps the record for patches. */
  keepRaw?: (record: unknown, map: (record: unknown) => T) => T;
  /** For a hint: a field of a pushed record that looks as it does before the back end's `map`. */
  unmappedFieldIn?: (record: unknown) => string | undefined;

  private readonly errorHandler = inject(ErrorHandler);
  private readonly dispatchedActions = inject(ActionsSubject);
  private readonly reducedActions = inject(Actions);
  /** Tells this run from the one that a restored slice was saved in. */
  private readonly run = Date.now();
  /** The DevTools' Reset and Revert begin the history anew, and no effect hears of that. */
  private isRestarted = false;

  constructor(
    private readonly store: Store,
    readonly definition: Definition<T, Groups>,
  ) {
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
    this.isRestarted = action.type === INIT;
    return this.reduce(state, action);
  };

  readonly dispatch = (action: Action): void => this.zone.run(() => this.store.dispatch(action));

  /** Tells the app of an error that no request ends with. `what` completes "could not ...". */
  readonly report = (what: string, thrown: unknown): void => {
    const error = toEntityError(this.config.name, what, thrown);
    this.errorHandler.handleError(errorWith(error.message, error));
    this.dispatch(this.groups.apiActions.errorReported({ error }));
  };

  reduce(state: EntityFeatureState<T> | undefined, action: Action): EntityFeatureState<T> {
    return this.definition.reducer(state, action);
  }

  hasBackend(): boolean {
    return this.plugins.has(BACKEND_PLUGIN);
  }

  actionFor({ to, clearing }: OwnerChange<T>): Action {
    const { pending } = syncOf(to.ownState ?? this.definition.selectState({}));
    return this.groups.syncActions.ownerChanged({
      owner: to.key,
      clearing,
      run: this.run,
      remote: this.hasBackend(),
      pending: tableOf(pending).chunks.flatMap((rows) => rows.map(({ entity }) => entity)),
    });
  }

  /** Begins to follow the store. */
  start(): void {
    const { lifetime, gate } = this;
    this.isRestarted = false;
    lifetime.add(
      // eslint-disable-next-line @ngrx/no-store-subscription -- the rule is for components
      this.store.subscribe({
        next: (root) => this.#takeState(root),
        complete: () => lifetime.unsubscribe(),
      }),
    );
    lifetime.add(this.dispatchedActions.subscribe((action) => gate.stamp(action)));
    lifetime.add(
      this.reducedActions.subscribe((action) => {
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
    if (this.state.selectedId !== this.before.selectedId) this.watched.changes.next();
    if (!this.isRestarted) return;
    this.isRestarted = false;
    // The user is the same, so this is no reset.
    if (wasReplaced(this.before, this.state)) this.#restore();
  }

  #checkReplacement(): void {
    const { bindings, before, state } = this;
    if (!wasReplaced(before, state)) return;
    if (!isReset(before, state, this.run)) return this.#restore();
    // Replies and pushes for the old user may be in the store's queue.
    const hasServer = this.hasBackend() || this.plugins.has(FEED_PLUGIN);
    bindings.reset(hasServer ? 'reset' : 'nothing');
  }

  #restore(): void {
    this.bindings.checkSlice();
    this.#init();
  }

  #init(): void {
    for (const id of temporaryIdsIn(this.sync)) this.temporaryIds.remember(this.config.name, id);
    this.dispatch(this.groups.syncActions.init({ run: this.run }));
  }
}
