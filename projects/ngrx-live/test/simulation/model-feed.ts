import { injectFeedContext } from 'ngrx-live';
import { injectFeedPort } from 'ngrx-live/internal';
import { Observable } from 'rxjs';
import { watchResumption } from './laws/positions';
import { checkSubscription } from './laws/watched-ids';

/** The feed of one screen, and the server's end of it. Nothing moves until the simulation moves it. */
export class ModelFeed {
  /** The library's open subscription. It outlasts a loss of the network. */
  connection = null;
  connected;
  /** Pushes on their way. */
  pushes = [];
  /** Calls to subscribe and unsubscribe, on their way to the server. */
  calls = [];
  /** Functions that answer a call which the server has taken. They may outlast their connection. */
  acknowledgements = [];
  /** The ids that the library has subscribed to, and those that the server knows of. */
  asked = new Set();
  subscribed = new Set();
  /** Whether it takes only the pushes of watched ids. */
  isById;

  constructor(
    private screen,
    private server,
  ) {
    this.isById = !!screen.setting.byId;
    // So that reads come before its first word.
    this.connected = !screen.setting.saysOnlyLive;
  }

  get isBusy() {
    return this.pushes.length + this.calls.length + this.acknowledgements.length > 0;
  }

  /** The function for `withLiveUpdates`. */
  open(scope) {
    const { app, client } = this.screen;
    const [context, { endFrame }] = [injectFeedContext(), injectFeedPort()];
    return new Observable((subscriber) => {
      if (this.connection) app.errors.push(new Error('law 11: the old feed is still open'));
      const connection = { subscriber, context, endFrame, watch: null, ...client.sender(scope) };
      this.connection = connection;
      app.guard(() => {
        this.screen.onConnect(connection);
        this.setConnected(this.connected);
      });
      return () => {
        connection.watch?.unsubscribe();
        this.connection = null;
        this.dropTraffic();
      };
    });
  }

  endFrame() {
    this.connection?.endFrame();
  }

  setConnected(connected) {
    this.connected = connected;
    this.dropTraffic();
    if (!this.connection) return;
    this.connection.hadGap ||= !connected;
    if (connected) this.greet(this.connection);
    else if (!this.screen.setting.saysOnlyLive) this.tell({ status: 'reconnecting' });
  }

  /** The server has an event about a row. */
  offer(collection, id, event) {
    const listens = this.connected && this.connection?.observer?.collection === collection;
    if (listens && (!this.isById || this.subscribed.has(id))) this.pushes.push(event);
  }

  /** The oldest call reaches the server. */
  takeCall() {
    const { method, ids, acknowledge } = this.calls.shift();
    const { collection } = this.connection.observer;
    for (const id of ids.map(Number)) {
      if (method === 'unsubscribe') {
        this.subscribed.delete(id);
        continue;
      }
      this.subscribed.add(id);
      if (this.screen.setting.byId !== 'records') continue;
      this.pushes.push(this.server.currentRecord(collection, id));
    }
    this.acknowledgements.push(acknowledge);
    return { method, ids };
  }

  private greet(connection) {
    this.followMode(connection);
    if (!this.screen.setting.backlog) return this.startAnew(connection);

    const { collection } = connection.observer;
    const position = connection.context.position();
    const check = watchResumption(this.screen, collection, position);
    const backlog = this.server.backlogOf(collection);
    const missed = backlog.after(position);
    if (!missed) return this.startAnew(connection, { resumed: false, position: backlog.position });
    // A new connection has no subscription yet, so by id there is nothing to repeat.
    if (!this.isById) this.pushes.push(...missed);
    this.tell({ status: 'live', resumed: true });
    check();
  }

  private startAnew(connection, status = {}) {
    if (connection.hadGap) this.screen.onGap(connection);
    this.tell({ status: 'live', ...status });
  }

  private followMode(connection) {
    if (this.isById) {
      connection.watch ??= connection.context.watch({
        subscribe: (ids) => this.call('subscribe', ids),
        unsubscribe: (ids) => this.call('unsubscribe', ids),
        resync: this.screen.setting.byId !== 'records',
      });
    } else if (connection.watch) {
      connection.watch.unsubscribe();
      connection.watch = null;
      this.dropTraffic();
    }
  }

  private call(method, ids) {
    this.screen.app.guard(() => checkSubscription(this.screen, method, ids));
    for (const id of ids) this.asked[method === 'subscribe' ? 'add' : 'delete'](Number(id));
    return new Promise((acknowledge) => {
      if (this.connected) this.calls.push({ method, ids, acknowledge });
    });
  }

  private tell(status) {
    this.connection.subscriber.next({ type: 'status', ...status });
    // Not before: the library may end the feed in place of taking the status, and then unsubscribes.
    this.asked.clear();
  }

  private dropTraffic() {
    this.pushes = [];
    this.calls = [];
    this.subscribed.clear();
  }
}
