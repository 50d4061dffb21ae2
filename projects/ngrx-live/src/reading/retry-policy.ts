import { backOff } from '../runtime/back-off';
import { isSignedOut, retryAfterIn, SignInOptions } from '../runtime/errors';
import { EntityError } from '../state/models';

/** Client errors that time may cure. */
const PASSING_CLIENT_ERRORS = [408, 429];

/** How long a failed refresh waits for its next try, in ms; `null` if that would fail the same way. */
export function retryDelay(
  error: EntityError,
  attempt: number,
  options: SignInOptions,
): number | null {
  const { status } = error;
  const isClientError = status !== null && status >= 400 && status < 500;
  return isClientError && !PASSING_CLIENT_ERRORS.includes(status) && !isSignedOut(error, options)
    ? null
    : Math.max(backOff(attempt), retryAfterIn(error));
}
