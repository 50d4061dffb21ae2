import { backOff } from 'ngrx-live/internal';
import { Failure } from './failure';
import { later, Parts } from './parts';

/** This many writes that the server fails on in a row are taken for a fault of the server. */
const MAX_FAILED_WRITES = 6;

/** Keeps a full outbox from beating on a server that is down. It then tries one write at a time. */
export class Pace<T> {
  /** How many pauses there have been since the server last answered. */
  private pauses = 0;
  private failedWrites = 0;
  private endPause?: () => void;
  private toldToWaitUntil = 0;
  private answeredAt = -Infinity;

  constructor(
    private readonly parts: Parts<T>,
    /** Called when writes that were turned down may go. */
    private readonly onOpen: () => void,
  ) {}

  /** Whether a request would likely get no answer. */
  get isInDoubt(): boolean {
    const isFeedDown = this.parts.runtime.sync.connection === 'reconnecting';
    return this.pauses > 0 || (isFeedDown && Date.now() - this.answeredAt > 5000);
  }

  allows(inFlight: number): boolean {
    return !this.endPause && (!this.pauses || !inFlight);
  }

  noteAnswer(): void {
    const wasSlowed = this.pauses > 0;
    this.pauses = this.failedWrites = 0;
    this.answeredAt = Date.now();
    if (this.endPause) this.hurry();
    else if (wasSlowed) this.onOpen();
  }

  noteFailure(failure: Failure, retryAfter: number): void {
    const isOfOneWrite = failure === 'failed' && ++this.failedWrites < MAX_FAILED_WRITES;
    if (isOfOneWrite && !this.pauses) return;
    if (!isOfOneWrite && failure !== 'failed') {
      this.toldToWaitUntil = Math.max(this.toldToWaitUntil, Date.now() + retryAfter);
    }
    // The requests that were in flight together fail together, and count once.
    if (!this.endPause) this.pause(backOff(this.pauses++));
  }

  /** There is reason to try now. Only the server's own word still holds a write back. */
  hurry(): void {
    if (!this.endPause) return;
    this.endPause();
    this.open();
  }

  stop(): void {
    this.endPause?.();
  }

  private pause(ms: number): void {
    this.endPause = later(this.parts, ms, () => this.open());
  }

  private open(): void {
    const rest = this.toldToWaitUntil - Date.now();
    if (rest > 0) return this.pause(rest);
    this.endPause = undefined;
    this.onOpen();
  }
}
