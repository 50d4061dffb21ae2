import { createEnvironmentInjector, runInInjectionContext } from '@angular/core';
import {
  createEntityFeature,
  injectCollection,
  provideEntityFeature,
  withBackend,
} from 'ngrx-live';
import { injectOffline, withOffline } from 'ngrx-live/offline';
import { injectHistory } from 'ngrx-live/undo';
import { Observable } from 'rxjs';
import { clone } from '../offline/model-storage';

const OPERATIONS = ['list', 'get', 'search', 'create', 'update', 'remove'];
const BULK_OPERATIONS = ['createMany', 'updateMany', 'removeMany'];

/** No request times out, so each has an answer or is lost by the network's choice. In ms. */
const TIMEOUT = 3_600_000;

const FEATURES = {
  projects: createEntityFeature<{ id: string | number }>({ name: 'projects' }),
  tasks: createEntityFeature<{ id: string | number }>({ name: 'tasks' }),
};

/** One feature in one tab. Its back end and its outbox are provided by a route of its own. */
export class Screen {
  feature;
  /** The route's injector, or `null` while it is closed. */
  route = null;
  collection;
  offline;
  history;
  component = null;

  constructor(
    private world,
    public tab,
    public name,
  ) {
    this.feature = FEATURES[name];
  }

  get rows() {
    return this.collection.all();
  }

  providers() {
    return provideEntityFeature(this.feature);
  }

  start() {
    const { hasOutbox, undoes } = this.world.setting;
    this.openRoute();
    runInInjectionContext(this.tab.app.injector, () => {
      this.collection = injectCollection(this.feature);
      if (hasOutbox) this.offline = injectOffline(this.feature);
      if (undoes) this.history = injectHistory(...Object.values(FEATURES));
    });
  }

  openRoute() {
    const { hasOutbox, idempotent, concurrency } = this.world.setting;
    const providers = provideEntityFeature(
      this.feature,
      withBackend(() => this.createBackend(), { concurrency, timeout: TIMEOUT }),
      ...(hasOutbox ? [withOffline({ idempotent })] : []),
    );
    this.route = createEnvironmentInjector([providers], this.tab.app.injector);
  }

  closeRoute() {
    this.component?.destroy();
    this.route.destroy();
    this.route = null;
  }

  load() {
    this.collection.load();
  }

  onAction(action) {
    if (!action.type.startsWith(`[${this.name}`)) return;
    this.world.noteAction(action);
    this.world.ledger.onAction(this, action);
    // The effects of a component follow the state.
    this.tab.app.isBehind = true;
  }

  private createBackend(key?) {
    const { hasBulk, hasUpsert, partialUpdates } = this.world.setting;
    const names = [OPERATIONS, hasBulk ? BULK_OPERATIONS : [], hasUpsert ? 'upsert' : []].flat();
    return {
      ...Object.fromEntries(names.map((name) => [name, (...args) => this.send(name, args, key)])),
      partialUpdates,
      withIdempotencyKey: (next) => this.createBackend(next),
    };
  }

  private send(operation, args, key) {
    const { world, tab, name: feature } = this;
    return new Observable((subscriber) => {
      const request = { feature, operation, args: clone(args), key, tab, subscriber };
      tab.app.guard(() => world.network.send(request));
    });
  }
}
