import assert from 'node:assert/strict';
import { injectFeedContext } from 'ngrx-live';
import { Observable } from 'rxjs';
import { clone } from './model-storage';

/** The feed of one screen. It is connected while its tab is online. */
export class ModelFeed {
  private connection = null;
  /** Stands for the socket. What an earlier one had not delivered is lost. */
  private socket = null;

  constructor(
    private world,
    private screen,
  ) {}

  open(scope) {
    const context = injectFeedContext();
    const address = this.screen.addressOf(scope);
    this.screen.noteRealScope(scope);
    return new Observable((subscriber) => {
      this.connection = { subscriber, context, address };
      this.reconnect();
      return () => (this.connection = this.socket = null);
    });
  }

  reconnect() {
    if (!this.connection) return;
    const { tab } = this.screen;
    const wasOpen = this.socket?.isOpen;
    this.socket = { isOpen: false };
    if (tab.isOnline) this.later(() => this.greet());
    if (wasOpen || !tab.isOnline) this.tell({ type: 'status', status: 'reconnecting' });
  }

  offer(address, event) {
    if (this.socket?.isOpen && this.connection.address === address)
      this.later(() => this.tell(event));
  }

  private greet() {
    const { context, address } = this.connection;
    const { backlog } = this.world.server.collection(address);
    const live = { type: 'status', status: 'live' };
    this.socket.isOpen = true;
    if (!this.world.setting.backlog) return this.tell(live);
    const position = context.position();
    assert(!position || position.startsWith(`${address} #`), 'law 11: a position has strayed');
    const missed = backlog.after(position);
    for (const event of missed ?? []) this.offer(address, event);
    this.tell({ ...live, resumed: !!missed, ...(!missed && { position: backlog.position }) });
  }

  private later(run) {
    const { socket, screen } = this;
    screen.tab.post(`feed of ${screen.feature.name}`, () => this.socket === socket && run());
  }

  private tell(event) {
    this.world.note('  feed', event);
    this.connection.subscriber.next(clone(event));
  }
}
