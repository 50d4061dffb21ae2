/** A client with more unsent bytes than this is dropped. */
export const MAX_BACKLOG_BYTES = 16 * 1024 * 1024;

export interface FeedClient {
  /** The bytes that were sent but that the network has not taken yet. */
  backlog(): number;
  send(frame: string): void;
  /** Ends the connection politely. */
  close(reason: string): void;
  /** Ends the connection at once, and frees its backlog. */
  drop(): void;
}

/** The clients of one feed on this instance. */
export class Audience {
  private readonly clients = new Set<FeedClient>();

  add(client: FeedClient): () => void {
    this.clients.add(client);
    return () => this.clients.delete(client);
  }

  send(frame: string): void {
    for (const client of this.clients) {
      if (client.backlog() <= MAX_BACKLOG_BYTES) {
        client.send(frame);
      } else {
        this.clients.delete(client);
        client.drop();
      }
    }
  }

  /** Closes every client, which is how they are told to reconnect and resync. */
  dismiss(reason: string): void {
    for (const client of this.clients) client.close(reason);
    this.clients.clear();
  }
}
