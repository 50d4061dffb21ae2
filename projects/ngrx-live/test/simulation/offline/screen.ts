import { runInInjectionContext } from '@angular/core';
import {
  createEntityFeature,
  injectCollection,
  injectScope,
  provideEntityFeature,
  withBackend,
  withLiveUpdates,
  withScope,
  withUser,
} from 'ngrx-live';
import { createOfflineSelectors, injectOffline, withOffline } from 'ngrx-live/offline';
import { Observable } from 'rxjs';
import { ModelFeed } from './model-feed';
import { homeAt } from './model-server';
import { clone } from './model-storage';

const OPERATIONS = ['list', 'get', 'create', 'update', 'remove', 'command'];

const features = new Map();

/** Histories share a feature, as the stores of one process may. */
function featureFor(name, { versioned }) {
  const key = `${name} ${versioned}`;
  if (!features.has(key)) {
    const feature = createEntityFeature<{ id: number; version: number }>({
      name,
      selectVersion: versioned ? (row) => row.version : undefined,
    });
    features.set(key, { feature, selectors: createOfflineSelectors(feature) });
  }
  return features.get(key);
}

/** One feature in one tab. */
export class Screen {
  feature;
  feed;
  collection;
  offline;
  /** The slice that the laws were last checked on. */
  checked;
  /** Whether the current user has asked for the list. */
  wantsList = false;
  private selectors;
  /** The real ids that it has used for its scopes, by the ids that it had entered them with. */
  private parentIds = new Map();

  constructor(
    private world,
    public tab,
    name,
    public isScoped,
  ) {
    Object.assign(this, featureFor(name, world.setting));
    this.feed = new ModelFeed(world, this);
  }

  get state() {
    return this.tab.app.root[this.feature.name];
  }

  get rows() {
    return this.feature.selectAll(this.tab.app.root);
  }

  get waiting() {
    return this.selectors.selectWaiting(this.tab.app.root);
  }

  get refused() {
    return this.selectors.selectRefused(this.tab.app.root);
  }

  get isDurable() {
    return this.selectors.selectDurable(this.tab.app.root);
  }

  /** Whose rows it is meant to show. */
  get home() {
    const { user, place } = this.tab;
    return [this.feature.name, user, this.isScoped ? place.tag : ''].join('/');
  }

  /** The collection that it shows, or `null` while it knows only a temporary id for its scope. */
  get address() {
    if (!this.isScoped) return this.addressOf(null);
    const { id } = this.tab.place;
    const parentId = id > 0 ? id : this.parentIds.get(id);
    return parentId ? this.addressOf({ parentId }) : null;
  }

  addressOf(scope) {
    return this.world.server.addressOf({ feature: this.feature.name, user: this.tab.user, scope });
  }

  noteRealScope(scope) {
    const id = Number(scope?.parentId);
    const { place } = this.tab;
    if (this.world.server.tags.get(id) === place.tag) this.parentIds.set(place.id, id);
  }

  providers() {
    const { users, idempotent, partialUpdates, onConflict, hasFeed } = this.world.setting;
    const { sources } = this.tab.app;
    const scopeNow = () => (this.isScoped ? injectScope() : null);
    const backendFor = (scope, key?) => ({
      ...Object.fromEntries(
        OPERATIONS.map((name) => [name, (...args) => this.send(name, args, { scope, key })]),
      ),
      partialUpdates,
      withIdempotencyKey: (next) => backendFor(scope, next),
    });
    const mine = ({ base, mine: row }) =>
      Object.fromEntries(Object.entries(row).filter(([name, value]) => base[name] !== value));
    const options = { concurrency: 2, onConflict: { merge: 'merge', mine }[onConflict] };
    return provideEntityFeature(
      this.feature,
      withBackend(() => backendFor(scopeNow()), options),
      ...(users ? [withUser(() => sources.user.source)] : []),
      ...(this.isScoped ? [withScope(() => sources.scope.source)] : []),
      ...(hasFeed ? [withLiveUpdates(() => this.feed.open(scopeNow()) as never)] : []),
      withOffline({ idempotent }),
    );
  }

  start() {
    runInInjectionContext(this.tab.app.injector, () => {
      this.collection = injectCollection(this.feature);
      this.offline = injectOffline(this.feature);
    });
  }

  outdate() {
    this.world.freshness.onListOutdated(this);
  }

  load() {
    if (!this.tab.user) return;
    if (!this.wantsList) this.outdate();
    this.wantsList = true;
    this.tab.app.store.dispatch(this.feature.actions.load());
  }

  /** The laws of the pipeline itself are watched by the other simulation. */
  onAction(action) {
    if (!action.type.startsWith(`[${this.feature.name}`)) return;
    this.world.noteAction(action);
    if (action.type.endsWith('Save Failed')) this.world.ledger.onUndone(action.errors);
  }

  private send(operation, args, { scope, key }) {
    const { world, tab } = this;
    return new Observable((subscriber) => {
      if (operation === 'list') this.noteRealScope(scope);
      const address = this.addressOf(scope);
      const sender = { address, home: homeAt(address), screen: this, tab, subscriber };
      const request = { operation, args: clone(args), scope, key, ...sender };
      tab.app.guard(() => world.network.send(request));
    });
  }
}
