import { Observable, Subscription } from 'rxjs';
import { hintAtLostDetails } from '../reading/details-hint';
import { detailsPart } from '../reading/details-part';
import { Loader } from '../reading/loader';
import { Reader } from '../reading/reader';
import { readingPart } from '../reading/reading-part';
import { staleRowsPart } from '../reading/stale-rows-part';
import { Clients } from '../runtime/clients';
import { BackendKind, BackendOptions, EntityBackend } from '../runtime/entity-backend';
import { when } from '../runtime/listener';
import { Part } from '../runtime/part';
import { BACKEND_PLUGIN } from '../runtime/plugin-host';
import { savingPart } from '../saving/saving-part';
import { injectScheduler, Scheduler } from '../saving/scheduler';
import { LiveResults } from '../search/live-results';
import { searchPart } from '../search/search-part';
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
      const scheduler = injectScheduler();
      // Made at once where that can be, so that a mistake in the set-up fails the app's start.
      if (!runtime.bindings.owners) void clients.current.backend;
      return new Observable(() => run(runtime, clients, scheduler));
    },
  };
}

/** Runs the parts of a back end, until the subscription ends. Its writes are left to finish. */
function run<T>(
  runtime: FeatureRuntime<T>,
  clients: Clients<T>,
  scheduler: Scheduler,
): Subscription {
  const { config, groups } = runtime;
  const reader = new Reader(runtime, clients);
  const loader = new Loader(runtime, clients, reader, (id): boolean =>
    searcher.refreshThoseWith(id),
  );
  const searcher = new Searcher(runtime, clients, reader, loader);
  const announce = (remote: boolean): void =>
    runtime.dispatch(groups.syncActions.backendChanged({ remote }));
  const parts: (Part<T> | false)[] = [
    {
      listeners: [
        when(groups.syncActions.init, () => announce(true)),
        when(groups.cacheActions.removeAll, () => reader.forbidJoining()),
      ],
    },
    readingPart(runtime, reader, loader),
    searchPart(runtime, searcher, loader),
    config.search.live && liveResultsPart(runtime, new LiveResults(runtime, searcher)),
    savingPart(runtime, clients, { scheduler, refreshRows: (ids) => loader.refreshRows(ids) }),
    staleRowsPart(runtime, reader, loader),
    config.detailFields.length > 0 && detailsPart(runtime, loader),
    (typeof ngDevMode === 'undefined' || !!ngDevMode) && hintsPart(runtime, clients),
  ];
  const running = new Subscription();
  for (const part of parts) if (part) running.add(runtime.addPart(part));
  running.add(() => announce(false));
  announce(true);
  return running;
}

/** Tells the live result sets of each row that the server has spoken of. */
function liveResultsPart<T>({ config, groups }: FeatureRuntime<T>, live: LiveResults<T>): Part<T> {
  const { saveSucceeded, pushed, loadOneSucceeded } = groups.apiActions;
  const listeners = [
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
  return { listeners, stop: () => live.stop() };
}

function hintsPart<T>(runtime: FeatureRuntime<T>, { parser }: Clients<T>): Part<T> {
  const { loadSucceeded, searchSucceeded, pushed } = runtime.groups.apiActions;
  const listeners = [
    when(loadSucceeded, () => hintAtLostDetails(runtime)),
    when(searchSucceeded, () => hintAtLostDetails(runtime)),
    when(
      pushed,
      ({ entities, snapshot }) => (snapshot ?? entities.length) && hintAtLostDetails(runtime),
    ),
  ];
  return { listeners, unmappedFieldIn: (record) => parser.unmappedFieldIn(record) };
}
