import { FeedPort, whenOnline } from 'ngrx-live/internal';
import { BehaviorSubject, distinctUntilChanged, Observable, Subscription } from 'rxjs';
import { ClientState, Connection } from './client-feed';
import { handBack, takeOver } from './client-user';
import { Driver, DriverEvent } from './driver';
import { Retries } from './retries';

const byClient = new WeakMap<object, SharedClient>();

/** A feed's hold on a client that `drive` can open and close. */
export function connectionBy<Client extends object>(
  drive: (client: Client) => Driver,
): (client: Client, port: FeedPort) => Connection {
  return (client, port) => {
    const shared = byClient.get(client) ?? new SharedClient(client, drive(client));
    byClient.set(client, shared);
    return {
      state$: shared.use(port),
      reconnect: () => shared.reconnect(),
      isRecovered: () => shared.isRecovered(),
      session: () => shared.session,
    };
  };
}

/** Keeps an app's client open while feeds use it. It closes only a client that it has opened. */
class SharedClient {
  /** Stands for what the server keeps for this client. A connection that is lost may get that back. */
  session = {};

  private readonly state = new BehaviorSubject<ClientState>('connecting');
  private readonly leases = new Set<{ readonly port: FeedPort }>();
  // Each client has cases in which it gives up, such as a first attempt that fails.
  private readonly retries = new Retries(
    () => this.openIfIdle(),
    (refusal) => this.leases.forEach(({ port }) => port.report('connect its feed', refusal)),
  );
  private events?: Subscription;
  private isOpenedByApp = false;
  private isClosing = false;
  /** Whether its last user has gone, so that what the app has sent since is the next one's. */
  private isHandedBack = false;

  constructor(
    private readonly client: object,
    private readonly driver: Driver,
  ) {}

  use(port: FeedPort): Observable<ClientState> {
    return new Observable((subscriber) => {
      const lease = { port };
      this.leases.add(lease);
      if (!this.events) this.begin();
      if (takeOver(this.client, port)) this.changeUser({ keepsUnsent: this.isHandedBack });
      else this.openIfIdle();
      this.isHandedBack = false;
      this.state.pipe(distinctUntilChanged()).subscribe(subscriber);
      return () => {
        this.leases.delete(lease);
        this.release(port);
        // A change of scope brings the next feed in this tick.
        void Promise.resolve().then(() => this.endIfUnused());
      };
    });
  }

  /** Begins a new connection, which has the credentials of that moment and no subscription. */
  reconnect(): void {
    if (this.driver.isActive()) return this.close();
    this.forgetSession();
    this.openIfIdle();
  }

  isRecovered(): boolean {
    return !!this.driver.isRecovered?.();
  }

  private release(port: FeedPort): void {
    if (handBack(this.client, port)) {
      this.isHandedBack = true;
      this.changeUser({ keepsUnsent: false });
    } else if (!this.driver.isConnected() || this.isRecovered()) {
      // The server keeps a copy of the session from when it was lost, with this feed's rooms in it.
      this.driver.forgetSession?.();
    }
  }

  private changeUser(options: { keepsUnsent: boolean }): void {
    if (this.driver.isActive()) this.close();
    this.forgetSession();
    this.driver.forgetUser?.(options);
    this.openIfIdle();
  }

  private forgetSession(): void {
    this.session = {};
    this.driver.forgetSession?.();
  }

  private renew(): void {
    if (this.state.value !== 'connected') this.openIfIdle();
    else if (this.driver.cut) this.driver.cut();
    else this.reconnect();
  }

  private begin(): void {
    const { driver } = this;
    if (!this.isClosing) this.isOpenedByApp ||= driver.isActive();
    this.events = driver.events$.subscribe((event) => this.take(event));
    this.events.add(whenOnline().subscribe(() => this.renew()));
    this.state.next(driver.isConnected() && !this.isClosing ? 'connected' : 'connecting');
  }

  private endIfUnused(): void {
    if (this.leases.size || !this.events) return;
    this.events.unsubscribe();
    this.events = undefined;
    this.retries.reset();
    if (!this.isOpenedByApp) this.close();
  }

  private close(): void {
    if (this.isClosing) return;
    this.isClosing = true;
    this.forgetSession();
    const closed = (): void => {
      this.isClosing = false;
      // The app's own client is left as it was found, if no feed wants it.
      if (this.isOpenedByApp && !this.driver.isActive()) this.driver.open();
      else this.openIfIdle();
    };
    // Awaited in any case, so that all features which change in this tick cause one reconnect.
    Promise.resolve(this.driver.close()).then(closed, closed);
    this.state.next('connecting');
  }

  private openIfIdle(): void {
    if (this.leases.size && !this.isClosing && !this.driver.isActive()) this.driver.open();
  }

  private take(event: DriverEvent): void {
    if (this.isClosing) return;
    this.state.next(event.type);
    if (event.type === 'connected') this.retries.connected();
    else this.retries.lost(event.refusal);
  }
}
