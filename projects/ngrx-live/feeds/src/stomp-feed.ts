import { EntityId, Feed, FeedEvent, Scope } from 'ngrx-live';
import { Subscription, timer } from 'rxjs';
import { clientFeed, Decoded, Session } from './client-feed';
import { connectionBy } from './shared-client';
import { driveStomp, noteUnconfirmed, StompClient, StompMessage } from './stomp-driver';

/** The options of `stompFeed`. */
export interface StompFeedOptions<T, Body = unknown> {
  /** Maps a parsed body to zero or more events. Default: the body is a `FeedEvent`. */
  readonly decode?: (
    body: Body,
    message: StompMessage,
  ) => FeedEvent<T> | readonly FeedEvent<T>[] | null | undefined;
  /** Reads a message. Default: its body as JSON. */
  readonly parse?: (message: StompMessage) => Body;
  /** Headers for each subscription. */
  readonly headers?: Readonly<Record<string, string>>;
}

/** Some brokers, such as Spring's simple one, send no receipts. In ms. */
const RECEIPT_WAIT = 1000;

const PLACEHOLDER = /(?<![A-Za-z0-9]):([A-Za-z]\w*)/g;

const WILDCARD = /[*#>]/;

let receipts = 0;

function fill(destination: string, values: Scope): string {
  return destination.replace(PLACEHOLDER, (placeholder, name: string) => {
    if (!Object.hasOwn(values, name)) {
      throw new Error(
        `nothing fills ${placeholder} in its destination. Give the feature a scope with it.`,
      );
    }
    if (!WILDCARD.test(`${values[name]}`)) return `${values[name]}`;
    throw new Error(`it cannot put "${values[name]}" in a destination, where that is a wildcard.`);
  });
}

class StompSubscriptions<T, Body> {
  private readonly open = new Map<string, { unsubscribe(): void }>();

  constructor(
    private readonly session: Session<T, StompClient>,
    private readonly options: StompFeedOptions<T, Body>,
  ) {
    session.lifetime.add(() => this.remove([...this.open.keys()]));
  }

  /** Resolves once the broker has them. It takes a connection's frames in order, so one receipt tells. */
  add(destinations: readonly string[]): Promise<void> {
    const { client, lifetime } = this.session;
    const receipt = `ngrx-live-${++receipts}`;
    return new Promise((resolve) => {
      const waiting = new Subscription(
        noteUnconfirmed(client, receipt, destinations[destinations.length - 1]),
      );
      const confirm = (): void => {
        waiting.unsubscribe();
        resolve();
      };
      waiting.add(timer(RECEIPT_WAIT).subscribe(confirm));
      lifetime.add(waiting);
      client.watchForReceipt(receipt, confirm);
      for (const [index, destination] of destinations.entries()) {
        const headers = {
          ...this.options.headers,
          ...(index === destinations.length - 1 && { receipt }),
        };
        const receive = (message: StompMessage): void =>
          void (lifetime.closed || this.receive(message));
        this.open.set(destination, client.subscribe(destination, receive, headers));
      }
    });
  }

  remove(destinations: readonly string[]): void {
    for (const destination of destinations) {
      if (this.session.isConnected()) this.open.get(destination)?.unsubscribe();
      this.open.delete(destination);
    }
  }

  private receive(message: StompMessage): void {
    const { parse = ({ body }) => JSON.parse(body), decode = (body) => body as Decoded<T> } =
      this.options;
    this.session.decode(() => decode(parse(message), message));
  }
}

function start<T, Body>(
  session: Session<T, StompClient>,
  destination: string,
  options: StompFeedOptions<T, Body>,
): void {
  const { lifetime, port, subscriber } = session;
  const { scope } = session.info();
  const subscriptions = new StompSubscriptions(session, options);
  const goLive = (): void => {
    if (!lifetime.closed) subscriber.next({ type: 'status', status: 'live' });
  };
  const scoped = fill(destination, { id: '', ...scope });
  const isById = fill(destination, { id: 'any', ...scope }) !== scoped;
  if (!isById)
    return void subscriptions.add([scoped]).then(goLive, (error) => subscriber.error(error));

  const destinationsOf = (ids: readonly EntityId[]): string[] =>
    ids.filter((id) => !WILDCARD.test(`${id}`)).map((id) => fill(destination, { ...scope, id }));
  const subscribe = async (ids: readonly EntityId[]): Promise<void> => {
    await subscriptions.add(destinationsOf(ids));
    // Throws for an id that is a wildcard, now that the others have their subscriptions.
    for (const id of ids) fill(destination, { ...scope, id });
  };
  lifetime.add(
    port.watch({ subscribe, unsubscribe: (ids) => subscriptions.remove(destinationsOf(ids)) }),
  );
  goLive();
}

/**
 * A feed from the app's STOMP client. The scope's values fill `:name` in the destination. With `:id`
 * in it, each watched id has a subscription of its own.
 *
 * @example
 * stompFeed(() => new Client({ brokerURL: 'wss://example.com/ws' }), '/topic/offers');
 */
export function stompFeed<T, Body = unknown>(
  client: StompClient | (() => StompClient),
  destination: string,
  options: StompFeedOptions<T, Body> = {},
): Feed<T> {
  return clientFeed<T, StompClient>(client, connectionBy(driveStomp), (session) =>
    start(session, destination, options),
  );
}
