import type { Contender, IdKind, Measure } from './catalogue';
import type { Cell, Samples } from './cell';

/** Names one figure. */
export interface Source {
  readonly measure: Measure;
  readonly contender: Contender;
  readonly rows: number;
  readonly ids: IdKind;
}

export interface Spread {
  readonly median: number;
  /** By nearest rank: with fewer than 100 samples, it is the slowest. */
  readonly p99: number;
  readonly samples: number;
}

export interface Figure extends Source, Spread {}

const keyOf = ({ measure, contender, rows, ids }: Source): string =>
  `${measure} ${contender} ${rows} ${ids}`;

export function spreadOf(values: readonly number[]): Spread {
  const sorted = Float64Array.from(values).sort();
  const { length } = sorted;
  const median = (sorted[(length - 1) >> 1] + sorted[length >> 1]) / 2;
  return { median, p99: sorted[Math.ceil(length * 0.99) - 1], samples: length };
}

/** Each process has one vote on the median. Pooled, a fast one would have more samples, and win. */
function summarise(source: Source, processes: readonly number[][]): Figure {
  const { median } = spreadOf(processes.map((values) => spreadOf(values).median));
  return { ...source, ...spreadOf(processes.flat()), median };
}

/** The figures of a run. A cell may be measured in several processes. */
export class Results {
  private readonly samples = new Map<string, number[][]>();
  private readonly figures = new Map<string, Figure>();

  /** Returns the cell's figures so far. */
  add({ contender, rows, ids }: Cell, samples: Samples): Figure[] {
    return (Object.entries(samples) as [Measure, number[]][]).map(([measure, values]) => {
      const source = { measure, contender, rows, ids };
      const key = keyOf(source);
      const processes = [...(this.samples.get(key) ?? []), values];
      const figure = summarise(source, processes);
      this.samples.set(key, processes);
      this.figures.set(key, figure);
      return figure;
    });
  }

  find(source: Source): Figure | undefined {
    return this.figures.get(keyOf(source));
  }

  of(measure: Measure): Figure[] {
    return [...this.figures.values()].filter((figure) => figure.measure === measure);
  }
}
