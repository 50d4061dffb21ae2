import type { NgZone } from '@angular/core';

/** A hidden tab gets no animation frames, so a task waits no longer than this, in ms. */
const MAX_WAIT = 100;

/** Runs a task at the next animation frame, once, however often it is asked for. */
export class NextFrame {
  readonly #zone: NgZone;
  readonly #task: () => void;
  #waiting?: { frame: number; timer: ReturnType<typeof setTimeout> };

  constructor(zone: NgZone, task: () => void) {
    this.#zone = zone;
    this.#task = task;
  }

  request(): void {
    this.#waiting ??= this.#zone.runOutsideAngular(() => ({
      frame: globalThis.requestAnimationFrame?.(() => this.hurry()),
      timer: setTimeout(() => this.hurry(), MAX_WAIT),
    }));
  }

  /** Runs the task now, if it is waiting. */
  hurry(): void {
    if (!this.#waiting) return;
    this.cancel();
    this.#task();
  }

  cancel(): void {
    if (!this.#waiting) return;
    globalThis.cancelAnimationFrame?.(this.#waiting.frame);
    clearTimeout(this.#waiting.timer);
    this.#waiting = undefined;
  }
}
