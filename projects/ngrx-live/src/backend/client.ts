import { isPlatformServer } from '@angular/common';
import {
  ApplicationRef,
  inject,
  Injector,
  makeStateKey,
  PendingTasks,
  PLATFORM_ID,
  TransferState,
} from '@angular/core';
import {
  defaultIfEmpty,
  defer,
  finalize,
  first,
  isObservable,
  Observable,
  of,
  switchMap,
  take,
  tap,
  throwError,
  throwIfEmpty,
  timeout,
  timer,
} from 'rxjs';
import { equal } from '../adapter/equality';
import { isId } from '../adapter/operations';
import { messageFor } from '../feature/config';
import { asJson, errorWith } from '../providers/errors';
import { BadRecord, checkRecord } from '../providers/records';
import { Runtime } from '../providers/runtime';
import { EntityId } from '../table/table';
import { BackendOptions, EntityBackend } from './entity-backend';
import { Parser } from './parser';

export type Operation = Exclude<keyof EntityBackend<unknown>, 'paging'>;

/** How long a read waits for a feed that is connecting, in ms. */
const FEED_WAIT = 500;

/** How many bad records of one reply are reported one by one. */
const MAX_REPORTS = 20;

/** How far a read has come. */
export interface Progress {
  /** Whether a user waits for it, and sees its status. */
  awaited: boolean;
  sent: boolean;
  /** Whether its reply is known to be old, so that it must be read again. */
  outdated?: boolean;
}

/** Calls a back end, so that each call ends and each record is checked. */
export interface Client<T> {
  readonly backend: EntityBackend<T>;
  readonly onServer: boolean;
  /** Each temporary id, and the server's once it is known. */
  readonly temporaryIds: Map<string, EntityId | null>;
  call(operation: Operation, ...args: unknown[]): Observable<unknown>;
  /** A call that changes nothing. It is sent after `wait` ms. */
  read(
    operation: Operation,
    argument: unknown,
    progress: Progress,
    wait?: number,
  ): Observable<unknown>;
  readonly parse: Parser<T>;
  entities(records: unknown): { entities: T[]; rejectedIds: EntityId[] };
}

export function injectClient<T>(
  runtime: Runtime<T>,
  backend: EntityBackend<T>,
  { timeout: limit = 30_000 }: BackendOptions,
  parse: Parser<T>,
): Client<T> {
  const { config, apiActions } = runtime;
  const onServer = isPlatformServer(inject(PLATFORM_ID));
  const transfer = inject(TransferState);
  const tasks = inject(PendingTasks);
  const problem = (text: string, status?: number): Error =>
    errorWith(messageFor(config.name, text), { status });

  // Replies from the rendering server serve the app's start. Later they are old news.
  let isStarting = !onServer && !transfer.isEmpty;
  if (isStarting) {
    const injector = inject(Injector);
    // The app is still being created, and cannot be injected yet.
    void Promise.resolve()
      .then(() => injector.get(ApplicationRef).whenStable())
      .catch(() => undefined)
      .then(() => (isStarting = false));
  }

  const ask = (operation: Operation, args: unknown[]): Observable<unknown> =>
    defer(() => {
      const method = backend[operation] as ((...args: unknown[]) => unknown) | undefined;
      if (!method) throw problem(`has a back end without ${operation}(). Add it there.`);
      const reply = method.apply(backend, args);
      return isObservable(reply) ? reply : Promise.resolve(reply);
    }).pipe(
      take(1),
      timeout({
        // Timers overflow past this, and would fire at once.
        first: Math.min(limit, 2 ** 31 - 1),
        with: () => throwError(() => problem(`got no reply to ${operation} in ${limit} ms.`, 0)),
      }),
    );

  // What is read before the feed opens must be read again after, so it pays to wait a moment.
  const feedOpen = defer(() =>
    runtime.sync().connection === 'connecting'
      ? runtime.actions$.pipe(
          first(({ type }) => type === apiActions.connectionChanged.type, null),
          timeout({ first: FEED_WAIT, with: () => of(null) }),
        )
      : of(null),
  );

  return {
    backend,
    onServer,
    parse,
    temporaryIds: new Map(),
    call(operation, ...args) {
      isStarting = false;
      return ask(operation, args).pipe(defaultIfEmpty(undefined));
    },

    read: (operation, argument, progress, wait) =>
      defer(() => {
        const key = makeStateKey<unknown>(
          `ngrx-live ${config.name} ${operation} ${JSON.stringify(argument)}`,
        );
        if (isStarting && progress.awaited && transfer.hasKey(key)) {
          // The resync for the time since the page was rendered has run without this.
          progress.outdated = runtime.sync().connection === 'live';
          const reply = transfer.get(key, null);
          transfer.remove(key);
          return of(reply);
        }
        const reply$ = ask(operation, argument === undefined ? [] : [argument]).pipe(
          throwIfEmpty(() => problem(`got no reply to ${operation}: the observable was empty.`)),
        );
        if (!onServer) {
          return (wait ? timer(wait) : of(0)).pipe(
            switchMap(() => feedOpen),
            switchMap(() => ((progress.sent = true), reply$)),
          );
        }
        return reply$.pipe(
          tap((reply) => {
            // The page is written after `parse`, which may change the reply, so it gets the copy.
            const copy = asJson(reply);
            // Dates and instances would reach the browser as something else, so it asks for those.
            if (equal(reply, copy)) transfer.set(key, copy);
          }),
          finalize(tasks.add()),
        );
      }),

    entities(records) {
      if (!Array.isArray(records)) throw problem('got no array of entities from its back end.');
      const entities: T[] = [];
      const rejected: unknown[] = [];
      for (const record of records) {
        try {
          entities.push(checkRecord(config, parse(record)));
        } catch (error) {
          // Any other fault is in the app's set-up, and would hit every record.
          const { body } = error as Partial<BadRecord>;
          if (!body) throw error;
          if (rejected.push(body.id) <= MAX_REPORTS) runtime.report('', error);
        }
      }
      const more = rejected.length - MAX_REPORTS;
      if (more > 0) runtime.report('', problem(`skipped ${more} more invalid records.`));
      return { entities, rejectedIds: rejected.filter(isId) };
    },
  };
}
