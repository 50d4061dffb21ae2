import { Observable } from 'rxjs';
import { Config } from '../feature/config';
import { EntityPlugin } from '../providers/plugin';
import { injectRuntime } from '../providers/runtime';
import { injectClient } from './client';
import { BackendOptions, EntityBackend } from './entity-backend';
import { when } from './listener';
import { loading } from './loading';
import { createParser, Parser } from './parser';
import { Reader } from './reader';
import { saving } from './saving';
import { searching } from './searching';

/**
 * Connects a feature's `actions` to a back end of any kind. The factory may call `inject()`.
 *
 * @example
 * withBackend(() => {
 *   const api = inject(OffersApi);
 *   return { list: () => api.all(), get: (id) => api.find(String(id)) };
 * });
 */
export function withBackend<T>(
  factory: () => EntityBackend<T>,
  options: BackendOptions = {},
): EntityPlugin<T> {
  return backendPlugin(() => factory(), options);
}

/** `parse` runs after a reply has crossed from the rendering server, so it may make any object. */
export function backendPlugin<T>(
  factory: (config: Config<T>) => EntityBackend<T>,
  options: BackendOptions,
  parse: Parser<T> = createParser(),
): EntityPlugin<T> {
  return {
    name: 'backend',
    connect(feature) {
      const runtime = injectRuntime(feature);
      const { syncActions } = runtime;
      const client = injectClient(runtime, factory(runtime.config), options, parse);
      const reader = new Reader(runtime, !client.onServer);
      const { listeners: loads, verify } = loading(runtime, client, reader);
      const announce = (remote: boolean): void =>
        runtime.dispatch(syncActions.backendChanged({ remote }));
      let doubtsSeen = 0;

      const listeners = [
        ...loads,
        ...searching(runtime, client, reader, verify),
        ...saving(runtime, client, verify, options.concurrency),
        // The state was replaced, and knows nothing of the reads in flight.
        when(syncActions.init, () => {
          doubtsSeen = 0;
          announce(true);
          for (const { read, awaited } of [...reader.jobs.values()]) reader.start(read, !awaited);
        }),
      ];

      return new Observable(() => {
        const subscription = runtime.actions$.subscribe((action) => {
          for (const [type, react] of listeners) if (type === action.type) react(action);
          const { serial, ids } = runtime.sync().doubts;
          if (serial > doubtsSeen) {
            doubtsSeen = serial;
            verify(ids);
          }
        });
        announce(true);
        // Writes are left to finish: cancelling them would lose edits.
        return () => {
          subscription.unsubscribe();
          reader.stop();
          announce(false);
        };
      });
    },
  };
}
