import { Subject } from 'rxjs';
import { DriverEvent } from './driver';
import { wrapProperty } from './wrap-property';

interface Client {
  readonly active: boolean;
  readonly connected: boolean;
  readonly webSocket?: unknown;
  deactivate(options: { force: boolean }): Promise<void>;
}

/** How long an attempt that began before the feed may take to make its socket, in ms. */
const SOCKET_WAIT = 10_000;

type BeforeConnect = ((client: Client) => unknown) | undefined;

/** A client whose attempt fails before it has a socket stays active, and never tries again. */
export class StompAttempts {
  /** Rises with each `close`, so that credentials which were asked for before it are not used. */
  private closes = 0;
  /** Rises whenever an attempt begins or ends. */
  private steps = 0;

  constructor(
    private readonly client: Client,
    private readonly events: Subject<DriverEvent>,
  ) {
    wrapProperty<BeforeConnect>(client, 'beforeConnect', (theirs) => () => this.begin(theirs));
  }

  /** Takes on an attempt that the app began before `beforeConnect` could be watched. */
  adopt(): void {
    if (!this.steps) this.expectSocket(SOCKET_WAIT);
  }

  noteEnd(): void {
    this.steps++;
  }

  noteClose(): void {
    this.closes++;
  }

  /** Gives the attempt up unless it makes a socket in time, as it does not if `webSocketFactory` throws. */
  private expectSocket(wait: number): void {
    const { client, steps } = this;
    const hasNone = (): boolean => client.active && !client.connected && !client.webSocket;
    if (!hasNone()) return;
    const text =
      'its client opened no socket. Check `brokerURL`, `webSocketFactory` and `beforeConnect`.';
    setTimeout(() => steps === this.steps && hasNone() && this.giveUp(new Error(text)), wait);
  }

  private async begin(beforeConnect: BeforeConnect): Promise<void> {
    const { client, closes } = this;
    this.steps++;
    try {
      await beforeConnect?.call(client, client);
    } catch (error) {
      if (!this.events.observed) throw error;
      if (closes === this.closes) return this.giveUp(error);
    }
    if (closes === this.closes) this.expectSocket(0);
    // It may have put the last user's credentials in the headers of the attempt that came after it.
    else if (!client.connected) await this.giveUp();
  }

  private async giveUp(refusal?: unknown): Promise<void> {
    if (!this.events.observed || !this.client.active) return;
    await this.client.deactivate({ force: true });
    this.events.next({ type: 'lost', refusal });
  }
}
