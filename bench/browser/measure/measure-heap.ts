import { setTimeout as delay } from 'node:timers/promises';
import type { Tab } from '../drive/tab';
import type { Visit } from '../drive/visit-board';

const INTERVALS = 10;

export interface HeapReading {
  readonly seconds: number;
  readonly bytes: number;
  readonly nodes: number;
}

export interface HeapFigures {
  readonly minutes: number;
  readonly pushesPerSecond: number;
  readonly readings: readonly HeapReading[];
}

/** The least of a few tries, since pushes may leave new garbage before the heap is read. */
async function settledHeap(tab: Tab): Promise<number> {
  let least = Infinity;
  for (let attempt = 0; attempt < 3; attempt++) {
    await tab.send('HeapProfiler.collectGarbage');
    least = Math.min(least, (await tab.send('Runtime.getHeapUsage')).usedSize);
  }
  return least;
}

/** Reads the heap after forced garbage collection, at even intervals, while the pushes go on. */
export async function measureHeap(
  { tab, record }: Visit,
  minutes: number,
  onReading: (reading: HeapReading) => void,
): Promise<HeapFigures> {
  const readings: HeapReading[] = [];
  const { pushes, startedAt, endedAt } = await record({ quotes: false }, async () => {
    const start = performance.now();
    for (let step = 0; step <= INTERVALS; step++) {
      await delay(Math.max(0, start + (step * minutes * 60_000) / INTERVALS - performance.now()));
      const bytes = await settledHeap(tab);
      const { nodes } = await tab.send('Memory.getDOMCounters');
      readings.push({ seconds: (performance.now() - start) / 1000, bytes, nodes });
      onReading(readings[step]);
    }
  });
  return { minutes, pushesPerSecond: (1000 * pushes) / (endedAt - startedAt), readings };
}
