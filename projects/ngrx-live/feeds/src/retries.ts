import { BackOff } from 'ngrx-live/internal';

/** Tries again with a growing wait, and reports the first refusal of a run of failures. */
export class Retries {
  readonly #backOff = new BackOff();
  readonly #retry: () => void;
  readonly #report: (refusal: unknown) => void;
  #hasReported = false;

  constructor(retry: () => void, report: (refusal: unknown) => void) {
    this.#retry = retry;
    this.#report = report;
  }

  connected(): void {
    this.#backOff.connected();
  }

  lost(refusal?: unknown): void {
    if (this.#backOff.disconnected()) this.#hasReported = false;
    this.#backOff.wait(this.#retry);
    if (!refusal || this.#hasReported) return;
    this.#hasReported = true;
    this.#report(refusal);
  }

  reset(): void {
    this.#backOff.reset();
    this.#hasReported = false;
  }
}
