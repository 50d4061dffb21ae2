import type { NgZone } from '@angular/core';
import { Subject } from 'rxjs';
import { Message } from './platform';

const NAME = 'ngrx-live';

/**
 * A tab's line to the others. It listens only while the tab is awake, as a browser drops a page from
 * the back/forward cache when a message comes for it.
 */
export class TabChannel {
  readonly messages = new Subject<Message>();

  readonly #zone: NgZone;
  #listening?: BroadcastChannel;
  #isUsable = typeof BroadcastChannel === 'function';

  constructor(zone: NgZone) {
    this.#zone = zone;
    this.setAwake(true);
  }

  post(message: Message): void {
    if (!this.#isUsable) return;
    // A tab that is being left still tells of its last writes.
    const channel = this.#listening ?? new BroadcastChannel(NAME);
    channel.postMessage(message);
    if (!this.#listening) channel.close();
  }

  setAwake(isAwake: boolean): void {
    if (isAwake && this.#isUsable) {
      this.#listening ??= this.#zone.runOutsideAngular(() => this.#listen());
    } else {
      this.#listening?.close();
      this.#listening = undefined;
    }
  }

  close(): void {
    this.#isUsable = false;
    this.setAwake(false);
  }

  #listen(): BroadcastChannel {
    const channel = new BroadcastChannel(NAME);
    channel.addEventListener('message', ({ data }: MessageEvent<Message>) =>
      this.messages.next(data),
    );
    return channel;
  }
}
