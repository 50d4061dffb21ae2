import { performance } from 'node:perf_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Measure } from '../catalogue';
import type { Job, Samples } from '../cell';
import { collectGarbage } from './memory';
import { profiled } from './profiled';

const MAX_SAMPLES = 100_000;

/** Timers, finalisers and the release of `WeakRef` targets all wait for the event loop. */
const TURN_MS = 4;

export class Clock {
  readonly samples: Samples = {};
  private startedAt = 0;

  start(): void {
    this.startedAt = performance.now();
  }

  stop(measure: Measure): void {
    const elapsed = performance.now() - this.startedAt;
    (this.samples[measure] ??= []).push(elapsed);
  }
}

/** Prepares a change, makes it between `clock.start` and `clock.stop`, and checks the outcome. */
type Round = (index: number, clock: Clock) => void | Promise<void>;

/** Plays rounds to warm up, and then for the record. */
export async function sample({ budget, profile }: Job, round: Round): Promise<Samples> {
  let index = 0;

  async function play(duration: number, least: number, most: number): Promise<Samples> {
    const clock = new Clock();
    const start = performance.now();
    let turnEnd = 0;
    for (let count = 0; count < most; count++) {
      const now = performance.now();
      if (count && now - start >= (count < least ? budget.limitMs : duration)) break;
      if (now >= turnEnd) {
        await nextTurn();
        turnEnd = performance.now() + TURN_MS;
      }
      await round(index++, clock);
    }
    return clock.samples;
  }

  // The garbage of the set-up is not the workload's. Its own is collected on the clock.
  collectGarbage();
  await play(budget.warmUpMs, 1, Infinity);
  return profiled(profile, () => play(budget.measureMs, budget.minSamples, MAX_SAMPLES));
}
