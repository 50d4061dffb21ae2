import { BehaviorSubject, Subject } from 'rxjs';

type EventName = 'connecting' | 'opened' | 'closed' | 'error';

interface Client {
  on(event: EventName, listener: () => void): () => void;
  terminate(): void;
}

const byClient = new WeakMap<object, Attempts>();

/**
 * Follows a graphql-ws client's attempts to open a socket. While the client waits for its `url`
 * function, `terminate` does not stop it. If that function rejects, it waits for good, and says nothing.
 */
export class Attempts {
  /** It begins as `true`, since a client that is not lazy starts before anyone can listen. */
  readonly isOpening = new BehaviorSubject(true);
  /** Emits when an attempt that was given up is found to be still waiting for its URL. */
  readonly stuck = new Subject<void>();

  /** Whether the URL that is awaited was asked for before the last `drop`. */
  private isUrlOutdated = false;
  private isDroppedInThisTick = false;

  private constructor(private readonly client: Client) {
    client.on('connecting', () => {
      this.isUrlOutdated = false;
      this.isOpening.next(true);
    });
    for (const name of ['opened', 'closed', 'error'] as const) {
      client.on(name, () => this.isOpening.next(false));
    }
    client.on('opened', () => this.isUrlOutdated && client.terminate());
  }

  static of(client: object): Attempts {
    const attempts = byClient.get(client) ?? new Attempts(client as Client);
    byClient.set(client, attempts);
    return attempts;
  }

  /** Ends the socket, or the one that is about to open. All features that ask in one tick cause one reconnect. */
  drop(): void {
    if (this.isDroppedInThisTick) return;
    this.isDroppedInThisTick = true;
    void Promise.resolve().then(() => (this.isDroppedInThisTick = false));
    this.isUrlOutdated = this.terminate();
  }

  giveUp(): void {
    if (this.terminate()) this.stuck.next();
  }

  /** Gives whether the attempt goes on all the same. Only then does a second call tell of a close. */
  private terminate(): boolean {
    const { client } = this;
    const wasOpening = this.isOpening.value;
    client.terminate();
    if (!wasOpening) return false;
    let goesOn = false;
    const stopListening = client.on('closed', () => (goesOn = true));
    client.terminate();
    stopListening();
    if (goesOn) this.isOpening.next(true);
    return goesOn;
  }
}
