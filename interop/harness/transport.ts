import type { Feed, RestOptions } from 'ngrx-live';
import { WebSocket } from 'ws';
import { Server } from './server';
import { Task } from './tasks';

// Node 20 has none, and the clients are to be made as they are in a browser.
Object.assign(globalThis, { WebSocket });

/** A server that pushes, and all that an app says to use it. `host` is where its client connects. */
export interface Transport<Client> {
  /** Holds the rows. */
  readonly server: Server;
  /** Pushes them, if `server` does not. */
  readonly broker?: { readonly port: number; start(): Promise<void>; stop(): Promise<void> };
  readonly rest?: RestOptions<Task>;

  /** All that the app writes for a feed of every task. */
  basic(host: string): Feed<Task>;
  /** A client that is not open yet. It asks who the user is each time that it connects. */
  client(host: string, user?: () => string): Client;
  /** One whose own retries are over within half a second. */
  impatientClient(host: string): Client;

  /** What a client hears by default: every task, or if it has signed in, those of its user. */
  feed(client: () => Client, user?: () => string): Feed<Task>;
  /** The tasks of the scope's `kind`. */
  feedOfKind(client: () => Client): Feed<Task>;
  /** The watched tasks. */
  feedById(client: () => Client): Feed<Task>;
}

/** A transport whose client belongs to the app, and can serve several features. */
export interface SharedTransport<Client> extends Transport<Client> {
  /** Like `client`, with credentials that the app has to wait for. */
  waitingClient(host: string, user: () => Promise<string>): Client;
  /** Opens the client as an app would, and gives what closes it. */
  open(client: Client): () => unknown;
}

/** The servers know ann, whose tasks are the bugs, bob with the chores, and cat, who has none. */
export function passwordOf(user: string): string {
  return `${user}-password`;
}
