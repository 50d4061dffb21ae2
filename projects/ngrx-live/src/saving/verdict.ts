import { errorWith, isNotFound, retryAfterIn, statusIn } from '../runtime/errors';
import type { Confirmation } from './read-reply';
import type { Write } from './write';

type Failure =
  /** The server has not changed, and the store is right once the write is undone. */
  | { readonly kind: 'refused'; readonly thrown: unknown }
  /** The write may have happened all the same, or the row is not what it seems. It is read again. */
  | { readonly kind: 'unknown'; readonly thrown: unknown };

interface Saved {
  readonly kind: 'saved';
  readonly record: unknown;
  /** Whether it is a delete that found its row gone already. */
  readonly foundGone?: boolean;
  /** Takes the place of `readReply`, as for a record that may be old. */
  readonly read?: <T>(write: Write<T>, record: unknown) => Confirmation<T>;
}

/** What became of one write. */
export type Verdict = Saved | Failure;

/** A write, and what became of it. */
export interface Answered<T> {
  readonly write: Write<T>;
  readonly verdict: Verdict;
}

export const NOT_FOUND = 404;
const GONE = 410;
export const CONFLICT = 409;
const CONFLICTS = [CONFLICT, 412];
const NO_ANSWER = 0;
const UNREADABLE_SUCCESS = [200, 201, 204, 207];
const TIMEOUT = 408;
/** A server or a gateway may fail after the write has taken effect. */
const FIRST_SERVER_ERROR = 500;

function leavesRowUnknown(status: number | null): boolean {
  if (status === null) return false;
  const others = [NO_ANSWER, NOT_FOUND, GONE, TIMEOUT, ...CONFLICTS, ...UNREADABLE_SUCCESS];
  return status >= FIRST_SERVER_ERROR || others.includes(status);
}

/** A 409 with `Retry-After` is none: the server is still at work on the same request. */
export function isConflict(verdict: Verdict): verdict is Failure {
  if (verdict.kind !== 'unknown' || retryAfterIn(verdict.thrown)) return false;
  return CONFLICTS.some((status) => status === statusIn(verdict.thrown));
}

/** What an error means for a write. */
export function verdictOfError<T>({ operation, command }: Write<T>, thrown: unknown): Verdict {
  const status = statusIn(thrown);
  // For a command, the 404 may be that of a name which the server does not know.
  const isDeleted = operation === 'remove' && !command && isNotFound(thrown);
  if (isDeleted) return { kind: 'saved', record: null, foundGone: true };
  return { kind: leavesRowUnknown(status) ? 'unknown' : 'refused', thrown };
}

/** Like `verdictOfError`, for a whole request. One 404 does not say that several rows are all gone. */
export function answersToError<T>(writes: readonly Write<T>[], thrown: unknown): Answered<T>[] {
  const isOfAny = writes.length > 1 && isNotFound(thrown);
  return writes.map((write) => ({
    write,
    verdict: isOfAny ? { kind: 'unknown', thrown } : verdictOfError(write, thrown),
  }));
}

/** For a write that was stopped before it was sent. */
export function verdictOfUnsent(thrown: unknown): Verdict {
  return { kind: 'refused', thrown };
}

/** The reason that a write ends with when the user has taken it back. */
export function cancellation(text: string): Error {
  return errorWith(text, { cancelled: true });
}

export function isCancellation(thrown: unknown): boolean {
  return (thrown as { cancelled?: unknown } | null)?.cancelled === true;
}
