import { Feed } from 'ngrx-live';
import { distinctUntilChanged, filter, interval, map, merge, Subject } from 'rxjs';
import { clientFeed } from './client-feed';
import { Driver, DriverEvent } from './driver';
import { Hub, HubFeedOptions, startHubSession } from './hub-session';
import { connectionBy } from './shared-client';

/** The part of a `HubConnection` of SignalR that a feed needs. */
export interface SignalRClient extends Hub {
  readonly state: string;
  start(): Promise<void>;
  stop(): Promise<void>;
  onreconnecting(callback: () => void): void;
  onreconnected(callback: () => void): void;
  onclose(callback: (error?: Error) => void): void;
}

/** With what the feed can do without. */
interface FullClient extends SignalRClient {
  invoke?(method: string): Promise<unknown>;
  serverTimeout?(): void;
}

/** No callback tells how a `start()` of the app's has ended, so its state is looked at this often, in ms. */
const POLL_INTERVAL = 100;

/** What a call fails with if its connection was closed in good order, and not lost. */
const HUNG_UP = /error on close|Invocation canceled/;

const takesNoCalls = new WeakSet<object>();

/** The client has the status of a failed negotiation, and a hub's own error, in its message only. */
function refusalIn(error?: Error): Error | undefined {
  return /Status code '40[13]'|Server returned/.test(error?.message ?? '') ? error : undefined;
}

function drive(hub: FullClient): Driver {
  const events = new Subject<DriverEvent>();
  const connect = (): void => events.next({ type: 'connected' });
  const lose = (error?: Error): void => events.next({ type: 'lost', refusal: refusalIn(error) });
  const isConnected = (): boolean => hub.state === 'Connected';
  // These cannot be removed again, which is why a client has one driver for good.
  hub.onreconnecting(() => lose());
  hub.onreconnected(connect);
  hub.onclose(lose);

  const polled$ = interval(POLL_INTERVAL).pipe(
    map(() => hub.state),
    distinctUntilChanged(),
    filter((state) => state === 'Connected' || state === 'Disconnected'),
    map((): DriverEvent => ({ type: isConnected() ? 'connected' : 'lost' })),
  );
  return {
    events$: merge(events, polled$),
    isConnected,
    isActive: () => hub.state !== 'Disconnected',
    open: () => void hub.start().then(connect, lose),
    // A call that this cancels says nothing of the server.
    close: () => hub.stop().finally(() => takesNoCalls.delete(hub)),
    // What the client does when the server is silent for too long. `stop` would skip `onreconnected`.
    cut: () => void (hub.serverTimeout ?? hub.stop).call(hub),
  };
}

/**
 * A hub takes no call until its `OnConnectedAsync` is done, so even "no such method" tells that it is.
 * A server that takes no calls at all may hang up instead, and is not asked again.
 */
function whenReady(hub: FullClient): Promise<unknown> | undefined {
  if (!hub.invoke || takesNoCalls.has(hub)) return undefined;
  return hub.invoke('ngrx-live-ready').catch((error?: Error) => {
    if (HUNG_UP.test(error?.message ?? '')) takesNoCalls.add(hub);
  });
}

/**
 * A feed from the app's SignalR connection.
 *
 * @example
 * signalRFeed(() => new HubConnectionBuilder().withUrl('/hubs/offers').build(), {
 *   decode: { OfferChanged: (offer: Offer) => ({ type: 'set', entities: [offer] }) },
 * });
 */
export function signalRFeed<T, Client extends SignalRClient = SignalRClient>(
  connection: Client | (() => Client),
  options: HubFeedOptions<T, NoInfer<Client>>,
): Feed<T> {
  return clientFeed<T, Client>(connection, connectionBy<Client>(drive), (session) =>
    startHubSession(session, options, whenReady),
  );
}
