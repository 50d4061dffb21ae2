import { writeFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { Spread, spreadOf } from '../../results';
import type { Tab } from '../drive/tab';
import type { Visit } from '../drive/visit-board';
import { mainThreadIn, Span, TRACE_CATEGORIES } from './main-thread';
import { paintDelays } from './paint-delays';

export const LONG_TASK_MS = 50;

/** Times are in ms. */
export interface RateFigures {
  readonly pushesPerSecond: number;
  readonly framesPerSecond: number;
  readonly busyPerSecond: number;
  readonly scriptPerSecond: number;
  readonly longTasks: number;
  readonly longestTask: Span;
  readonly delay: Spread;
}

/** Chromium's running totals, in seconds. */
async function readTotals(tab: Tab): Promise<Record<'clock' | 'busy' | 'script', number>> {
  const { metrics } = await tab.send('Performance.getMetrics');
  const read = (wanted: string): number => {
    const metric = metrics.find(({ name }) => name === wanted);
    if (!metric) throw new Error(`Chromium reports no ${wanted}.`);
    return metric.value;
  };
  return { clock: read('Timestamp'), busy: read('TaskDuration'), script: read('ScriptDuration') };
}

/** Watches a board for a while. With `profile`, it also saves a CPU profile in that file. */
export async function measureRate(
  { browser, tab, record }: Visit,
  measureMs: number,
  profile?: string,
): Promise<RateFigures> {
  // Processor time, so that the server and the compositor do not count when they take the core.
  await tab.send('Performance.enable', { timeDomain: 'threadTicks' });
  await browser.startTracing(undefined, { categories: TRACE_CATEGORIES });
  if (profile) {
    await tab.send('Profiler.enable');
    await tab.send('Profiler.start');
  }
  const before = await readTotals(tab);
  let after = before;
  const recording = await record({ quotes: true }, async () => {
    await delay(measureMs);
    after = await readTotals(tab);
  });
  if (profile) writeFileSync(profile, JSON.stringify((await tab.send('Profiler.stop')).profile));

  const { tasks, commits } = mainThreadIn(await browser.stopTracing(), recording);
  const delays = paintDelays(recording, commits);
  if (!delays.length) throw new Error('The board painted no push while it was measured.');
  const seconds = (recording.endedAt - recording.startedAt) / 1000;
  const msPerSecond = (total: 'busy' | 'script'): number =>
    (1000 * (after[total] - before[total])) / (after.clock - before.clock);
  return {
    pushesPerSecond: recording.pushes / seconds,
    framesPerSecond: recording.frames / seconds,
    busyPerSecond: msPerSecond('busy'),
    scriptPerSecond: msPerSecond('script'),
    longTasks: tasks.filter(({ duration }) => duration > LONG_TASK_MS).length,
    longestTask: tasks.reduce((longest, task) =>
      task.duration > longest.duration ? task : longest,
    ),
    delay: spreadOf(delays),
  };
}
