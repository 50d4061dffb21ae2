/** Runs a task after `ms`, and returns what cancels it. */
export type Schedule = (ms: number, run: () => void) => () => void;

export interface BackOffOptions {
  readonly minDelay?: number;
  readonly maxDelay?: number;
  /** In place of a plain timer, such as one that runs outside Angular's zone. */
  readonly schedule?: Schedule;
}

/** A connection that ends sooner than this counts as a failed attempt, in ms. */
const STABLE_AFTER = 5000;

const setTimer: Schedule = (ms, run) => {
  const timer = setTimeout(run, ms);
  return () => clearTimeout(timer);
};

/** Doubles with each attempt, up to `max`. Jitter keeps many clients from returning at once. */
export function backOff(attempt: number, min = 500, max = 30_000): number {
  return Math.min(max, min * 2 ** attempt) * (0.5 + Math.random() / 2);
}

/** Counts the failures in a row, and waits longer after each. */
export class BackOff {
  failures = 0;

  readonly #options: BackOffOptions;
  #cancelTimer?: () => void;
  #connectedAt = Infinity;

  constructor(options?: BackOffOptions) {
    this.#options = options ?? {};
  }

  get isWaiting(): boolean {
    return !!this.#cancelTimer;
  }

  /**
   * Counts a failure, and calls `retry` after the wait, or after `atLeast` ms if that is longer.
   * One failure may be told of several times, so a call during the wait only begins it again.
   */
  wait(retry: () => void, atLeast = 0): void {
    const { minDelay, maxDelay, schedule = setTimer } = this.#options;
    if (!this.isWaiting) this.failures++;
    this.cancel();
    const delay = Math.max(atLeast, backOff(this.failures - 1, minDelay, maxDelay));
    this.#cancelTimer = schedule(delay, () => {
      this.#cancelTimer = undefined;
      retry();
    });
  }

  /** Ends the wait without a retry, and keeps the count. */
  cancel(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
  }

  reset(): void {
    this.cancel();
    this.failures = 0;
  }

  connected(): void {
    this.#connectedAt = Math.min(this.#connectedAt, Date.now());
  }

  /** Resets the count if the connection has held for long enough, and says whether it has. */
  disconnected(): boolean {
    const wasStable = Date.now() - this.#connectedAt >= STABLE_AFTER;
    this.#connectedAt = Infinity;
    if (wasStable) this.reset();
    return wasStable;
  }
}
