import { inject, Injector, runInInjectionContext } from '@angular/core';
import { Feed, FeedEvent, FeedPosition, Scope } from 'ngrx-live';
import { FeedPort, injectFeedPort } from 'ngrx-live/internal';
import { Observable, Subscriber, Subscription } from 'rxjs';

/** An app's client, or a function that gives it, in an injection context, for each user and scope. */
export type ClientSource<Client> = Client | (() => Client);

/** What a `decode` gives: zero or more events. */
export type Decoded<T> = FeedEvent<T> | readonly FeedEvent<T>[] | null | undefined;

/** What a subscription is for. */
export interface SubscriptionInfo {
  /** The feature's scope. It is empty if there is none. */
  readonly scope: Scope;
  /** The position of the last event that was applied, to resume from. */
  readonly position: FeedPosition | undefined;
}

/** `'lost'` lasts from a failed attempt, or the end of a connection, until the next connection. */
export type ClientState = 'connecting' | 'connected' | 'lost';

/** A feed's hold on a client. */
export interface Connection {
  /** Keeps the client open while it is subscribed to. */
  readonly state$: Observable<ClientState>;
  /** Ends the session, for another to begin. */
  reconnect(cause?: unknown): void;
  /** The server has answered the feed. */
  confirm?(): void;
  /** Whether the server has given this connection an earlier one's session. */
  isRecovered?(): boolean;
  /** The same object for as long as the server may still have what was joined. */
  session?(): object;
}

/** One feed on one connection of a client. */
export interface Session<T, Client> {
  readonly client: Client;
  readonly connection: Connection;
  readonly port: FeedPort;
  /** An error ends the feed as failed. */
  readonly subscriber: Subscriber<FeedEvent<T>>;
  /** Ends with the connection, or with the feed. */
  readonly lifetime: Subscription;
  /** Ends with the feed, after `lifetime`. It is the same for each of the feed's sessions. */
  readonly feedLifetime: Subscription;
  /** Whether the connection is still there, as the session ends. */
  isConnected(): boolean;
  info(): SubscriptionInfo;
  /** Passes on what the app's `decode` gives, which is called in an injection context. */
  decode(decode: () => Decoded<T>): void;
}

/**
 * A feed over an app's client. `start` subscribes on each connection, and says when that is live.
 * `connect` may call `replace`, to have the app's function asked for a client again.
 */
export function clientFeed<T, Client extends object>(
  source: ClientSource<Client>,
  connect: (client: Client, port: FeedPort, replace: () => Client) => Connection,
  start: (session: Session<T, Client>) => void,
): Feed<T> {
  return () => {
    const port = injectFeedPort();
    if (!port) throw new Error('ngrx-live: this feed is for withLiveUpdates().');
    const injector = inject(Injector);
    const ask = (): Client => runInInjectionContext(injector, () => clientFrom(source));
    let client = ask();
    const connection = connect(client, port, () => (client = ask()));
    const scope = port.owner().scope ?? {};

    return new Observable((subscriber) => {
      let lifetime: Subscription | undefined;
      let isConnected = false;
      // Before the hold on the client, so that a feed has said all that it has to when that closes.
      subscriber.add(() => lifetime?.unsubscribe());
      const feedLifetime = new Subscription();
      subscriber.add(feedLifetime);
      const session: Omit<Session<T, Client>, 'client' | 'lifetime'> = {
        feedLifetime,
        connection,
        port,
        subscriber,
        isConnected: () => isConnected,
        info: () => ({ scope, position: port.position() }),
        decode: (decode) => pass(() => runInInjectionContext(injector, decode), subscriber),
      };

      function follow(state: ClientState): void {
        isConnected = state === 'connected';
        // Also after a first attempt that fails, since reads wait for a feed that is 'connecting'.
        const hasGap = state === 'lost' || (!isConnected && lifetime);
        if (hasGap) subscriber.next({ type: 'status', status: 'reconnecting' });
        lifetime?.unsubscribe();
        if (!isConnected || subscriber.closed) return;
        lifetime = new Subscription();
        try {
          start({ ...session, client, lifetime });
        } catch (error) {
          subscriber.error(error);
        }
      }

      subscriber.next({ type: 'status', status: 'connecting' });
      return connection.state$.subscribe({
        next: follow,
        error: (error) => subscriber.error(error),
      });
    });
  };
}

function clientFrom<Client extends object>(source: ClientSource<Client>): Client {
  const client = typeof source === 'function' ? source() : source;
  if (client) return client;
  throw new Error('ngrx-live: a feed needs a client, or a function that returns one.');
}

/** An error that left a client's callback could end its connection, for all who share it. */
function pass<T>(decode: () => Decoded<T>, subscriber: Subscriber<FeedEvent<T>>): void {
  try {
    for (const event of [decode() ?? []].flat()) subscriber.next(event as FeedEvent<T>);
  } catch (error) {
    subscriber.next({ type: 'error', error });
  }
}
