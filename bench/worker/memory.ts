import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job } from '../cell';
import { profiled } from './profiled';

const LAPS = 10;
/** One step in this many is probed, and so are the last steps of each lap. */
const PROBE_EVERY = 499;
const PROBED_AT_END = 20;

export function collectGarbage(): void {
  if (!globalThis.gc) throw new Error('A worker needs --expose-gc.');
  globalThis.gc();
}

/** The bytes in use once all that can go has gone. */
export async function settledHeap(): Promise<number> {
  // A `WeakRef` holds its target until the job ends, and finalisers then free more in later turns.
  for (let pass = 0; pass < 4; pass++) {
    await nextTurn();
    await nextTurn();
    collectGarbage();
  }
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

interface Soak {
  readonly steps: number;
  /** The heap with an empty store. */
  readonly baseline: number;
  /** Some steps get `expectGone`, to name objects that must be collected by the end of the lap. */
  step(index: number, expectGone?: (...objects: object[]) => void): void | Promise<void>;
  endLap?(): void;
}

interface SoakResult {
  /** The highest heap in the second half of the run, over the highest in the first. */
  readonly growth: number;
  /** The most objects that should have been collected and were not, after any lap. */
  readonly kept: number;
}

/** Repeats a step, and reads the heap after each tenth of the way. */
export function soak(job: Job, { steps, baseline, step, endLap }: Soak): Promise<SoakResult> {
  const lapSteps = Math.ceil((steps * job.budget.share) / LAPS);
  const heaps: number[] = [];
  let probes: WeakRef<object>[] = [];
  let kept = 0;
  const expectGone = (...objects: object[]): void =>
    void probes.push(...objects.map((object) => new WeakRef(object)));

  return profiled(job.profile, async () => {
    for (let lap = 0; lap < LAPS; lap++) {
      for (let at = 0; at < lapSteps; at++) {
        const isProbed = at % PROBE_EVERY === 0 || at >= lapSteps - PROBED_AT_END;
        await step(lap * lapSteps + at, isProbed ? expectGone : undefined);
        if (isProbed) await nextTurn();
      }
      endLap?.();
      heaps.push((await settledHeap()) - baseline);
      probes = probes.filter((probe) => probe.deref());
      kept = Math.max(kept, probes.length);
    }
    // Peaks are compared, since a table that compacts now and then has a saw-tooth heap.
    const [early, late] = [heaps.slice(0, LAPS / 2), heaps.slice(LAPS / 2)];
    return { growth: Math.max(...late) / Math.max(...early), kept };
  });
}
