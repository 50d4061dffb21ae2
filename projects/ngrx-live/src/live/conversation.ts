import { Injector, runInInjectionContext } from '@angular/core';
import { Observable, Subscriber, Subscription } from 'rxjs';
import { ConnectionEvent, Link } from './connection';
import { FeedEvent, FeedPosition } from './feed';
import { FeedPort } from './feed-context';
import { WebSocketFeedOptions } from './feed-options';

type StatusEvent = Extract<FeedEvent<never>, { type: 'status' }>;

/** How long a server may take to say whether it has resumed, in ms. */
const RESUME_WAIT = 1000;

/** A subscription that is not acknowledged in this time is reported, in ms. */
const ACKNOWLEDGEMENT_WAIT = 10_000;

const EVENT_TYPES: readonly unknown[] = ['snapshot', 'set', 'patch', 'remove', 'stale', 'status'];

const KEEP_ALIVES: readonly unknown[] = ['heartbeat', 'ping', 'pong'];

/** An event that tells nothing but where the feed stands. */
function progressTo<T>(position?: FeedPosition): FeedEvent<T>[] {
  return position === undefined ? [] : [{ type: 'patch', updates: [], position }];
}

function decodeOwn<T>(message: unknown): FeedEvent<T>[] {
  return [message as FeedEvent<T>]
    .flat()
    .flatMap((event) => (KEEP_ALIVES.includes(event?.type) ? progressTo(event.position) : event));
}

/** One feed's side of a connection: it subscribes, decodes, and says when the feed is live. */
export class Conversation<T, Message> {
  readonly #subscriber: Subscriber<FeedEvent<T>>;
  readonly #options: WebSocketFeedOptions<T, Message>;
  readonly #injector: Injector;
  readonly #port: FeedPort | null;
  #link?: Link;
  #status?: StatusEvent['status'];
  #wasLive = false;
  #hasServerSaidLive = false;
  /** Set from when a link opens until the feed is live on it. */
  #wait?: ReturnType<typeof setTimeout>;

  constructor(
    subscriber: Subscriber<FeedEvent<T>>,
    options: WebSocketFeedOptions<T, Message>,
    injector: Injector,
    port: FeedPort | null,
  ) {
    this.#subscriber = subscriber;
    this.#options = options;
    this.#injector = injector;
    this.#port = port;
  }

  follow(events$: Observable<ConnectionEvent>): Subscription {
    // First, so that on a shared connection its last messages go out before that may close.
    const subscription = this.#watchIds() ?? new Subscription();
    subscription.add(() => this.#endWait());
    subscription.add(
      events$.subscribe({
        next: (event) => {
          try {
            this.#take(event);
          } catch (error) {
            this.#subscriber.next({ type: 'error', error });
          }
        },
        error: (error) => this.#subscriber.error(error),
        complete: () => this.#subscriber.complete(),
      }),
    );
    return subscription;
  }

  #watchIds(): Subscription | undefined {
    const { byId } = this.#options;
    if (!byId) return undefined;
    return this.#port?.watch({
      subscribe: (ids) => this.#link?.send?.(byId.subscribe(ids)),
      unsubscribe: (ids) => this.#link?.send?.(byId.unsubscribe(ids)),
      resync: byId.resync,
    });
  }

  #take(event: ConnectionEvent): void {
    switch (event.type) {
      case 'open':
        return this.#opened(event.link);
      case 'message':
        return this.#receive(event.message as Message, event.position);
      case 'refused':
        return this.#port?.report('connect its feed', event.error);
      case 'status':
        this.#link = undefined;
        return this.#tell(event);
      case 'error':
        return this.#subscriber.next(event);
    }
  }

  #opened(link: Link): void {
    const { subscribe = [], isAcknowledgement, byId } = this.#options;
    const position = this.#port?.position();
    // One that joins an open connection has missed its start, as after any other gap.
    if (!this.#status) this.#tell({ type: 'status', status: 'connecting' });
    this.#link = link;
    const messages =
      typeof subscribe === 'function'
        ? runInInjectionContext(this.#injector, () => subscribe(position))
        : subscribe;
    for (const message of messages) link.send?.(message);
    this.#hasServerSaidLive = false;
    // Ids are subscribed to once the feed is live, so it cannot wait for their acknowledgement.
    const awaitsAnswer = isAcknowledgement && (!byId || messages.length > 0);
    if (awaitsAnswer) this.#wait = setTimeout(() => this.#reportSilence(), ACKNOWLEDGEMENT_WAIT);
    else if (position === undefined) this.#goLive();
    else this.#wait = setTimeout(() => this.#goLive(), RESUME_WAIT);
  }

  #receive(message: Message, position?: FeedPosition): void {
    const { decode, isAcknowledgement } = this.#options;
    const isAcknowledged = isAcknowledgement?.(message);
    let events: readonly FeedEvent<T>[] = [];
    try {
      events = decode ? ([decode(message) ?? []].flat() as FeedEvent<T>[]) : decodeOwn(message);
      if (isAcknowledged && !decode)
        events = events.filter((event) => EVENT_TYPES.includes(event?.type));
    } finally {
      const isAnswer = isAcknowledged ?? (!!this.#wait && events.length > 0);
      // A status of the server's own says whether it has resumed.
      if (isAnswer && !events.some((event) => event?.type === 'status')) this.#goLive();
    }
    for (const decoded of events) {
      const event = position ? { position, ...decoded } : decoded;
      if (event?.type === 'status') this.#passOn(event);
      else this.#subscriber.next(event);
    }
  }

  /** The server's first `'live'` is for this link. A later one that has not resumed tells of a loss. */
  #passOn(event: StatusEvent): void {
    const isLoss = this.#hasServerSaidLive && this.#status === 'live' && event.resumed === false;
    this.#hasServerSaidLive ||= event.status === 'live';
    if (isLoss) this.#status = undefined;
    this.#tell(event);
  }

  #goLive(): void {
    this.#tell({ type: 'status', status: 'live' });
  }

  #tell(event: StatusEvent): void {
    const isRepeated = event.status === this.#status;
    // What a shared connection resumes may date from before this feed joined it.
    const mayResume = this.#wasLive || !this.#options.shared;
    this.#endWait();
    this.#status = event.status;
    this.#wasLive ||= event.status === 'live';
    // To the feature, each 'live' is a new connection.
    if (!isRepeated) this.#subscriber.next(mayResume ? event : { ...event, resumed: false });
    else for (const progress of progressTo<T>(event.position)) this.#subscriber.next(progress);
  }

  #reportSilence(): void {
    const text = `no message has passed \`isAcknowledgement\` in ${ACKNOWLEDGEMENT_WAIT} ms.`;
    this.#port?.report('subscribe to its feed', new Error(text));
  }

  #endWait(): void {
    clearTimeout(this.#wait);
    this.#wait = undefined;
  }
}
