import { FeedPort, whenOnline } from 'ngrx-live/internal';
import { BehaviorSubject, EMPTY, map, Observable, switchMap, timer } from 'rxjs';
import { ClientState, Connection } from './client-feed';
import { handBack, takeOver } from './client-user';
import { Attempts } from './graphql-ws-attempts';
import { Retries } from './retries';

export interface GraphqlResult {
  readonly data?: unknown;
  readonly errors?: readonly { readonly message: string }[];
}

/** The part of a `Client` of graphql-ws that a feed needs. */
export interface GraphqlWsClient {
  on(event: 'closed', listener: (event: unknown) => void): () => void;
  terminate(): void;
  subscribe(
    payload: { query: string; variables?: Record<string, unknown> },
    sink: {
      next(result: {
        readonly data?: unknown;
        readonly errors?: readonly { readonly message: string }[];
      }): void;
      error(error: unknown): void;
      complete(): void;
    },
  ): () => void;
}

/** The client makes these close codes itself, at `terminate()` and for a server that is silent. */
const OWN_CODES = [4499, 4504];

function refusalIn(event: unknown): Error | undefined {
  const { code = 0, reason = '' } = (event ?? {}) as { code?: number; reason?: string };
  if (OWN_CODES.includes(code)) return undefined;
  // Such as what `connectionParams` has thrown. A failure of the network is an event.
  if (event instanceof Error) return event;
  if (code < 4000) return undefined;
  return new Error(`the server closed the socket with code ${code}${reason && ` (${reason})`}.`);
}

/** How long a client may take to open a socket, in ms. */
const OPEN_TIMEOUT = 10_000;

const NO_URL =
  `its client has had no URL from its \`url\` function in ${OPEN_TIMEOUT} ms. A client whose \`url\` ` +
  'rejects never connects again, so catch the error there, or give the feed a function that makes a new client.';

/**
 * This client connects for its first operation, and closes after its last. So a feed counts as
 * connected whenever it may start operations, and its session says when those were cut off.
 */
export function graphqlWsConnection(
  first: GraphqlWsClient,
  port: FeedPort,
  replace: () => GraphqlWsClient,
): Connection {
  const client = new BehaviorSubject(first);
  const state = new BehaviorSubject<ClientState>('connecting');
  const attempts = (): Attempts => Attempts.of(client.value);
  const connect = (): void => state.next('connected');
  const retries = new Retries(connect, (refusal) => port.report('connect its feed', refusal));

  function reconnect(cause: unknown): void {
    state.next('lost');
    retries.lost(refusalIn(cause));
  }

  const overdue$ = state.pipe(
    switchMap((now) => (now === 'connected' ? attempts().isOpening : [false])),
    switchMap((isOpening) => (isOpening ? timer(OPEN_TIMEOUT) : EMPTY)),
  );
  const replacement$ = client.pipe(
    switchMap(() => attempts().stuck),
    map(() => {
      reconnect(new Error(NO_URL));
      return replace();
    }),
  );

  return {
    state$: new Observable((subscriber) => {
      const use = (next: GraphqlWsClient): void => {
        client.next(next);
        if (takeOver(next, port)) attempts().drop();
      };
      use(client.value);
      connect();
      subscriber.add(overdue$.subscribe(() => attempts().giveUp()));
      subscriber.add(
        replacement$.subscribe({ next: use, error: (error) => subscriber.error(error) }),
      );
      subscriber.add(whenOnline().subscribe(() => attempts().drop()));
      state.subscribe(subscriber);
      return () => {
        retries.reset();
        if (handBack(client.value, port)) attempts().drop();
      };
    }),
    reconnect,
    confirm() {
      retries.connected();
      attempts().isOpening.next(false);
    },
  };
}
