import { formatCount, formatTable, formatTime, formatValue } from '../../report/format';
import type { HeapFigures, HeapReading } from '../measure/measure-heap';
import type { RateFigures } from '../measure/measure-rate';
import { Board, BOARD_NAMES, BOARDS } from '../plan';
import { judgeHeap, judgeRates, RateRun, received, scriptPerFrame, Verdict } from './verdicts';

const RATE_HEAD = [
  'Pushes/s',
  'Board',
  'Received/s',
  'Frames/s',
  'Main thread a frame',
  'Script a frame',
  'Script a second',
  'Long tasks',
  'Longest task (CPU)',
  'Push to paint',
];

const formatWhole = (value: number): string => formatCount(Math.round(value));

function rateRow(rate: number, board: Board, figures: RateFigures): string[] {
  const { longestTask, delay } = figures;
  return [
    formatCount(rate),
    BOARDS[board],
    formatWhole(figures.pushesPerSecond) + (received(figures, rate) ? '' : ' **(short)**'),
    figures.framesPerSecond.toFixed(1),
    formatTime(figures.busyPerSecond / figures.framesPerSecond),
    formatTime(scriptPerFrame(figures)),
    formatTime(figures.scriptPerSecond),
    formatCount(figures.longTasks),
    `${formatTime(longestTask.duration)} (${formatTime(longestTask.cpu)})`,
    `${formatTime(delay.median)} / ${formatTime(delay.p99)} (${formatCount(delay.samples)})`,
  ];
}

function verdictTable(verdicts: readonly Verdict[]): string {
  if (!verdicts.length) return 'This run has the figures of no target.';
  return formatTable(['Target', 'Measured', 'Result'], verdicts);
}

export function rateTables(runs: readonly RateRun[]): string {
  const rows = runs.flatMap((run) =>
    BOARD_NAMES.map((board) => rateRow(run.rate, board, run[board])),
  );
  return `${verdictTable(judgeRates(runs))}\n\n${formatTable(RATE_HEAD, rows)}`;
}

export function heapRow({ seconds, bytes, nodes }: HeapReading): string[] {
  return [`${formatWhole(seconds)} s`, formatValue(bytes, 'bytes'), formatCount(nodes)];
}

export function heapTables(heap: HeapFigures): string {
  return [
    verdictTable([judgeHeap(heap)]),
    formatTable(['After', 'JavaScript heap', 'DOM nodes'], heap.readings.map(heapRow)),
    `The board received ${formatWhole(heap.pushesPerSecond)} pushes a second.`,
  ].join('\n\n');
}
