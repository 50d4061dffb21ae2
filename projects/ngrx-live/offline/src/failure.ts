import type { BackendOptions, EntityError } from 'ngrx-live';
import { isSignedOut, Verdict } from 'ngrx-live/internal';

/** What an error of a request means for a kept write. */
export type Failure =
  /** The server has refused it. */
  | 'verdict'
  | 'unauthorized'
  /** The server has put it off, and is not to be pressed. */
  | 'busy'
  /** No word came from the server itself, so the write may have arrived or not. */
  | 'unreachable'
  /** The server failed on it, perhaps after it took effect. */
  | 'failed';

const GATEWAY_ERRORS = [502, 503, 504];

/** How `fetch` says that the network failed or took too long. */
const NETWORK_ERRORS = ['TypeError', 'AbortError', 'TimeoutError', 'NetworkError'];

export const NO_ANSWER: EntityError = {
  message: 'ngrx-live: the tab that sent a write was closed or frozen before the answer came.',
  status: 0,
  body: null,
};

/** The end of an app cuts its requests off. They complete without a value, or fail without a status. */
export function afterEndOfApp(verdict: Verdict): Verdict {
  const told =
    verdict.kind === 'saved'
      ? verdict.record
      : (verdict.thrown as Partial<EntityError> | null)?.status;
  return told === undefined ? { kind: 'unknown', thrown: NO_ANSWER } : verdict;
}

export function failureOf(
  error: EntityError,
  thrown: unknown,
  options: Pick<BackendOptions, 'needsSignIn'> = {},
): Failure {
  const { status, retryAfter } = error;
  if (isSignedOut(error, options)) return 'unauthorized';
  if (status === null) {
    return NETWORK_ERRORS.includes((thrown as Error | null)?.name ?? '')
      ? 'unreachable'
      : 'verdict';
  }
  if (status === 429) return 'busy';
  // A success that cannot be read is likely the page of a captive portal.
  if (status < 300 || status === 408 || GATEWAY_ERRORS.includes(status)) return 'unreachable';
  // With `Retry-After`, a 409 says that the same request is still being worked on.
  return status >= 500 || (status === 409 && retryAfter) ? 'failed' : 'verdict';
}

export function mayHaveArrived(failure: Failure): boolean {
  return failure === 'unreachable' || failure === 'failed';
}
