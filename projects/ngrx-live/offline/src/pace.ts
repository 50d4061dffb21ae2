import { BackOff } from 'ngrx-live/internal';
import { Failure } from './failure';
import { backOffIn, later, OfflineContext } from './offline-context';

/** This many writes that the server fails on in a row are taken for a fault of the server. */
const MAX_FAILED_WRITES = 6;

/** Keeps a full outbox from beating on a server that is down. It then tries one write at a time. */
export class Pace<T> {
  readonly #offline: OfflineContext<T>;
  /** Called when writes that were turned down may go. */
  readonly #onOpen: () => void;
  /** It counts the pauses since the server last answered. */
  readonly #pause: BackOff;
  #failedWrites = 0;
  #toldToWaitUntil = 0;
  #endWait?: () => void;
  #answeredAt = -Infinity;

  constructor(offline: OfflineContext<T>, onOpen: () => void) {
    this.#offline = offline;
    this.#onOpen = onOpen;
    this.#pause = backOffIn(offline);
  }

  /** Whether a request would likely get no answer. */
  get isInDoubt(): boolean {
    const isFeedDown = this.#offline.engine.sync.connection === 'reconnecting';
    return this.#pause.failures > 0 || (isFeedDown && Date.now() - this.#answeredAt > 5000);
  }

  get isPaused(): boolean {
    return this.#pause.isWaiting || !!this.#endWait;
  }

  allows(inFlight: number): boolean {
    return !this.isPaused && (!this.#pause.failures || !inFlight);
  }

  noteAnswer(): void {
    const wasSlowed = this.#pause.failures > 0;
    this.#pause.reset();
    this.#failedWrites = 0;
    this.#answeredAt = Date.now();
    if (wasSlowed) this.#open();
  }

  noteFailure(failure: Failure, retryAfter: number): void {
    const isOfOneWrite = failure === 'failed' && ++this.#failedWrites < MAX_FAILED_WRITES;
    if (isOfOneWrite && !this.#pause.failures) return;
    if (failure !== 'failed') {
      this.#toldToWaitUntil = Math.max(this.#toldToWaitUntil, Date.now() + retryAfter);
    }
    // The requests that were in flight together fail together, and count once.
    if (!this.isPaused) this.#pause.wait(() => this.#open());
  }

  /** There is reason to try now. Only the server's own word still holds a write back. */
  hurry(): void {
    if (this.isPaused) this.#open();
  }

  stop(): void {
    this.#pause.cancel();
    this.#endWait?.();
    this.#endWait = undefined;
  }

  #open(): void {
    this.stop();
    const rest = this.#toldToWaitUntil - Date.now();
    if (rest > 0) this.#endWait = later(this.#offline, rest, () => this.#open());
    else this.#onOpen();
  }
}
