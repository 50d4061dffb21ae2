import {
  catchError,
  defaultIfEmpty,
  defer,
  first,
  identity,
  isObservable,
  MonoTypeOperatorFunction,
  NEVER,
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
import { devOnly, withAdvice } from '../adapter/advice';
import { equal, isObject, merge } from '../adapter/equality';
import { isId } from '../adapter/operations';
import { attempt, messageFor } from '../state/config';
import { confirmedIn } from '../state/sync-state';
import { EntityId } from '../table/table';
import { Binding } from './binding';
import { Attempt, BackendKind, BackendOptions, OwnBackend, SPARSE } from './entity-backend';
import { causeOfFailure, errorWith, nullIfNotFound, statusIn } from './errors';
import { hintIfEmpty } from './hint';
import { Originals } from './originals';
import { Parser } from './parser';
import type { Part } from './part';
import { checkRecord } from './records';
import { Runtime } from './runtime';
import { BadRecord, isBadRecord } from './schema';
import { ServerReplies } from './server-replies';
import type { SparseReader } from './sparse-reader';
import { MAX_DELAY } from './timers';

export type Operation = Exclude<
  keyof OwnBackend<unknown>,
  'paging' | 'listPaging' | 'partialUpdates' | 'withIdempotencyKey' | 'tagOf' | 'forAttempt'
>;

/** How long a read waits for a feed that is connecting, in ms. */
const FEED_WAIT = 500;

const DEFAULT_TIMEOUT = 30_000;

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

/** The entities of a reply, and the ids of its records that were of no use. */
export interface Records<T> {
  readonly entities: T[];
  readonly rejectedIds: EntityId[];
}

/** The reason that a write is refused with once its user has gone. */
export function userChanged(): Error {
  return new Error('the user changed before it was sent.');
}

/** What the clients of one feature share. */
export interface ClientSetup<T> {
  readonly runtime: Runtime<T>;
  readonly serverReplies: ServerReplies;
  readonly parser: Parser<T>;
  readonly kind: BackendKind<T>;
  readonly options: BackendOptions<T>;
  createBackend(binding: Binding<T>): OwnBackend<T>;
}

/** Calls the back end of one binding, so that each call ends and each record is checked. */
export class Client<T> {
  readonly options: BackendOptions<T>;
  readonly parser: Parser<T>;
  readonly kind: BackendKind<T>;
  /** Whether the 404s of `get` may be those of a route that the server lacks. */
  doubtsGet = false;
  readonly sparse?: SparseReader<T>;

  readonly #setup: ClientSetup<T>;
  #created?: OwnBackend<T>;
  readonly #runtime: Runtime<T>;
  #hasGotRow = false;
  #known?: Record<'parts' | 'ofRecords', readonly Part<T>[]>;

  constructor(
    setup: ClientSetup<T>,
    readonly binding: Binding<T>,
    created?: OwnBackend<T>,
  ) {
    this.#setup = setup;
    this.#created = created;
    this.#runtime = setup.runtime;
    this.options = setup.options;
    this.parser = setup.parser;
    this.kind = setup.kind;
    this.sparse = this.kind.sparseReaderFor?.({
      config: this.#runtime.config,
      kind: this.kind,
      parser: this.parser,
      originals: new Originals(binding),
      check: (record) => this.#checkWhole(record),
      confirmed: (id) => confirmedIn(binding.state, id),
      equal,
      merge,
    });
  }

  /** It has no operations while there is nobody, or no real scope, to make it for. */
  get backend(): OwnBackend<T> {
    if (!this.#created && this.binding.isReady && !this.binding.hasEnded) {
      this.#created = this.#setup.createBackend(this.binding);
    }
    return this.#created ?? {};
  }

  /** Like `backend`, to see what it offers. One that cannot be made fails the calls instead. */
  get operations(): OwnBackend<T> {
    return attempt(() => this.backend) ?? {};
  }

  /** This client, so that its write is sent as an outbox has noted it. */
  forAttempt(attempt?: Attempt<T>): Client<T> {
    if (!attempt) return this;
    const { backend } = this;
    const keyed = attempt.key === undefined ? undefined : backend.withIdempotencyKey?.(attempt.key);
    return new Client(this.#setup, this.binding, backend.forAttempt?.(attempt) ?? keyed ?? backend);
  }

  /** Emits once a read can be made. It waits for that no longer than for a reply. */
  whenReady(): Observable<unknown> {
    const { binding } = this;
    if (binding.isReady) return of(null);
    const notReady = (): Error => new Error(binding.obstacle ?? 'its scope has no real id yet.');
    const ready$ = binding.whenReady().pipe(this.#limitTime(notReady));
    if (!binding.obstacle) return ready$;
    // The owner may never come, and the timer must not keep the app from becoming stable.
    return new Observable((subscriber) =>
      this.#runtime.zone.runOutsideAngular(() => ready$.subscribe(subscriber)),
    );
  }

  assertSameUser(): void {
    this.#runtime.bindings.check();
    if (this.binding.hasEnded) throw userChanged();
  }

  /** A call that is a write, or part of one. */
  call(operation: Operation, ...args: unknown[]): Observable<unknown> {
    this.assertSameUser();
    this.#setup.serverReplies.expire();
    return this.#ask(operation, args).pipe(
      typeof ngDevMode === 'undefined' || ngDevMode
        ? hintIfEmpty(this.#runtime.config, operation)
        : identity,
      defaultIfEmpty(undefined),
      catchError((thrown) => throwError(() => causeOfFailure(thrown, args))),
    );
  }

  /** A call that changes nothing. It is sent after `wait` ms. */
  read(operation: Operation, argument: unknown, progress: Progress, wait = 0): Observable<unknown> {
    const { binding } = this;
    const { serverReplies } = this.#setup;
    const owner = binding.hasOwner ? ` ${JSON.stringify(binding.key)}` : '';
    const key = `ngrx-live ${this.#runtime.config.name} ${operation} ${JSON.stringify(argument)}${owner}`;
    const reply$ = this.#runtime.temporaryIds.whenReal(argument).pipe(
      switchMap((real) => this.#ifCurrent(this.#ask(operation, real === undefined ? [] : [real]))),
      throwIfEmpty(() => this.#problem(`got no reply to ${operation}: the observable was empty.`)),
      // Before it is recorded, so that the browser learns of a missing entity too.
      operation === 'get' ? nullIfNotFound() : identity,
      switchMap((reply) => this.#ifCurrent(of(reply))),
    );
    return defer(() => {
      if (serverReplies.onServer) return serverReplies.record(key, reply$);
      const recorded = progress.awaited && serverReplies.take(key);
      if (recorded) {
        // The resync for the time since the page was rendered has run without this.
        progress.outdated = this.#runtime.sync.connection === 'live';
        return of(recorded.reply);
      }
      return (wait ? timer(wait) : of(0)).pipe(
        switchMap(() => this.#feedOpened()),
        switchMap(() => {
          progress.sent = true;
          return reply$;
        }),
      );
    });
  }

  /** The entity of a record that was read alone. It throws for a bad one. */
  entity(record: unknown): T {
    this.parser.noteShape(record, 'single');
    return this.#check(record);
  }

  /** Throws for a record that a part refuses. */
  admit(record: unknown): void {
    for (const part of this.#recordParts()) part.checkRecord?.(record);
  }

  arrayOf(reply: unknown): readonly unknown[] {
    if (Array.isArray(reply)) return reply;
    throw this.#problem('got no array of entities from its back end.');
  }

  /** The entities of a list. Bad records are reported and left out. */
  entities(reply: unknown): Records<T> {
    const records = this.arrayOf(reply);
    this.parser.noteShape(records[0], 'list');
    const entities: T[] = [];
    const rejected: BadRecord[] = [];
    for (const record of records) {
      try {
        entities.push(this.#check(record));
      } catch (error) {
        // Any other fault is in the app's set-up, and would hit every record.
        if (!isBadRecord(error)) throw error;
        rejected.push(error);
      }
    }
    // So is a wrong `selectId`, or an asynchronous schema.
    if (!entities.length && rejected[0]?.blamesSetup) {
      if (rejected[0].body.id !== null) this.#runtime.report('read a record', rejected[0]);
      throw rejected[0];
    }
    for (const error of rejected.slice(0, MAX_REPORTS))
      this.#runtime.report('read a record', error);
    const more = rejected.length - MAX_REPORTS;
    if (more > 0) {
      this.#runtime.report('read a record', this.#problem(`skipped ${more} more invalid records.`));
    }
    return { entities, rejectedIds: rejected.map(({ body }) => body.id).filter(isId) };
  }

  #check(record: unknown): T {
    if (!this.sparse || !isObject(record)) return this.#checkWhole(record);
    const part = record[SPARSE];
    return part ? this.sparse.ofSparse(part) : this.sparse.ofWhole(record);
  }

  #checkWhole(record: unknown): T {
    const parse = (raw: unknown): T => this.parser.parse(raw);
    const wrapper = this.#recordParts().find(({ wrapParse }) => wrapParse);
    this.admit(record);
    return checkRecord(
      this.#runtime.config,
      this.binding,
      wrapper?.wrapParse?.(record, parse) ?? parse(record),
    );
  }

  /** Few parts look at records, and a list has many. */
  #recordParts(): readonly Part<T>[] {
    const { parts } = this.#runtime;
    if (this.#known?.parts !== parts) {
      this.#known = {
        parts,
        ofRecords: parts.filter((part) => part.checkRecord ?? part.wrapParse),
      };
    }
    return this.#known.ofRecords;
  }

  /** A read of an owner who has gone stops here. The change of owner cancels it, or starts it anew. */
  #ifCurrent(next$: Observable<unknown>): Observable<unknown> {
    return this.#runtime.bindings.isCurrent(this.binding) ? next$ : NEVER;
  }

  #ask(operation: Operation, args: unknown[]): Observable<unknown> {
    const limit = this.options.timeout ?? DEFAULT_TIMEOUT;
    const timedOut = (): Error =>
      this.#problem(`got no reply to ${operation} in ${limit} ms.`, { status: 0 });
    return defer(() => {
      const { backend } = this;
      const method = backend[operation] as ((...args: unknown[]) => unknown) | undefined;
      if (!method) {
        throw this.#problem(
          withAdvice(`has a back end without ${operation}().`, devOnly('Add it there.')),
          {
            blamesSetup: true,
          },
        );
      }
      try {
        const reply = method.apply(backend, args);
        return isObservable(reply) ? reply : Promise.resolve(reply);
      } catch (thrown) {
        // `fetch` rejects with such an error when the network is down. This one is a fault in the code.
        throw thrown instanceof TypeError ? new Error(thrown.message) : thrown;
      }
    }).pipe(take(1), this.#limitTime(timedOut), operation === 'get' ? this.#judgeGet() : identity);
  }

  #judgeGet(): MonoTypeOperatorFunction<unknown> {
    // Details come from nowhere else, so an app that has them has the route.
    const isProven = (): boolean => this.#hasGotRow || this.#runtime.config.detailFields.length > 0;
    return tap({
      next: (record) => {
        this.#hasGotRow ||= !!record;
        this.doubtsGet = false;
      },
      error: (thrown) => (this.doubtsGet = statusIn(thrown) === 404 && !isProven()),
    });
  }

  #limitTime(error: () => Error): MonoTypeOperatorFunction<unknown> {
    const first = Math.min(this.options.timeout ?? DEFAULT_TIMEOUT, MAX_DELAY);
    return timeout({ first, with: () => throwError(error) });
  }

  /** What is read before the feed opens must be read again after, so it pays to wait a moment. */
  #feedOpened(): Observable<unknown> {
    if (this.#runtime.sync.connection !== 'connecting') return of(null);
    return this.#runtime.gate.actions.pipe(
      first(() => this.#runtime.sync.connection !== 'connecting', null),
      timeout({ first: FEED_WAIT, with: () => of(null) }),
    );
  }

  #problem(text: string, details?: object): Error {
    return errorWith(messageFor(this.#runtime.config.name, text), details);
  }
}
