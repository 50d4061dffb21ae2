import { spreadOf } from '../../results';
import { formatCount, formatRatio, formatTime } from '../../report/format';
import type { HeapFigures } from '../measure/measure-heap';
import { LONG_TASK_MS, RateFigures } from '../measure/measure-rate';
import { Board, BOARD_NAMES, BOARDS, HEAP_MINUTES, TARGET_RATE } from '../plan';

/** The share of a rate that must arrive for a run to count as one at that rate. */
const MIN_RECEIVED = 0.95;
const MAX_SCRIPT_RATIO = 0.1;
const MAX_HEAP_GROWTH = 1.05;

export type RateRun = Record<Board, RateFigures> & { readonly rate: number };

export type Verdict = [target: string, measured: string, result: string];

const AT_RATE = `At ${formatCount(TARGET_RATE)} pushes a second`;
const RATE_TOO_LOW = 'not judged: too few pushes arrived';

export const received = (figures: { pushesPerSecond: number }, rate: number): boolean =>
  figures.pushesPerSecond >= MIN_RECEIVED * rate;

export const scriptPerFrame = (figures: RateFigures): number =>
  figures.scriptPerSecond / figures.framesPerSecond;

const resultOf = (met: boolean): string => (met ? 'met' : '**missed**');

export function judgeRates(runs: readonly RateRun[]): Verdict[] {
  const run = runs.find(({ rate }) => rate === TARGET_RATE);
  if (!run) return [];
  const longest = run.live.longestTask.duration;
  const ratio = scriptPerFrame(run.live) / scriptPerFrame(run.stock);
  const bothReceived = BOARD_NAMES.every((board) => received(run[board], run.rate));
  return [
    [
      `${AT_RATE}, no task exceeds ${LONG_TASK_MS} ms`,
      formatTime(longest),
      received(run.live, run.rate) ? resultOf(longest <= LONG_TASK_MS) : RATE_TOO_LOW,
    ],
    [
      `${AT_RATE}, script time a frame is at most ${formatRatio(MAX_SCRIPT_RATIO)} that of ${BOARDS.stock}`,
      formatRatio(ratio),
      bothReceived ? resultOf(ratio <= MAX_SCRIPT_RATIO) : RATE_TOO_LOW,
    ],
  ];
}

export function judgeHeap(heap: HeapFigures): Verdict {
  const bytes = heap.readings.map((reading) => reading.bytes);
  const growth = spreadOf(bytes.slice(-3)).median / spreadOf(bytes.slice(0, 3)).median;
  let result = resultOf(growth <= MAX_HEAP_GROWTH);
  if (heap.minutes < HEAP_MINUTES) result = 'not judged: the run was shorter';
  else if (!received(heap, TARGET_RATE)) result = RATE_TOO_LOW;
  const target = `the heap grows at most ${formatRatio(MAX_HEAP_GROWTH)} in ${HEAP_MINUTES} minutes`;
  return [`${AT_RATE}, ${target}`, formatRatio(growth), result];
}
