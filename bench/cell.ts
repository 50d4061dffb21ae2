import type { Contender, IdKind, Measure, WorkloadName } from './catalogue';

/** One contender in one workload, at one size. Each is run in a process of its own. */
export interface Cell {
  readonly workload: WorkloadName;
  readonly contender: Contender;
  readonly rows: number;
  readonly ids: IdKind;
}

/** How long a cell may run. */
export interface Budget {
  readonly warmUpMs: number;
  readonly measureMs: number;
  /** Slow cells go on past `measureMs` until they have this many samples. */
  readonly minSamples: number;
  /** Past this, the slowest cells stop with the samples that they have. */
  readonly limitMs: number;
  /** The share of their stated length that the memory checks run for. */
  readonly share: number;
}

/** What a worker process is asked to do. */
export interface Job extends Cell {
  readonly budget: Budget;
  /** Where to write a CPU profile of the measured part. */
  readonly profile?: string;
}

/** What a worker process answers. */
export type Samples = Partial<Record<Measure, number[]>>;
