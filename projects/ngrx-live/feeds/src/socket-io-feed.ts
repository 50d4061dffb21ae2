import { Feed } from 'ngrx-live';
import { clientFeed, ClientSource } from './client-feed';
import { Hub, HubFeedOptions, startHubSession } from './hub-session';
import { connectionBy } from './shared-client';
import { driveSocketIo, SocketIoClient } from './socket-io-driver';

/**
 * A feed from the app's Socket.IO client.
 *
 * @example
 * socketIoFeed(() => io({ autoConnect: false }), {
 *   decode: { 'offers patched': (offer: Offer) => ({ type: 'set', entities: [offer] }) },
 * });
 */
export function socketIoFeed<T, Client extends SocketIoClient = SocketIoClient>(
  socket: Client | (() => Client),
  options: HubFeedOptions<T, NoInfer<Client>>,
): Feed<T> {
  // A socket with typed events takes no name that is just a string.
  return clientFeed<T, Client & Hub>(
    socket as ClientSource<Client & Hub>,
    connectionBy<Client & Hub>(driveSocketIo),
    (session) => startHubSession(session, options),
  );
}
