import { Observable, Subscription } from 'rxjs';
import { hintAtLostDetails } from '../reading/details-hint';
import { DetailsWatcher } from '../reading/details-watcher';
import { Invalidations } from '../reading/invalidations';
import { Loader } from '../reading/loader';
import { Reader } from '../reading/reader';
import { followOwner, readingEffects, StaleRowWatcher } from '../reading/reading-effects';
import { WatchedRows } from '../reading/watched-rows';
import { Clients } from '../runtime/clients';
import { BackendKind, BackendOptions, EntityBackend } from '../runtime/entity-backend';
import { Listener, notify, when } from '../runtime/listener';
import { BACKEND_PLUGIN } from '../runtime/plugin-host';
import { WritePipeline } from '../saving/pipeline';
import { LiveResults } from '../search/live-results';
import { searchEffects } from '../search/search-effects';
import { Searcher } from '../search/searcher';
import { FeatureRuntime, injectRuntime } from './feature-runtime';
import { EntityPlugin } from './plugin';

/**
 * Connects a feature's `actions` to a back end of any kind. The factory may call `inject()`. With
 * `withUser` or `withScope`, it is called for each user and scope.
 *
 * @example
 * withBackend(() => {
 *   const api = inject(OffersApi);
 *   return { list: () => api.all(), get: (id) => api.find(String(id)) };
 * });
 */
export function withBackend<T>(
  factory: () => EntityBackend<T>,
  options: BackendOptions<NoInfer<T>> = {},
): EntityPlugin<T> {
  return backendPlugin({ create: () => factory(), outlivesReset: true }, options);
}

export function backendPlugin<T>(
  kind: BackendKind<T>,
  options: BackendOptions<T>,
): EntityPlugin<T> {
  return {
    name: BACKEND_PLUGIN,
    connect(feature) {
      const runtime = injectRuntime(feature);
      const clients = new Clients(runtime, kind, options);
      if (typeof ngDevMode === 'undefined' || ngDevMode) {
        runtime.unmappedFieldIn = (record) => clients.parser.unmappedFieldIn(record);
      }
      // Made at once where that can be, so that a mistake in the set-up fails the app's start.
      if (!runtime.bindings.sources.size) void clients.current.backend;
      return new Observable(() => runJobs(runtime, clients));
    },
  };
}

/** Runs reading, search and saving on one back end, until the subscription ends. */
function runJobs<T>(runtime: FeatureRuntime<T>, clients: Clients<T>): Subscription {
  const { actions, cacheActions, syncActions } = runtime.groups;
  const reader = new Reader(runtime, clients);
  const loader = new Loader(runtime, clients, reader, (id): boolean =>
    searcher.refreshThoseWith(id),
  );
  const searcher = new Searcher(runtime, clients, reader, loader);
  const staleRows = new StaleRowWatcher(runtime, loader);
  const details = new DetailsWatcher(runtime, reader, loader);
  const invalidations = new Invalidations(runtime, loader);
  const watchedRows = new WatchedRows(runtime, reader, loader);
  const liveResults = new LiveResults(runtime, searcher);
  runtime.isReading = () => reader.isReading;
  const announce = (remote: boolean): void =>
    runtime.dispatch(syncActions.backendChanged({ remote }));
  const listeners = [
    when(syncActions.init, () => announce(true)),
    when(syncActions.init, () => staleRows.restart()),
    when(cacheActions.removeAll, () => reader.forbidJoining()),
    when(actions.select, () => details.selected()),
    when(syncActions.invalidated, ({ ids }) => {
      invalidations.take(ids);
      watchedRows.expectLateRecord(ids);
      if (!loader.readsRows) searcher.refreshAll();
    }),
    ...readingEffects(runtime, reader, loader),
    when(runtime.groups.apiActions.loadSucceeded, () => watchedRows.listLoaded()),
    ...searchEffects(runtime, searcher),
    when(actions.resync, () => watchedRows.resynced()),
    ...(runtime.config.search.live ? changeListeners(runtime, liveResults) : []),
    ...new WritePipeline(runtime, clients, (ids) => loader.refreshRows(ids)).listeners(),
    ...(typeof ngDevMode === 'undefined' || ngDevMode ? hints(runtime) : []),
  ];

  const subscription = runtime.actions$.subscribe((action) => {
    notify(listeners, action);
    staleRows.check();
    invalidations.check();
    details.check();
    watchedRows.check();
  });
  subscription.add(
    followOwner(runtime, reader, loader, () => {
      searcher.resume();
      staleRows.check();
      watchedRows.check();
    }),
  );
  subscription.add(runtime.bindings.leaving.subscribe(() => invalidations.clear()));
  subscription.add(staleRows.followSlice());
  subscription.add(
    runtime.watched.changes.subscribe(() => {
      // A selection has its own action. This is for a form.
      if (runtime.watched.isHeld)
        runtime.bindings.step(() => subscription.closed || details.check());
    }),
  );
  subscription.add(runtime.reconnects.subscribe(() => reader.distrustAll()));
  // Writes are left to finish: cancelling them would lose edits.
  subscription.add(() => {
    details.stop();
    liveResults.stop();
    reader.stop();
    announce(false);
  });
  announce(true);
  subscription.add(watchedRows.start());
  return subscription;
}

/** Tells the live result sets of each row that the server has spoken of. */
function changeListeners<T>(
  { config, groups }: FeatureRuntime<T>,
  live: LiveResults<T>,
): Listener[] {
  const { saveSucceeded, pushed, loadOneSucceeded } = groups.apiActions;
  return [
    when(saveSucceeded, ({ results }) =>
      live.heard(
        results.map(({ id }) => id),
        { isChange: true },
      ),
    ),
    when(groups.syncActions.invalidated, ({ ids }) => live.heard(ids, { isChange: true })),
    when(loadOneSucceeded, ({ id }) => live.heard([id], { isChange: false })),
    when(pushed, ({ snapshot, entities, updates, removedIds }) => {
      const records = snapshot ? [...snapshot, ...entities] : entities;
      const ids = [
        ...records.map((record) => config.idOf(record)),
        ...updates.map(({ id }) => id),
        ...removedIds,
      ];
      live.heard(ids, { isChange: true });
    }),
  ];
}

function hints<T>(runtime: FeatureRuntime<T>): Listener[] {
  const { loadSucceeded, searchSucceeded, pushed } = runtime.groups.apiActions;
  return [
    when(loadSucceeded, () => hintAtLostDetails(runtime)),
    when(searchSucceeded, () => hintAtLostDetails(runtime)),
    when(
      pushed,
      ({ entities, snapshot }) => (snapshot ?? entities.length) && hintAtLostDetails(runtime),
    ),
  ];
}
