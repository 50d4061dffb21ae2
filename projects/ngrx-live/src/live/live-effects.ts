import { EMPTY, Observable, of, Subject, Subscription, switchMap, throttleTime } from 'rxjs';
import { ReadingActions } from '../reading/reading-actions';
import { Binding } from '../runtime/binding';
import { OwnerChange } from '../runtime/bindings';
import { when } from '../runtime/listener';
import { Runtime } from '../runtime/runtime';
import { ConnectionStatus } from '../state/models';
import { Continuity } from './continuity';
import { FeedEvent } from './feed';
import { ByIdOptions, FeedPort } from './feed-context';
import { LiveUpdatesOptions } from './feed-options';
import { IdSubscriptions } from './id-subscriptions';
import { LiveActions } from './live-actions';
import { NextFrame } from './next-frame';
import { PushIntake } from './push-intake';
import { StaleEvents } from './stale-events';

/** The least time between two resyncs for lost messages, in ms. */
const RESYNC_INTERVAL = 5000;

function changesUser<T>({ from, to, clearing }: OwnerChange<T>): boolean {
  return clearing === 'reset' || (from.key.user !== undefined && from.key.user !== to.key.user);
}

/** Follows a feed: dispatches its pushes once a frame, tells its status, and resyncs after a gap. */
export class FeedFollower<T> {
  readonly port: FeedPort = {
    position: () => this.#continuity.position,
    watch: (byId) => this.#watch(byId),
    owner: () => this.#runtime.bindings.current.owner,
    isUserChanging: () => this.#isUserChanging,
    report: (what, error) => this.#runtime.report(what, error),
    endFrame: () => {
      for (const { frame } of [this, this.#stale, ...this.#watches]) frame.hurry();
    },
  };
  readonly frame: NextFrame;

  readonly #runtime: Runtime<T, LiveActions<T> & ReadingActions<T>>;
  readonly #feedOf: (binding: Binding<T>) => Observable<FeedEvent<T>>;
  readonly #options: LiveUpdatesOptions<T>;
  readonly #stale: StaleEvents<T>;
  readonly #intake: PushIntake<T>;
  readonly #continuity = new Continuity(() => this.#watches.size > 0);
  readonly #watches = new Set<IdSubscriptions<T>>();
  readonly #losses = new Subject<void>();
  #status: ConnectionStatus = 'idle';
  /** Whether the app has closed the feed. */
  #isDisconnected = false;
  #isUserChanging = false;
  /** Whether a message was lost, and its resync has yet to begin. */
  #hasLoss = false;
  /** The slice's clock as the feed was opened. It rises with each request. */
  #openedAt = 0;
  #connection?: Subscription;

  constructor(
    runtime: Runtime<T, LiveActions<T> & ReadingActions<T>>,
    feedOf: (binding: Binding<T>) => Observable<FeedEvent<T>>,
    options: LiveUpdatesOptions<T>,
  ) {
    this.#runtime = runtime;
    this.#feedOf = feedOf;
    this.#options = options;
    this.frame = new NextFrame(runtime.zone, () => this.#flush());
    this.#stale = new StaleEvents(runtime);
    this.#intake = new PushIntake(runtime, this.#stale, options);
  }

  /** Opens the feed, until the subscription ends. */
  start(): Subscription {
    const runtime = this.#runtime;
    const { bindings } = runtime;
    const { actions, syncActions } = runtime.groups;
    const listeners = [
      when(actions.connect, () => {
        this.#isDisconnected = false;
        this.#open();
      }),
      when(actions.disconnect, () => {
        this.#isDisconnected = true;
        this.#close();
      }),
      when(syncActions.init, () => {
        this.#continuity.forgetPosition();
        if (this.#status !== 'idle') this.#tellStatus();
      }),
    ];
    const subscription = runtime.addPart({
      listeners,
      leave: (change) => this.#leave(change),
      enter: () => this.#enter(),
      flush: () => this.#flush(),
      wrapParse: this.#intake.wrapParse,
      position: () =>
        this.#hasLoss || !this.#stale.isEmpty ? undefined : this.#continuity.positionOfAll,
      stop: () => {
        this.#close();
        this.#stale.clear();
      },
    });
    subscription.add(
      this.#losses
        .pipe(throttleTime(RESYNC_INTERVAL, undefined, { leading: true, trailing: true }))
        .subscribe(() => {
          this.#hasLoss = false;
          bindings.dispatch(actions.resync());
        }),
    );
    this.#open();
    return subscription;
  }

  #open(): void {
    const { bindings } = this.#runtime;
    const binding = bindings.current;
    const isOpen = this.#connection && !this.#connection.closed;
    if (isOpen || bindings.change || binding.obstacle) return;
    if (this.#status === 'failed') this.#setStatus('idle');
    this.#openedAt = this.#runtime.sync.clock;
    const events$ = binding.whenReady().pipe(
      switchMap(
        () =>
          this.#runtime.parts.find((part) => part.startPosition)?.startPosition?.() ??
          of(undefined),
      ),
      switchMap((position) => {
        // The owner may have changed in the tick in which the scope got its real id.
        if (!bindings.isCurrent(binding)) return EMPTY;
        if (position !== undefined) this.#continuity.resumeFrom(position);
        return this.#eventsOf(binding);
      }),
    );
    this.#connection = events$.subscribe({
      next: (event) => bindings.isCurrent(binding) && this.#receive(event),
      error: (error) => bindings.isCurrent(binding) && this.#fail(binding, error),
      complete: () => bindings.isCurrent(binding) && this.#setStatus('idle'),
    });
  }

  #eventsOf(binding: Binding<T>): Observable<FeedEvent<T>> {
    return new Observable((subscriber) => {
      try {
        // Outside the zone, a socket neither keeps the app unstable nor starts change detection.
        return this.#runtime.zone.runOutsideAngular(() =>
          this.#feedOf(binding).subscribe(subscriber),
        );
      } finally {
        this.#isUserChanging = false;
      }
    });
  }

  #fail(binding: Binding<T>, error: unknown): void {
    this.#setStatus('failed');
    // The refused create of the scope's parent has been reported already.
    if (binding.isReady) this.#runtime.report('keep its feed open', error);
  }

  #enter(): void {
    if (this.#status !== 'idle') this.#tellStatus();
    else if (!this.#isDisconnected) this.#open();
  }

  /** Drops the connection of an owner who is leaving, and all that it brought. */
  #leave(change: OwnerChange<T>): void {
    const keepsRows = change.clearing === 'nothing';
    if (change.from === change.to && keepsRows) return;
    this.#isUserChanging ||= changesUser(change);
    this.#connection?.unsubscribe();
    this.#continuity.restart(this.#status, { keepsRows });
    this.#intake.clear();
    this.#stale.clear();
    this.#status = 'idle';
  }

  #close(): void {
    this.#connection?.unsubscribe();
    this.#setStatus('idle');
    this.#continuity.noteGap();
  }

  #watch(byId: ByIdOptions): Subscription {
    const isConnected = (): boolean => this.#status === 'idle' || this.#status === 'live';
    const watch = new IdSubscriptions(this.#runtime, byId, isConnected);
    const subscription = watch.start();
    this.#watches.add(watch);
    this.#continuity.noteWatch();
    subscription.add(() => this.#watches.delete(watch));
    return subscription;
  }

  #receive(event: FeedEvent<T>): void {
    try {
      if (event.type === 'status') this.#takeStatus(event);
      else if (this.#status === 'idle' && event.type !== 'error') {
        this.#goLive({ hasMissedPushes: this.#continuity.spoke() });
      }
      if (event.position != null) this.#continuity.notePosition(event.position);
      if (event.type === 'error') throw event.error;
      if (event.type === 'status') return;
      this.frame.request();
      this.#intake.take(event);
    } catch (error) {
      this.#runtime.report('read a message of its feed', error);
      this.#hasLoss = true;
      this.#losses.next();
    }
  }

  #takeStatus({ status, resumed }: Extract<FeedEvent<T>, { type: 'status' }>): void {
    for (const watch of this.#watches) watch.restart();
    if (status !== 'live') {
      // Also after a connection that never got so far as to change the status.
      this.#continuity.noteGap();
      return this.#setStatus(status);
    }
    const followsReads = this.#status === 'idle' && this.#runtime.sync.clock > this.#openedAt;
    this.#goLive({ hasMissedPushes: this.#continuity.saidLive({ resumed, followsReads }) });
  }

  #goLive({ hasMissedPushes }: { hasMissedPushes: boolean }): void {
    const { bindings, groups, parts } = this.#runtime;
    this.#flush();
    const wasLive = this.#status === 'live';
    this.#status = 'live';
    // The resync goes first: reads that wait for the feed are not sent yet, and need no repeat.
    if (hasMissedPushes && this.#options.resync !== false) {
      for (const part of parts) part.reconnect?.();
      bindings.dispatch(groups.actions.resync());
    }
    if (!wasLive) this.#tellStatus();
  }

  #setStatus(status: Exclude<ConnectionStatus, 'live'>): void {
    this.#flush();
    if (status === this.#status) return;
    this.#status = status;
    this.#continuity.noteGap();
    this.#tellStatus();
  }

  #tellStatus(): void {
    const { bindings, groups } = this.#runtime;
    bindings.dispatch(groups.apiActions.connectionChanged({ status: this.#status }));
  }

  #flush(): void {
    const { bindings, groups } = this.#runtime;
    // A change of owner empties the buffer.
    bindings.check();
    this.frame.cancel();
    const frame = this.#intake.takeFrame();
    if (frame) bindings.dispatch(groups.apiActions.pushed({ ...frame, time: Date.now() } as never));
  }
}
