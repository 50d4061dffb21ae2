import type { ConnectionOptions, NatsConnection } from '@nats-io/transport-node';
import type { Feed } from './feed';
import type { Feeds } from './feeds';

export interface Broker {
  close(): Promise<void>;
}

/** Exchanges commits with the other instances of one database, through NATS. */
export async function joinBroker(url: string, databaseId: string, feeds: Feeds): Promise<Broker> {
  // Loaded on demand, so that a server that runs alone starts sooner.
  const { connect } = await import('@nats-io/transport-node');
  const options = connectionOptions(new URL(url));
  const connection = await connect(options).catch((error: Error) => {
    throw new Error(
      `Cannot reach NATS at ${options.servers}: ${error.message}. Start it, or unset NATS_URL.`,
    );
  });

  for (const feed of feeds.all) {
    bridge(connection, `ngrx-live.${databaseId}.${feed.collection}`, feed);
  }
  await connection.flush();
  void followOutages(connection, feeds);
  return { close: () => connection.close() };
}

function connectionOptions({ protocol, host, username, password }: URL): ConnectionOptions {
  const [user, pass] = [username, password].map(decodeURIComponent);
  return {
    servers: host,
    // The client does not read these from the URL itself.
    ...(pass ? { user, pass } : user ? { token: user } : {}),
    ...(protocol === 'tls:' ? { tls: {} } : {}),
    noEcho: true,
    timeout: 5000,
    maxReconnectAttempts: -1,
    ignoreAuthErrorAbort: true,
    reconnectTimeWait: 250,
    // Two unanswered pings mark a broker that has gone silent.
    pingInterval: 2000,
  };
}

/** A message is the position and then the frames, a line each, so frames pass through unparsed. */
function bridge(connection: NatsConnection, subject: string, feed: Feed): void {
  feed.relay = ({ position, frames }) => {
    try {
      connection.publish(subject, [position, ...frames].join('\n'));
    } catch (error) {
      // The write stands. The other instances will miss its position and make their clients resync.
      console.error(`A push to ${feed.collection} was not relayed: ${(error as Error).message}`);
    }
  };
  connection.subscribe(subject, {
    callback(error, message) {
      if (error) return console.error(`NATS refused ${subject}: ${error.message}`);
      const [position, ...frames] = message.string().split('\n');
      feed.receive({ position: Number(position), frames });
    },
  });
}

async function followOutages(connection: NatsConnection, feeds: Feeds): Promise<void> {
  for await (const { type } of connection.status()) {
    if (type === 'disconnect') {
      console.error('Lost the NATS broker. Feeds are closed until it is back.');
      feeds.suspend('The broker is unreachable.');
    } else if (type === 'reconnect') {
      console.log('The NATS broker is back.');
      feeds.resume();
    }
  }
}
