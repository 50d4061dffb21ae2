import { Recording, START_MARK } from '../page/recording';

/** Tasks and commits, and the probe's mark. Nothing that fires for each call of a function. */
export const TRACE_CATEGORIES = ['disabled-by-default-devtools.timeline', 'blink.user_timing'];

/** Its times are in µs. */
interface TraceEvent {
  readonly name: string;
  readonly pid: number;
  readonly tid: number;
  readonly ts: number;
  readonly dur?: number;
  readonly tdur?: number;
}

/** In ms, on the page's clock. */
export interface Span {
  readonly start: number;
  readonly duration: number;
  /** The part of the duration for which the thread had a processor. */
  readonly cpu: number;
}

export interface MainThread {
  readonly tasks: readonly Span[];
  /** In a commit, the main thread hands a painted frame to the compositor. */
  readonly commits: readonly Span[];
}

/** What the page's main thread did during a recording, in order of time. */
export function mainThreadIn(trace: Buffer, { startedAt, endedAt }: Recording): MainThread {
  const { traceEvents } = JSON.parse(trace.toString()) as { traceEvents: TraceEvent[] };
  const mark = traceEvents.find(({ name }) => name === START_MARK);
  if (!mark) throw new Error("The trace lacks the probe's mark.");

  const spansOf = (wanted: string): Span[] => {
    const spans = traceEvents
      .filter(({ name, pid, tid }) => name === wanted && pid === mark.pid && tid === mark.tid)
      .map(({ ts, dur = 0, tdur = dur }) => ({
        start: startedAt + (ts - mark.ts) / 1000,
        duration: dur / 1000,
        cpu: tdur / 1000,
      }))
      .filter(({ start, duration }) => start >= startedAt && start + duration <= endedAt);
    if (!spans.length) throw new Error(`The trace has no "${wanted}" event of the page.`);
    return spans.sort((a, b) => a.start - b.start);
  };
  return { tasks: spansOf('RunTask'), commits: spansOf('Commit') };
}
