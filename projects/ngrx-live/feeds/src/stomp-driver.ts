import { defer, Subject } from 'rxjs';
import { Driver, DriverEvent } from './driver';
import { StompAttempts } from './stomp-attempts';
import { wrapProperty } from './wrap-property';

/** The part of a STOMP message that a feed needs. */
export interface StompMessage {
  readonly body: string;
  readonly binaryBody: Uint8Array;
  readonly headers: Readonly<Record<string, string>>;
}

/** The part of a `Client` of stompjs that a feed needs. */
export interface StompClient {
  readonly connected: boolean;
  readonly active: boolean;
  readonly reconnectDelay: number;
  onConnect(frame: never): void;
  onStompError(frame: never): void;
  onWebSocketClose(event: never): void;
  activate(): void;
  deactivate(options?: { force?: boolean }): Promise<void>;
  watchForReceipt(receipt: string, callback: () => void): void;
  subscribe(
    destination: string,
    callback: (message: StompMessage) => void,
    headers?: Record<string, string>,
  ): { unsubscribe(): void };
}

type Callback = 'onConnect' | 'onStompError' | 'onWebSocketClose';

/** The client has one slot for each callback, which the app may fill before or after the feed. */
function alsoCall(client: StompClient, name: Callback, ours: (argument: never) => void): void {
  wrapProperty<typeof ours>(client, name, (theirs) => (argument) => {
    ours(argument);
    theirs.call(client, argument);
  });
}

/** For each client, the destination of each receipt that is still to come. */
const unconfirmed = new WeakMap<StompClient, Map<string, string>>();

/** Notes that a subscription waits for a receipt, and gives what ends that. */
export function noteUnconfirmed(
  client: StompClient,
  receipt: string,
  destination: string,
): () => void {
  const waiting = unconfirmed.get(client) ?? new Map<string, string>();
  unconfirmed.set(client, waiting.set(receipt, destination));
  return () => void waiting.delete(receipt);
}

/** RabbitMQ's web-stomp refuses a subscription by closing the socket in good order, with no ERROR frame. */
function refusalIn({ wasClean }: { wasClean?: boolean }, client: StompClient): Error | undefined {
  const [destination] = unconfirmed.get(client)?.values() ?? [];
  if (!wasClean || destination === undefined) return undefined;
  return new Error(
    `the broker closed the connection instead of confirming the subscription to ${destination}. Its log may say why.`,
  );
}

export function driveStomp(client: StompClient): Driver {
  const events = new Subject<DriverEvent>();
  const attempts = new StompAttempts(client, events);
  alsoCall(client, 'onConnect', () => events.next({ type: 'connected' }));
  alsoCall(client, 'onWebSocketClose', (event) => {
    const refusal = refusalIn(event, client);
    attempts.noteEnd();
    // With no delay the client never tries again, yet stays active, and so ignores `activate`.
    if (events.observed && client.active && !client.reconnectDelay) void client.deactivate();
    events.next({ type: 'lost', refusal });
  });
  // A broker closes the connection after an error.
  alsoCall(client, 'onStompError', ({ headers, body }: StompMessage) => {
    const refusal = new Error(`the broker said "${headers['message']}". ${body}`.trim());
    events.next({ type: 'lost', refusal });
  });
  return {
    events$: defer(() => {
      attempts.adopt();
      return events;
    }),
    isConnected: () => client.connected,
    isActive: () => client.active,
    open: () => client.activate(),
    close() {
      attempts.noteClose();
      // A polite close waits for a broker that may be gone.
      return client.deactivate({ force: true });
    },
  };
}
