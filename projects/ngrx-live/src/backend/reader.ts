import type { Action } from '@ngrx/store';
import { defer, Observable, queueScheduler, Subscription, timer } from 'rxjs';
import { EntityError } from '../feature/models';
import { backOff } from '../providers/back-off';
import { toEntityError } from '../providers/errors';
import { Runtime } from '../providers/runtime';
import { Progress } from './client';

/** One thing that can be asked for: the list, an entity, or a result set. */
export interface Read {
  readonly request: string;
  /** Completes "could not ...". */
  readonly what: string;
  started(quiet: boolean): Action;
  /** Emits the action for the reply. */
  ask(progress: Progress): Observable<Action>;
  failed(error: EntityError): Action;
}

export interface Job extends Progress {
  readonly read: Read;
  /** Whether the store is out of date until it succeeds, so that it must be tried until then. */
  readonly insistent: boolean;
  /** Whether it waits to be tried again. */
  resting?: boolean;
  readonly subscription: Subscription;
}

/** A repair that can wait does so while this many reads are in flight. */
const MAX_IN_FLIGHT = 8;

/** Asking again would get the same answer. */
function isFinal({ status }: EntityError): boolean {
  return !!status && status >= 400 && status < 500 && ![401, 408, 429].includes(status);
}

/** Runs reads, at most one for each request, and sees to it that each ends. */
export class Reader<T> {
  readonly jobs = new Map<string, Job>();

  private readonly waiting = new Map<string, Read>();

  constructor(
    private readonly runtime: Runtime<T>,
    private readonly retries: boolean,
  ) {}

  /** Starts a read in place of the one in flight. A `quiet` one repairs the store unseen. */
  start(read: Read, quiet = false, attempt = 0): void {
    const { runtime, jobs } = this;
    const { request } = read;
    const old = jobs.get(request);
    old?.subscription.unsubscribe();
    const job: Job = {
      read,
      awaited: !quiet || !!old?.awaited,
      insistent: this.waiting.delete(request) || quiet || !!old?.insistent,
      sent: false,
      subscription: new Subscription(),
    };
    jobs.set(request, job);

    // One step of the store's scheduler, so that no effect starts a read between these actions.
    const end = (action: Action): void =>
      void queueScheduler.schedule(() => {
        if (jobs.get(request) !== job) return;
        jobs.delete(request);
        runtime.flushPushes?.();
        runtime.dispatch(action);
        queueScheduler.schedule(() => (job.outdated ? this.repair(read) : this.advance()));
      });
    const fail = (thrown: unknown): void => {
      const error = toEntityError(runtime.config.name, read.what, thrown);
      if (!job.insistent || !this.retries || isFinal(error)) return end(read.failed(error));
      const { awaited } = job;
      job.awaited = false;
      job.sent = job.resting = true;
      runtime.zone.runOutsideAngular(() => {
        const again = (): void => runtime.zone.run(() => this.start(read, true, attempt + 1));
        job.subscription.add(timer(backOff(attempt)).subscribe(again));
      });
      runtime.dispatch(
        awaited ? read.failed(error) : runtime.syncActions.requestDropped({ request }),
      );
      runtime.dispatch(runtime.apiActions.resyncFailed({ error }));
      this.advance();
    };

    runtime.flushPushes?.();
    if (!job.subscription.closed) runtime.dispatch(read.started(!job.awaited));
    if (job.subscription.closed) return;
    const reply$ = defer(() => read.ask(job));
    job.subscription.add(reply$.subscribe({ next: end, error: fail }));
  }

  /** Reads again, unless a read is about to be sent anyway. */
  repair(read: Read): void {
    if (this.jobs.get(read.request)?.sent !== false) this.start(read, true);
  }

  /** Like `repair`, for the reads that come by the hundred. */
  repairInTurn(read: Read): void {
    if (this.jobs.has(read.request)) return this.repair(read);
    this.waiting.set(read.request, read);
    this.advance();
  }

  private advance(): void {
    for (const read of this.waiting.values()) {
      let inFlight = 0;
      for (const { resting } of this.jobs.values())
        if (!resting && ++inFlight >= MAX_IN_FLIGHT) return;
      this.start(read, true);
    }
  }

  cancel(request: string): void {
    this.jobs.get(request)?.subscription.unsubscribe();
    this.jobs.delete(request);
    this.advance();
  }

  /** Ends every read, for good. */
  stop(): void {
    const { runtime } = this;
    this.waiting.clear();
    for (const [request, { read, awaited }] of this.jobs) {
      this.cancel(request);
      const error = toEntityError(
        runtime.config.name,
        read.what,
        new Error('its injector is gone.'),
      );
      runtime.dispatch(
        awaited ? read.failed(error) : runtime.syncActions.requestDropped({ request }),
      );
    }
  }
}
