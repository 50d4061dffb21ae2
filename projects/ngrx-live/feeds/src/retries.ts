import { backOff } from 'ngrx-live/internal';

/** A connection that ends sooner than this counts as a failed attempt, in ms. */
const STABLE_AFTER = 5000;

/** Tries again with a growing wait, and reports the first refusal of a run of failures. */
export class Retries {
  private connectedAt = Infinity;
  private failures = 0;
  private hasReported = false;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly retry: () => void,
    private readonly report: (refusal: unknown) => void,
  ) {}

  connected(): void {
    this.connectedAt = Math.min(this.connectedAt, Date.now());
  }

  lost(refusal?: unknown): void {
    if (Date.now() - this.connectedAt >= STABLE_AFTER) this.reset();
    this.connectedAt = Infinity;
    clearTimeout(this.timer);
    // One loss may be told of several times, so it counts only once its wait is over.
    this.timer = setTimeout(() => {
      this.failures++;
      this.retry();
    }, backOff(this.failures));
    if (!refusal || this.hasReported) return;
    this.hasReported = true;
    this.report(refusal);
  }

  reset(): void {
    clearTimeout(this.timer);
    this.failures = 0;
    this.hasReported = false;
  }
}
