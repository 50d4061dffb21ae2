import { setTimeout as delay } from 'node:timers/promises';
import type { Visit } from '../drive/visit-board';

const INTERVALS = 10;
/** For the last pushes to be applied. */
const SETTLE_MS = 250;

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

/** Reads the heap after forced garbage collection, at even intervals of pushing. */
export async function measureHeap(
  { tab, record, freeze }: Visit,
  minutes: number,
  onReading: (reading: HeapReading) => void,
): Promise<HeapFigures> {
  const readings: HeapReading[] = [];
  let seconds = 0;

  // Under pushes, up to a megabyte of new garbage would come between the collection and the read.
  const read = (): Promise<void> =>
    freeze(async () => {
      await delay(SETTLE_MS);
      await tab.send('HeapProfiler.collectGarbage');
      const { usedSize: bytes } = await tab.send('Runtime.getHeapUsage');
      const { nodes } = await tab.send('Memory.getDOMCounters');
      const reading = { seconds, bytes, nodes };
      readings.push(reading);
      onReading(reading);
    });

  await read();
  const { pushes } = await record({ quotes: false }, async () => {
    for (let step = 0; step < INTERVALS; step++) {
      const start = performance.now();
      await delay((minutes * 60_000) / INTERVALS);
      seconds += (performance.now() - start) / 1000;
      await read();
    }
  });
  return { minutes, pushesPerSecond: pushes / seconds, readings };
}
