import { FeedPort } from 'ngrx-live/internal';

// A connection keeps the credentials that it was opened with, so it never serves two users (law 11).

const users = new WeakMap<object, string>();

/** Notes the user of a feed that starts. Gives whether the client may be connected for another. */
export function takeOver(client: object, port: FeedPort): boolean {
  const { user } = port.owner();
  const known = users.get(client);
  if (user === undefined) return port.isUserChanging();
  users.set(client, `${user}`);
  return known === undefined ? port.isUserChanging() : known !== `${user}`;
}

/** Gives whether a feed ends because its user has gone. */
export function handBack(client: object, port: FeedPort): boolean {
  if (port.isUserChanging()) users.delete(client);
  return port.isUserChanging();
}
