import { EntityId, Feed, FeedEvent } from 'ngrx-live';
import { Subscription } from 'rxjs';
import { clientFeed, Session, SubscriptionInfo } from './client-feed';
import { GraphqlResult, GraphqlWsClient, graphqlWsConnection } from './graphql-ws-connection';

/** The options of `graphqlWsFeed`. */
export interface GraphqlWsFeedOptions<T, Data = unknown> {
  /** Maps the `data` of a result to zero or more events. */
  readonly decode: (data: Data) => FeedEvent<T> | readonly FeedEvent<T>[] | null | undefined;
  /** The subscription's variables. Default: the scope's values. */
  readonly variables?: (info: SubscriptionInfo) => Readonly<Record<string, unknown>>;
  /** Follows the watched ids only. Each batch of them is a subscription, with the variable `$ids`. */
  readonly byId?: boolean;
}

function errorOf(errors: NonNullable<GraphqlResult['errors']>): Error {
  return new Error(errors.map(({ message }) => message).join(' '));
}

interface Reactions {
  receive(result: GraphqlResult): void;
  refuse(error: Error): void;
  /** By default an end counts as a gap, since a server that is shutting down ends all operations. */
  end?(): void;
}

class Operations<T, Data> {
  /** An operation lasts until none of its ids is watched. */
  private readonly batches = new Map<string, { watched: Set<string>; operation: Subscription }>();
  private running = 0;

  constructor(
    private readonly session: Session<T, GraphqlWsClient>,
    private readonly query: string,
    private readonly options: GraphqlWsFeedOptions<T, Data>,
  ) {
    // The client would repeat the operations by itself, and tell of no gap.
    const onClosed = (event: unknown): void =>
      void (this.running && session.connection.reconnect(event));
    session.lifetime.add(session.client.on('closed', onClosed));
  }

  start(extraVariables: object = {}, end?: () => void): Subscription {
    const { session, options, query } = this;
    const info = session.info();
    const variables = { ...(options.variables?.(info) ?? info.scope), ...extraVariables };
    return this.run(
      { query, variables },
      {
        receive: (result) => this.receive(result),
        refuse: (error) => session.subscriber.error(error),
        end,
      },
    );
  }

  /**
   * Resolves once the server has taken all that was started before. The protocol acknowledges no
   * subscription, so a small query goes after it. A refusal of that is an answer too.
   */
  confirmed(): Promise<void> {
    return new Promise((resolve) => {
      const answer = (): void => {
        operation.unsubscribe();
        resolve();
      };
      const operation = this.run({ query: '{ __typename }' }, { receive: answer, refuse: answer });
    });
  }

  subscribe(ids: readonly EntityId[]): Promise<void> {
    const fresh = ids.filter((id) => !this.batches.has(`${id}`));
    if (fresh.length) this.startBatch(fresh);
    for (const id of ids) this.batches.get(`${id}`)?.watched.add(`${id}`);
    return this.confirmed();
  }

  unsubscribe(ids: readonly EntityId[]): void {
    for (const id of ids) {
      const batch = this.batches.get(`${id}`);
      batch?.watched.delete(`${id}`);
      if (!batch?.watched.size) batch?.operation.unsubscribe();
    }
  }

  private startBatch(ids: readonly EntityId[]): Set<string> {
    const watched = new Set<string>();
    const operation = this.start({ ids }, () => {
      operation.unsubscribe();
      this.batchEnded(
        ids.filter((id) => watched.has(`${id}`)),
        { wasAlone: ids.length === 1 },
      );
    });
    for (const id of ids) this.batches.set(`${id}`, { watched, operation });
    operation.add(() => ids.forEach((id) => this.batches.delete(`${id}`)));
    return watched;
  }

  /** A server may end a subscription for one of its rows, as when that is deleted. The others go on alone. */
  private batchEnded(ids: readonly EntityId[], { wasAlone }: { wasAlone: boolean }): void {
    const { lifetime, subscriber } = this.session;
    if (!wasAlone) for (const id of ids) this.startBatch([id]).add(`${id}`);
    void this.confirmed().then(() => lifetime.closed || subscriber.next({ type: 'stale', ids }));
  }

  private receive({ data, errors }: GraphqlResult): void {
    const { session, options } = this;
    if (!errors?.length) return session.decode(() => options.decode(data as Data));
    // A result with no `data` at all says that the subscription could not be made.
    if (data === undefined) session.subscriber.error(errorOf(errors));
    else session.subscriber.next({ type: 'error', error: errorOf(errors) });
  }

  private run(
    payload: Parameters<GraphqlWsClient['subscribe']>[0],
    { receive, refuse, end }: Reactions,
  ): Subscription {
    const { client, connection, lifetime } = this.session;
    const operation = new Subscription(() => this.running--);
    const unlessEnded = (react: () => void): void => void (operation.closed || react());
    this.running++;
    lifetime.add(operation);
    const dispose = client.subscribe(payload, {
      next: (result) => unlessEnded(() => receive(result)),
      error: (error) =>
        unlessEnded(() =>
          Array.isArray(error) ? refuse(errorOf(error)) : connection.reconnect(error),
        ),
      complete: () => unlessEnded(end ?? (() => connection.reconnect())),
    });
    // The client counts an operation as ended twice if its `complete` comes in the tick in which it
    // was disposed of, and then closes the socket under the others.
    operation.add(() => queueMicrotask(dispose));
    return operation;
  }
}

/**
 * A feed from a subscription on the app's graphql-ws client.
 *
 * @example
 * graphqlWsFeed(() => createClient({ url }), 'subscription { offer { instrument bid ask } }', {
 *   decode: ({ offer }: { offer: Offer }) => ({ type: 'set', entities: [offer] }),
 * });
 */
export function graphqlWsFeed<T, Data = unknown>(
  client: GraphqlWsClient | (() => GraphqlWsClient),
  query: string,
  options: GraphqlWsFeedOptions<T, Data>,
): Feed<T> {
  return clientFeed<T, GraphqlWsClient>(client, graphqlWsConnection, (session) => {
    const { lifetime, port, subscriber } = session;
    const operations = new Operations(session, query, options);
    if (options.byId) {
      lifetime.add(
        port.watch({
          subscribe: (ids) => operations.subscribe(ids),
          unsubscribe: (ids) => operations.unsubscribe(ids),
        }),
      );
    } else {
      operations.start();
    }
    void operations.confirmed().then(() => {
      if (lifetime.closed) return;
      session.connection.confirm?.();
      subscriber.next({ type: 'status', status: 'live' });
    });
  });
}
