import { SaveOutcome } from '../state/models';
import type { Verdict } from './verdict';
import type { Write } from './write';

// waiting ⇄ sending, and from either to settled or dropped. The writes of a set may end one by one.
// Those that end together are then a set of their own, with the same key.

interface Writes<T, Status> {
  /** The same in each value of one set. */
  readonly key: number;
  readonly status: Status;
  readonly writes: readonly Write<T>[];
}

/** How one write has ended. */
export interface Ending<T> {
  readonly write: Write<T>;
  readonly verdict: Verdict;
  readonly outcome: SaveOutcome<T>;
}

/** It waits for its rows, for the creates that it mentions, for a part or for a free request. */
export type WaitingSet<T> = Writes<T, 'waiting'>;

/** Its rows are being read, or its request is in flight. */
export type SendingSet<T> = Writes<T, 'sending'>;

/** It is confirmed or undone. */
export type SettledSet<T> = Writes<T, 'settled'> & { readonly endings: readonly Ending<T>[] };

/** It has left this tab's scheduler without a verdict. Its keeper has it still. */
export type DroppedSet<T> = Writes<T, 'dropped'>;

export type OpenSet<T> = WaitingSet<T> | SendingSet<T>;

/** The edits that travel in one request. A single write is a set of one. */
export type WriteSet<T> = OpenSet<T> | SettledSet<T> | DroppedSet<T>;

export function accepted<T>(key: number, writes: readonly Write<T>[]): WaitingSet<T> {
  return { key, status: 'waiting', writes };
}

export function started<T>(set: WaitingSet<T>): SendingSet<T> {
  return { ...set, status: 'sending' };
}

/** The next try starts afresh. */
export function postponed<T>(set: SendingSet<T>): WaitingSet<T> {
  const afresh = { refusal: undefined, fetched: undefined, attempt: undefined };
  return {
    ...set,
    status: 'waiting',
    writes: set.writes.map((write) => ({ ...write, ...afresh })),
  };
}

export function settled<T>({ key }: OpenSet<T>, endings: readonly Ending<T>[]): SettledSet<T> {
  return { key, status: 'settled', writes: endings.map(({ write }) => write), endings };
}

export function dropped<T>({ key }: OpenSet<T>, write: Write<T>): DroppedSet<T> {
  return { key, status: 'dropped', writes: [write] };
}
