import type { Action } from '@ngrx/store';
import { Observable, Subscription, switchMap } from 'rxjs';
import { BackOff } from '../runtime/back-off';
import { Progress } from '../runtime/client';
import { Clients } from '../runtime/clients';
import {
  blamesSetup,
  isSignedOut,
  retryAfterIn,
  SignInOptions,
  toEntityError,
} from '../runtime/errors';
import { Runtime } from '../runtime/runtime';
import { EntityError } from '../state/models';
import { EntityId } from '../table/table';
import { ReadingActions } from './reading-actions';

/** One thing that can be asked for: the list, an entity, or a result set. */
export interface Read {
  readonly request: string;
  /** The row that it is for, if it is for one. */
  readonly id?: EntityId;
  /** The key of the result set that it is for, if it is for one. */
  readonly key?: string;
  /** Completes "could not ...". */
  readonly what: string;
  started(quiet: boolean): Action;
  /** Emits the action for the reply. */
  ask(progress: Progress): Observable<Action>;
  failed(error: EntityError): Action;
}

/** A read under way. */
export interface Job extends Progress {
  readonly read: Read;
  /** Whether the store is stale until it succeeds, so that it is tried until then. */
  retries: boolean;
  /** Shared by all tries of the read. */
  readonly backOff: BackOff;
  /** Whether it was sent before a gap in the feed, and so may never be answered. */
  mayBeLost?: boolean;
  /** The refresh that is to follow it. */
  next?: Read;
  /** Whether it backs off for as long as the server has asked. */
  isToldToWait?: boolean;
  /** Whether a later load needs a request of its own. */
  forbidsJoining?: boolean;
  readonly subscription: Subscription;
}

/** A refresh that can wait does so while this many reads are in flight. */
const MAX_IN_FLIGHT = 8;

/** Client errors that time may cure. */
const PASSING_CLIENT_ERRORS = [408, 429];

/** Whether another try may end otherwise. */
function mayPass(error: EntityError, options: SignInOptions): boolean {
  const { status } = error;
  const isClientError = status !== null && status >= 400 && status < 500;
  return !isClientError || PASSING_CLIENT_ERRORS.includes(status) || isSignedOut(error, options);
}

/**
 * Runs reads, at most one for each request, and sees to it that each ends. A load is a read that a
 * user awaits. A refresh brings stale data up to date, and shows no loading status.
 */
export class Reader<T> {
  readonly #runtime: Runtime<T, ReadingActions<T>>;
  readonly #clients: Clients<T>;
  readonly #jobs = new Map<string, Job>();
  readonly #waiting = new Map<string, Read>();

  constructor(runtime: Runtime<T, ReadingActions<T>>, clients: Clients<T>) {
    this.#runtime = runtime;
    this.#clients = clients;
  }

  get isReading(): boolean {
    return this.#jobs.size > 0 || this.#waiting.size > 0;
  }

  jobOf(request: string): Readonly<Job> | undefined {
    return this.#jobs.get(request);
  }

  /** The rows that are being read one by one. */
  idsInFlight(): EntityId[] {
    return [...this.#jobs.values()].flatMap(({ read }) => read.id ?? []);
  }

  /** Starts a read in place of the one in flight. */
  load(read: Read): void {
    this.#start(read, { quiet: false });
  }

  /** Reads again, unless a read is about to be sent anyway. One that is in flight ends first. */
  refresh(read: Read): void {
    const job = this.#jobs.get(read.request);
    if (this.#clients.current.binding.obstacle) return;
    if (job && !job.sent) return;
    const mayStart = !job || (job.backOff.isWaiting ? !job.isToldToWait : job.mayBeLost);
    if (mayStart) this.#start(read, { quiet: true });
    else Object.assign(job, { next: read, retries: true });
  }

  /** Like `refresh`, for the reads that come by the hundred. */
  refreshInTurn(read: Read): void {
    if (this.#jobs.has(read.request)) return this.refresh(read);
    this.#waiting.set(read.request, read);
    this.#startWaiting();
  }

  /** Sends each read in flight again, for a state that knows nothing of them. */
  restart(): void {
    for (const { read, next, awaited } of [...this.#jobs.values()])
      this.#start(next ?? read, { quiet: !awaited });
  }

  /** The network was lost. A refresh need not wait for the reads that were in flight then. */
  distrustAll(): void {
    for (const job of this.#jobs.values()) job.mayBeLost = job.sent;
  }

  /** The app has emptied the collection, and may now mean another one by the same request. */
  forbidJoining(): void {
    for (const job of this.#jobs.values()) job.forbidsJoining = true;
  }

  /** Drops every read, for a slice that no longer tells of any. */
  cancelAll(): void {
    this.#waiting.clear();
    for (const request of this.#jobs.keys()) this.cancel(request);
  }

  cancel(request: string): void {
    this.#jobs.get(request)?.subscription.unsubscribe();
    this.#jobs.delete(request);
    this.#startWaiting();
  }

  /** Ends every read, for good. */
  stop(): void {
    this.#waiting.clear();
    for (const [request, job] of this.#jobs) {
      this.cancel(request);
      this.#giveUp(job, this.#errorOf(job, new Error('its injector is gone.')));
    }
  }

  #start(read: Read, { quiet, backOff }: { quiet: boolean; backOff?: BackOff }): void {
    const old = this.#jobs.get(read.request);
    old?.subscription.unsubscribe();
    const wasWaiting = this.#waiting.delete(read.request);
    const job: Job = {
      read,
      backOff: backOff ?? new BackOff(),
      awaited: !quiet || !!old?.awaited,
      retries: quiet || wasWaiting || !!old?.retries,
      sent: false,
      subscription: new Subscription(),
    };
    job.subscription.add(() => job.backOff.cancel());
    this.#jobs.set(read.request, job);

    // An effect may answer either of these actions with a read that replaces this one.
    this.#runtime.flush();
    if (!job.subscription.closed) this.#runtime.bindings.dispatch(read.started(!job.awaited));
    if (job.subscription.closed) return;
    const { current, serverReplies } = this.#clients;
    const ask = (): Observable<Action> => current.whenReady().pipe(switchMap(() => read.ask(job)));
    const markStale = (): void => void (job.outdated = true);
    const step = { job, mayBeRendered: serverReplies.areFresh, markStale };
    const wrapped = this.#runtime.parts.reduce(
      (inner, part) => () => part.wrapRead?.(step, inner) ?? inner(),
      ask,
    );
    job.subscription.add(
      wrapped().subscribe({
        next: (action) => this.#end(job, action),
        error: (thrown) => this.#fail(job, thrown),
      }),
    );
  }

  #end(job: Job, action: Action): void {
    const runtime = this.#runtime;
    const { read } = job;
    // One step of the store's scheduler, so that no effect starts a read between these actions.
    runtime.bindings.step(() => {
      if (this.#jobs.get(read.request) !== job) return;
      this.#jobs.delete(read.request);
      runtime.flush();
      runtime.dispatch(action);
      const { current } = runtime.bindings;
      runtime.bindings.step(() => {
        const next = job.next ?? (job.outdated ? read : null);
        if (next && runtime.bindings.isCurrent(current)) this.refresh(next);
        else this.#startWaiting();
      });
    });
  }

  #fail(job: Job, thrown: unknown): void {
    const { zone, bindings, groups, report } = this.#runtime;
    const { serverReplies, current } = this.#clients;
    if (!bindings.isCurrent(current.binding)) return;
    const mayRetry = job.retries && !serverReplies.onServer && current.binding.isReady;
    const error = this.#errorOf(job, thrown);
    if (!job.awaited && blamesSetup(thrown)) report(job.read.what, thrown);
    const isFinal = !mayRetry || blamesSetup(thrown) || !mayPass(error, current.options);
    if (isFinal) return this.#end(job, job.read.failed(error));

    const failed = { ...job };
    Object.assign(job, {
      awaited: false,
      sent: true,
      isToldToWait: !!error.retryAfter,
    });
    const { backOff } = job;
    const retry = (): void => this.#start(job.next ?? job.read, { quiet: true, backOff });
    zone.runOutsideAngular(() => backOff.wait(() => zone.run(retry), retryAfterIn(error)));
    this.#giveUp(failed, error);
    bindings.dispatch(groups.apiActions.resyncFailed({ error }));
    this.#startWaiting();
  }

  /** Only a user who waits is shown the error. */
  #giveUp({ read, awaited }: Job, error: EntityError): void {
    const { bindings, groups } = this.#runtime;
    const { request } = read;
    bindings.dispatch(
      awaited ? read.failed(error) : groups.syncActions.requestDropped({ request }),
    );
  }

  #errorOf({ read }: Job, thrown: unknown): EntityError {
    return toEntityError(this.#runtime.config.name, read.what, thrown);
  }

  #startWaiting(): void {
    for (const read of this.#waiting.values()) {
      if (this.isBusy()) return;
      this.#start(read, { quiet: true });
    }
  }

  /** Whether a read that can wait should. */
  isBusy(): boolean {
    let inFlight = 0;
    for (const { backOff } of this.#jobs.values()) {
      if (!backOff.isWaiting) inFlight++;
      if (inFlight === MAX_IN_FLIGHT) return true;
    }
    return false;
  }
}
