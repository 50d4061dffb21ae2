import { Subscription } from 'rxjs';
import { later, OfflineContext } from './offline-context';

/** How often a tab that waits for the lock asks whether its holder is still running, in ms. */
const PING_INTERVAL = 4000;

/** After this many pings without an answer, it takes the lock by force. */
const MAX_SILENCE = 2;

/** A tab that was stopped for less than this still has its lock, in ms. */
export const SAFE_PAUSE = PING_INTERVAL;

/** One tab's claim to be the one that sends a user's writes of a feature. */
export class Leadership<T> {
  /** Whether it has the lock, and has since read what the last holder has stored. */
  isLeader = false;

  readonly #offline: OfflineContext<T>;
  readonly #lock: string;
  readonly #onGain: () => void;
  #hasLock = false;
  /** Ends the request for the lock, or lets the lock go. */
  #claim?: AbortController;
  #silence = 0;
  #stopPinging?: () => void;
  readonly #messages: Subscription;

  constructor(offline: OfflineContext<T>, lock: string, onGain: () => void) {
    this.#offline = offline;
    this.#lock = lock;
    this.#onGain = onGain;
    const { platform } = offline.tab;
    this.#messages = platform.messages$.subscribe((message) => {
      if (message.type === 'changed' || message.lock !== lock) return;
      if (message.type === 'pong') this.#silence = 0;
      else if (this.#hasLock) platform.post({ type: 'pong', lock });
    });
  }

  /** Asks for the lock, or gives it up. */
  want(isWanted: boolean): void {
    if (isWanted && !this.#claim) this.#request({ steal: false });
    if (!isWanted) this.#release();
  }

  stop(): void {
    this.#messages.unsubscribe();
    this.#release();
  }

  #request({ steal }: { steal: boolean }): void {
    const { engine, tab } = this.#offline;
    const { locks } = tab.platform;
    if (!locks) return;
    const claim = (this.#claim = new AbortController());
    const { signal } = claim;
    const hold = (): Promise<unknown> | undefined => {
      if (signal.aborted) return undefined;
      const released = new Promise((resolve) => signal.addEventListener('abort', resolve));
      this.#stopPinging?.();
      this.#hasLock = true;
      void tab.log.sync().then(() => {
        if (signal.aborted) return;
        this.isLeader = true;
        this.#onGain();
      });
      return released;
    };
    const lose = (): void => {
      if (this.#claim !== claim) return;
      const wasStolen = this.#hasLock;
      // The browser refuses locks here. The outbox's own transactions still let one tab win each write.
      if (!wasStolen) return void hold();
      this.#release();
      this.#request({ steal: false });
      // It has been stopped, and may have missed what the others told.
      void tab.log.sync();
    };
    this.#silence = 0;
    this.#pingLater();
    engine.zone.runOutsideAngular(() =>
      locks.request(this.#lock, steal ? { steal } : { signal }, hold).catch(lose),
    );
  }

  #release(): void {
    const claim = this.#claim;
    this.#claim = undefined;
    this.isLeader = this.#hasLock = false;
    this.#stopPinging?.();
    claim?.abort();
  }

  /** A browser may stop a tab without a word, and leave it its locks. */
  #pingLater(): void {
    this.#stopPinging = later(this.#offline, PING_INTERVAL, () => {
      if (this.#silence++ < MAX_SILENCE) {
        this.#offline.tab.platform.post({ type: 'ping', lock: this.#lock });
        return this.#pingLater();
      }
      this.#release();
      this.#request({ steal: true });
    });
  }
}
