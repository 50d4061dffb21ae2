import { EntityId, FeedEvent } from 'ngrx-live';
import {
  defer,
  firstValueFrom,
  from,
  merge,
  Observable,
  of,
  Subscription,
  takeUntil,
  throwError,
  timeout,
  timer,
} from 'rxjs';
import { Session, SubscriptionInfo } from './client-feed';
import { Departures } from './departures';

/** The options of `socketIoFeed` and `signalRFeed`. */
export interface HubFeedOptions<T, Client> {
  /** For each name that the server sends under, a function from its arguments to events. */
  readonly decode: Readonly<
    Record<string, (...args: never[]) => FeedEvent<T> | readonly FeedEvent<T>[] | null | undefined>
  >;
  /**
   * Joins what the feed needs, on each connection. If it returns a promise, the feed is `'live'` once
   * that resolves, with no resync if to `{ resumed: true }`, and `'failed'` if it rejects.
   */
  readonly subscribe?: (client: Client, info: SubscriptionInfo) => unknown;
  /** Leaves it. Unless it returns a promise, a change of scope takes a new connection. */
  readonly unsubscribe?: (client: Client, info: SubscriptionInfo) => unknown;
  /** Follows the watched ids only. */
  readonly byId?: {
    readonly subscribe: (
      client: Client,
      ids: readonly EntityId[],
      info: SubscriptionInfo,
    ) => unknown;
    readonly unsubscribe: (
      client: Client,
      ids: readonly EntityId[],
      info: SubscriptionInfo,
    ) => unknown;
    /** `false` if the server answers a subscription with the current records. Otherwise they are read. */
    readonly resync?: boolean;
  };
}

/** A client whose server sends named messages. */
export interface Hub {
  on(name: string, listener: (...args: unknown[]) => void): unknown;
  off(name: string, listener: (...args: unknown[]) => void): unknown;
}

/** How long a server may take to answer, in ms. */
const ANSWER_WAIT = 10_000;

/** How long a feed waits for an answer that it has asked for unbidden, in ms. */
const READY_WAIT = 5000;

/** Resolves once the server is done with what it does for each new connection. */
type WhenReady<Client> = (client: Client) => Promise<unknown> | undefined;

const feeds = new WeakMap<Subscription, unknown>();

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return !!(value as Partial<PromiseLike<unknown>> | undefined)?.then;
}

function answerTo(name: string, answer: unknown): Observable<unknown> {
  const late = (): Error => new Error(`its \`${name}\` got no answer in ${ANSWER_WAIT} ms.`);
  if (!isPromise(answer)) return of(answer);
  return from(answer).pipe(timeout({ first: ANSWER_WAIT, with: () => throwError(late) }));
}

/** Runs a feed on one connection of a hub. */
export function startHubSession<T, Client extends Hub>(
  session: Session<T, Client>,
  options: HubFeedOptions<T, Client>,
  whenReady?: WhenReady<Client>,
): void {
  const known = feeds.get(session.feedLifetime) as HubFeed<T, Client> | undefined;
  const feed = known ?? new HubFeed(session, options, whenReady);
  feeds.set(session.feedLifetime, feed);
  feed.start(session.lifetime);
}

/** One feed, through all its connections. */
class HubFeed<T, Client extends Hub> {
  private readonly departures: Departures;
  private readonly hasScope: boolean;
  /** One for each subscription that the server may still take after the feed has left. */
  private readonly unanswered = new Set<Promise<unknown>>();
  private isListening = false;
  /** Whether the feed came to be live on its latest connection. */
  private wasLive = false;

  constructor(
    private readonly session: Omit<Session<T, Client>, 'lifetime'>,
    private readonly options: HubFeedOptions<T, Client>,
    private readonly whenReady?: WhenReady<Client>,
  ) {
    this.departures = new Departures(session.connection, Object.keys(options.decode));
    this.hasScope = Object.keys(session.info().scope).length > 0;
    session.feedLifetime.add(() => {
      if (this.unanswered.size) this.depart(Promise.all(this.unanswered).then(() => false));
    });
  }

  start(lifetime: Subscription): void {
    const { wasLive } = this;
    const departure = this.hasScope && this.departures.outcome;
    this.wasLive = false;
    if (!departure) return this.join(lifetime, wasLive);
    void departure.then((hasLeft) => {
      if (lifetime.closed) return;
      if (hasLeft) this.join(lifetime, wasLive);
      else this.session.connection.reconnect();
    });
  }

  private join(lifetime: Subscription, wasLive: boolean): void {
    const { connection, subscriber, isConnected } = this.session;
    // A recovered session makes up for its last gap only, and only to those who were listening.
    const mayResume = wasLive || !connection.isRecovered?.();
    const idAnswers: unknown[] = [];
    this.listen();
    const watch = this.watchIds(lifetime, idAnswers);
    lifetime.add(() => {
      watch?.unsubscribe();
      if (isConnected()) this.leave(idAnswers);
    });
    lifetime.add(
      defer(() => this.subscribe()).subscribe({
        next: (answer) => {
          const resumed = (answer as { resumed?: unknown } | null | undefined)?.resumed === true;
          this.wasLive = true;
          subscriber.next({ type: 'status', status: 'live', resumed: resumed && mayResume });
        },
        error: (error) => subscriber.error(error),
      }),
    );
  }

  /** Also through a gap, since Socket.IO replays what was missed before it says that it is connected. */
  private listen(): void {
    const { session } = this;
    if (this.isListening) return;
    this.isListening = true;
    for (const [name, decode] of Object.entries(this.options.decode)) {
      const listener = (...args: unknown[]): void =>
        session.decode(() => decode(...(args as never[])));
      session.client.on(name, listener);
      session.feedLifetime.add(() => session.client.off(name, listener));
    }
  }

  private subscribe(): Observable<unknown> {
    const { client, info } = this.session;
    const answer = this.noteAsked(this.options.subscribe?.(client, info()));
    const ready = isPromise(answer) ? undefined : this.whenReady?.(client);
    if (!ready) return answerTo('subscribe', answer);
    // If the answer is late, the feed is live without it, and again with it, which starts a resync.
    return merge(
      ready.then(() => answer),
      timer(READY_WAIT).pipe(takeUntil(from(ready))),
    );
  }

  /** `answers` is given what `byId.unsubscribe` returns as the feed ends. */
  private watchIds(lifetime: Subscription, answers: unknown[]): Subscription | undefined {
    const { client, port, info } = this.session;
    const { byId } = this.options;
    return (
      byId &&
      port.watch({
        subscribe: (ids) => this.noteAsked(byId.subscribe(client, ids, info())),
        unsubscribe(ids) {
          const answer = byId.unsubscribe(client, ids, info());
          if (!lifetime.closed) return answer;
          // The connection may end with the feed, so a failure is no error.
          if (isPromise(answer)) answer.then(undefined, () => undefined);
          return answers.push(answer);
        },
        resync: byId.resync,
      })
    );
  }

  private noteAsked(answer: unknown): unknown {
    if (!this.hasScope || !isPromise(answer)) return answer;
    const forget = (): unknown => this.unanswered.delete(settled);
    const settled: Promise<unknown> = firstValueFrom(answerTo('subscribe', answer)).then(
      forget,
      forget,
    );
    this.unanswered.add(settled);
    return answer;
  }

  private leave(idAnswers: readonly unknown[]): void {
    const { client, connection, info } = this.session;
    const { subscribe, unsubscribe } = this.options;
    const answers = [...idAnswers];
    // A recovered session may be in rooms that were let go of in its gap.
    const knowsItsRooms = !connection.isRecovered?.();
    const answer = new Promise((resolve) => {
      if (subscribe ?? unsubscribe) answers.push(unsubscribe?.(client, info()));
      resolve(Promise.all(answers));
    });
    const isConfirmed = knowsItsRooms && answers.every(isPromise);
    const ending =
      this.hasScope && isConfirmed ? firstValueFrom(answerTo('unsubscribe', answer)) : answer;
    const hasLeft = ending.then(
      () => true,
      () => false,
    );
    this.depart(isConfirmed ? hasLeft : Promise.resolve(false));
  }

  private depart(hasLeft: Promise<boolean>): void {
    if (this.hasScope) this.departures.add(hasLeft);
  }
}
