import 'fake-indexeddb/auto';
import { ErrorHandler, provideAppInitializer, runInInjectionContext, signal } from '@angular/core';
import { createApplication } from '@angular/platform-browser';
import { Actions } from '@ngrx/effects';
import { provideStore, Store } from '@ngrx/store';
import { IDBFactory } from 'fake-indexeddb';
import {
  createEntityFeature,
  injectCollection,
  provideEntityFeature,
  withBackend,
  withLiveUpdates,
  withScope,
  withUser,
} from 'ngrx-live';
import { injectOffline, withOffline } from 'ngrx-live/offline';
import { createTestBackend, createTestFeed } from 'ngrx-live/testing';
import { Subject } from 'rxjs';
import { PLATFORM } from '../offline/src/browser-platform';
import { CacheDatabase } from '../offline/src/cache-database';
import { OutboxDatabase } from '../offline/src/outbox-database';
import { eventually, Item, replaceable, runtimeChecks } from './app';
import { ModelLocks } from './model-locks';

const NEVER = new Promise(() => undefined);

const outerClone = structuredClone;

/** Jest's `structuredClone` makes objects of another realm, which NgRx's checks do not take for plain. */
function inThisRealm(value) {
  if (Array.isArray(value)) return Array.from(value, inThisRealm);
  if (Object.prototype.toString.call(value) !== '[object Object]') return value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, inThisRealm(part)]));
}

globalThis.structuredClone = (value) => inThisRealm(outerClone(value));

/** A browser profile: one IndexedDB and its locks, for any number of tabs, each a real app. */
export class Browser {
  isOnline = true;
  locks = new ModelLocks();
  tabs = new Set<Awaited<ReturnType<Browser['open']>>>();
  /** What each use of storage fails with. */
  storageError = null;
  private keys = 0;

  constructor() {
    globalThis.indexedDB = new IDBFactory();
  }

  setOnline(isOnline) {
    this.isOnline = isOnline;
    for (const { platform } of this.tabs) platform.networkChanges$.next(null);
  }

  closeAll() {
    for (const tab of this.tabs) tab.kill();
  }

  /** With `user` or `scope`, the tab has that plugin, and a signal of that name to change it. */
  async open({
    options = {},
    offline = {},
    backendOptions = {},
    backendTraits = { partialUpdates: true },
    user: firstUser = undefined,
    scope: firstScope = undefined,
    hasFeed = false,
    hasLocks = true,
    loadsAtStart = false,
    checks = runtimeChecks,
    plugins = undefined,
    providers = [],
  } = {}) {
    const feature = createEntityFeature<Item>({ name: 'items', ...options });
    const backend = createTestBackend<Item>(backendTraits);
    const feed = createTestFeed<Item>();
    const [user, scope] = [signal(firstUser), signal(firstScope)];
    const platform = this.createPlatform({ hasLocks });
    const errors = [];
    const app = await createApplication({
      providers: [
        provideStore({}, { runtimeChecks: checks, ...replaceable }),
        { provide: ErrorHandler, useValue: { handleError: (error) => errors.push(error) } },
        { provide: PLATFORM, useValue: platform },
        ...providers,
        provideEntityFeature(
          feature,
          ...(plugins ?? [withBackend(() => backend.inScope(), backendOptions)]),
          ...(firstUser === undefined ? [] : [withUser<Item>(() => user)]),
          ...(firstScope === undefined ? [] : [withScope<Item>(() => scope)]),
          ...(hasFeed ? [withLiveUpdates(feed)] : []),
          withOffline(offline),
        ),
        provideAppInitializer(() => void (loadsAtStart && injectCollection(feature).load())),
      ],
    });
    const inApp = <V>(make: () => V) => runInInjectionContext(app.injector, make);
    const log = [];
    app.injector.get(Actions).subscribe((action) => log.push(action));
    const outbox = inApp(() => injectOffline(feature));
    const tab = {
      feature,
      backend,
      feed,
      platform,
      errors,
      log,
      inApp,
      outbox,
      store: app.injector.get(Store),
      collection: inApp(() => injectCollection(feature)),
      signIn: (id) => (user.set(id), app.tick()),
      enter: (next) => (scope.set(next), app.tick()),
      /** The next request of an operation, once it has been made. */
      request: (operation) => eventually(() => backend.request(operation), 5000),
      asked: () => [...backend.requests, ...backend.commands].map(({ operation }) => operation),
      statuses: () => outbox.waiting().map(({ status }) => status),
      async loadWith(entities) {
        const loaded = tab.collection.load();
        (await tab.request('list')).reply(entities);
        await loaded;
        await settled();
      },
      /** As when the app is destroyed, and its page lives on. */
      destroy: () => app.destroy(),
      /** As when its process is killed: it gets no word, and finishes nothing. */
      kill: () => {
        platform.isDead = true;
        this.tabs.delete(tab);
        this.locks.close(platform);
        if (!app.destroyed) app.destroy();
      },
    };
    this.tabs.add(tab);
    return tab;
  }

  private createPlatform({ hasLocks }) {
    const guarded = (storage) =>
      new Proxy(storage, {
        get:
          (_, name) =>
          (...args) => {
            if (platform.isDead) return NEVER;
            if (this.storageError && name !== 'rescue') return Promise.reject(this.storageError);
            return storage[name](...args);
          },
      });
    const platform = {
      isDead: false,
      /** Whether it hears nothing of the other tabs. */
      isDeaf: false,
      outbox: guarded(new OutboxDatabase()),
      cache: guarded(new CacheDatabase()),
      locks: undefined,
      messages$: new Subject(),
      networkChanges$: new Subject(),
      awake$: new Subject(),
      hidden$: new Subject(),
      isOnline: () => this.isOnline,
      randomKey: () => `key${++this.keys}`,
      post: (message) => {
        for (const { platform: other } of this.tabs) {
          if (other === platform || other.isDeaf) continue;
          setImmediate(() => other.messages$.next(message));
        }
      },
    };
    if (hasLocks) platform.locks = this.locks.of(platform);
    return platform;
  }
}

/** Lets storage, the other tabs and the timers that are due come to rest. */
export async function settled() {
  for (let round = 0; round < 4; round++) {
    await new Promise((wake) => setTimeout(wake));
    for (let turn = 0; turn < 60; turn++) await new Promise((wake) => setImmediate(wake));
  }
}

/** A new browser for each test. */
export function useBrowser() {
  const current = { browser: null as Browser };
  beforeEach(() => (current.browser = new Browser()));
  afterEach(() => current.browser.closeAll());
  return () => current.browser;
}

/** Tells how a promise has ended so far. */
export function track(promise) {
  const state = { status: 'pending', value: undefined };
  promise.then(
    (value) => Object.assign(state, { status: 'resolved', value }),
    (value) => Object.assign(state, { status: 'rejected', value }),
  );
  return state;
}
