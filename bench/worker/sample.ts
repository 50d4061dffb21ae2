import { performance } from 'node:perf_hooks';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Measure } from '../catalogue';
import type { Job, Samples } from '../cell';
import { collectGarbage } from './memory';
import { profiled } from './profiled';

const MAX_SAMPLES = 100_000;

/** A round this long warms itself up, and is its cell's only sample. */
const LONG_ROUND_MS = 3000;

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
export type Round = (index: number, clock: Clock) => void | Promise<void>;

function cpuTime(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** Plays rounds to warm up, and then for the record. */
export async function sample(
  { budget, profile }: Job,
  round: Round,
  leastWarmUpRounds = 1,
): Promise<Samples> {
  let index = 0;

  async function play(isOver: (rounds: number, ms: number) => boolean): Promise<Samples> {
    const clock = new Clock();
    const start = performance.now();
    let turnEnd = 0;
    for (let rounds = 0; !isOver(rounds, performance.now() - start); rounds++) {
      if (performance.now() >= turnEnd) {
        await nextTurn();
        turnEnd = performance.now() + TURN_MS;
      }
      await round(index++, clock);
    }
    return clock.samples;
  }

  // The garbage of the set-up is not the workload's. Its own is collected on the clock.
  collectGarbage();
  // On a busy machine, time on the wall alone would leave the code cold.
  const warmAt = cpuTime() + budget.warmUpMs;
  const start = performance.now();
  const warmUp = await play(
    (rounds, ms) => rounds >= leastWarmUpRounds && ms >= budget.warmUpMs && cpuTime() >= warmAt,
  );
  if (index === 1 && performance.now() - start > LONG_ROUND_MS && !profile) return warmUp;
  return profiled(profile, () =>
    play(
      (rounds, ms) =>
        rounds >= MAX_SAMPLES ||
        ms >= (rounds < budget.minSamples ? budget.limitMs : budget.measureMs),
    ),
  );
}
