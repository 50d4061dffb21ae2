import {
  createEnvironmentInjector,
  EnvironmentInjector,
  ErrorHandler,
  Injector,
  NgZone,
  PendingTasks,
  PLATFORM_ID,
  TransferState,
} from '@angular/core';
import { Actions } from '@ngrx/effects';
import { provideStore, Store } from '@ngrx/store';
import { provideEntityFeature, withBackend, withLiveUpdates } from 'ngrx-live';
import { Observable, Subject } from 'rxjs';

/** One app: a real `Store`, whose requests and pushes wait until the simulation moves them. */
export class Client {
  /** Open requests. One with an `answer` has been handled by the server. */
  requests = [];
  /** Pushes on their way. */
  pushes = [];
  connected = true;
  log = [];
  errors = [];
  feed = new Subject();
  onAction;
  store;
  root;
  injector;

  constructor(
    public feature,
    { bulk, frozen },
    onRequest,
  ) {
    const operations = ['list', 'get', 'create', 'update', 'remove', 'search'];
    if (bulk) operations.push('createMany', 'updateMany', 'removeMany');
    const method =
      (operation) =>
      (...args) =>
        new Observable((subscriber) => {
          const request = { operation, args, subscriber };
          this.requests.push(request);
          onRequest(request);
          return () => (this.requests = this.requests.filter((other) => other !== request));
        });
    const backend = Object.fromEntries(operations.map((name) => [name, method(name)]));
    const record = (reducer) => (state, action) => {
      this.log.push(action);
      this.onAction?.(action);
      return reducer(state, action);
    };

    this.injector = createEnvironmentInjector(
      [
        Actions,
        { provide: TransferState, useValue: new TransferState() },
        { provide: PendingTasks, useValue: null },
        { provide: PLATFORM_ID, useValue: 'browser' },
        { provide: NgZone, useValue: { run: (f) => f(), runOutsideAngular: (f) => f() } },
        { provide: ErrorHandler, useValue: { handleError: (error) => this.errors.push(error) } },
        provideStore(
          {},
          {
            metaReducers: [record],
            runtimeChecks: {
              strictStateImmutability: frozen,
              strictActionImmutability: frozen,
              strictStateSerializability: frozen,
              strictActionSerializability: frozen,
            },
          },
        ),
        provideEntityFeature(
          feature,
          withBackend(() => backend, { concurrency: 3, timeout: 1e9 }),
          withLiveUpdates(() => this.feed as never),
        ),
      ],
      Injector.NULL as EnvironmentInjector,
    );
    this.store = this.injector.get(Store);
    this.store.subscribe((root) => (this.root = root));
    this.tell('live');
  }

  read = (selector) => selector(this.root);
  row = (id) => this.read(this.feature.selectById(id));

  /** A status also ends the frame. */
  tell(status) {
    this.feed.next({ type: 'status', status });
  }

  endFrame() {
    this.tell(this.connected ? 'live' : 'reconnecting');
  }
}
