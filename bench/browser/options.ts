import { parseArgs } from 'node:util';
import { MAX_RATE } from '../../server/offers/market';
import { HEAP_MINUTES, RATES, TARGET_RATE } from './plan';

export interface Options {
  /** Empty if only the heap is measured. */
  readonly rates: readonly number[];
  readonly heapMinutes: number;
  readonly quick: boolean;
  readonly build: boolean;
  readonly cpuProf: boolean;
  readonly write: boolean;
  readonly help: boolean;
}

const QUICK_HEAP_MINUTES = 0.5;
const MAX_HEAP_MINUTES = 240;

export const USAGE = `Usage: npm run bench:browser -- [options]

  --rates <a,b>       Pushes a second (default: ${RATES.join(',')})
  --heap-minutes <n>  How long to watch the heap (default: ${HEAP_MINUTES}); 0 skips it
  --only-heap         Skip the rates
  --quick             Short runs; by default at ${TARGET_RATE} only, and ${QUICK_HEAP_MINUTES} minutes of heap
  --no-build          Use the builds of the last run
  --cpu-prof          Save a CPU profile of each board at each rate, and print its hottest functions
  --write             Rewrite the figures of docs/performance.md that this run measures`;

function parseRate(word: string): number {
  const rate = Number(word);
  if (Number.isInteger(rate) && rate >= 100 && rate <= MAX_RATE) return rate;
  throw new Error(`--rates takes whole numbers from 100 to ${MAX_RATE}; not "${word}".`);
}

function parseMinutes(word: string): number {
  const minutes = word.trim() ? Number(word) : NaN;
  if (minutes >= 0 && minutes <= MAX_HEAP_MINUTES) return minutes;
  throw new Error(`--heap-minutes takes a number from 0 to ${MAX_HEAP_MINUTES}; not "${word}".`);
}

export function parseOptions(args: string[]): Options {
  const { values } = parseArgs({
    args,
    options: {
      rates: { type: 'string' },
      'heap-minutes': { type: 'string' },
      'only-heap': { type: 'boolean', default: false },
      quick: { type: 'boolean', default: false },
      'no-build': { type: 'boolean', default: false },
      'cpu-prof': { type: 'boolean', default: false },
      write: { type: 'boolean', default: false },
      help: { type: 'boolean', default: false },
    },
  });
  const { quick, write, help, 'cpu-prof': cpuProf, 'only-heap': onlyHeap } = values;
  const rates = values.rates?.split(',').map(parseRate) ?? (quick ? [TARGET_RATE] : RATES);
  const heapMinutes = parseMinutes(
    values['heap-minutes'] ?? String(quick ? QUICK_HEAP_MINUTES : HEAP_MINUTES),
  );
  if (write && cpuProf)
    throw new Error('Profiling slows the page, so --write takes no --cpu-prof.');
  if (onlyHeap && (values.rates || cpuProf || !heapMinutes)) {
    throw new Error('--only-heap takes no --rates, no --cpu-prof and no --heap-minutes 0.');
  }
  return {
    rates: onlyHeap ? [] : [...new Set(rates)].sort((a, b) => a - b),
    build: !values['no-build'],
    heapMinutes,
    quick,
    cpuProf,
    write,
    help,
  };
}
