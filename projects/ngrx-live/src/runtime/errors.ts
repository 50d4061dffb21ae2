import { catchError, of, OperatorFunction, throwError } from 'rxjs';
import { isObject } from '../adapter/equality';
import { attempt, messageFor } from '../state/config';
import { EntityError } from '../state/models';
import { EntityId } from '../table/table';
import { BackendOptions } from './entity-backend';

export { messageFor };

export type SignInOptions = Pick<BackendOptions, 'needsSignIn'>;

interface Thrown {
  readonly message?: unknown;
  readonly status?: unknown;
  readonly body?: unknown;
  /** Where an `HttpErrorResponse` keeps the body. */
  readonly error?: unknown;
  readonly fields?: unknown;
  readonly retryAfter?: unknown;
  readonly refusedParent?: EntityId;
  readonly blamesSetup?: unknown;
  readonly cause?: unknown;
}

/** A plain copy of whatever JSON can hold of a value. */
export function asJson(value: unknown): unknown {
  return attempt(() => JSON.parse(JSON.stringify(value)));
}

/** The HTTP status of anything that was thrown, if it has one. */
export function statusIn(thrown: unknown): number | null {
  const status = (thrown as Thrown | null | undefined)?.status;
  return typeof status === 'number' ? status : null;
}

/** In ms. A server that asks for more than an hour is asked again then. */
const LONGEST_WAIT = 3_600_000;

/** How long to leave the server alone at its own request, in ms. */
export function retryAfterIn(thrown: unknown): number {
  const wait = (thrown as Thrown | null | undefined)?.retryAfter;
  return typeof wait === 'number' ? Math.min(wait, LONGEST_WAIT) : 0;
}

/** Whether an error says that the user's session has ended. */
export function isSignedOut(error: EntityError, { needsSignIn }: SignInOptions): boolean {
  return error.status === 401 || !!attempt(() => needsSignIn?.(error));
}

/** Whether the fault lies in the app's set-up, so that another try would end the same way. */
export function blamesSetup(thrown: unknown): boolean {
  return !!(thrown as Thrown | null | undefined)?.blamesSetup;
}

/** Whether an error says 404 Not Found, or 410 Gone. */
export function isNotFound(thrown: unknown): boolean {
  return statusIn(thrown) === 404 || statusIn(thrown) === 410;
}

/**
 * What a call with this data has failed for. An HTTP client tells of a body that JSON cannot hold as
 * it does of a network that is down. An interceptor may know how to send it, so only the error can tell.
 */
export function causeOfFailure(thrown: unknown, data: unknown): unknown {
  const firstLine = (error: unknown): string =>
    `${(error as Thrown | null)?.message}`.split('\n')[0];
  if (statusIn(thrown)) return thrown;
  try {
    JSON.stringify(data);
  } catch (own) {
    const { cause, error } = (thrown ?? {}) as Thrown;
    if (firstLine(cause ?? error ?? thrown) === firstLine(own)) return new Error(firstLine(own));
  }
  return thrown;
}

/** For a read of one entity, that is an answer. */
export function nullIfNotFound<V>(): OperatorFunction<V, V | null> {
  return catchError((error) => (isNotFound(error) ? of(null) : throwError(() => error)));
}

/** Makes plain data of anything that was thrown while the feature tried to do `what`. */
export function toEntityError(name: string, what: string, thrown: unknown): EntityError {
  const { message, body, error, fields, retryAfter, refusedParent } = (thrown ?? {}) as Thrown;
  const cause =
    typeof message === 'string' ? message : (attempt(() => JSON.stringify(thrown)) ?? 'unknown');
  return {
    message: cause.startsWith('ngrx-live:')
      ? cause
      : messageFor(name, `could not ${what}: ${cause}`),
    status: statusIn(thrown),
    body: asJson(body ?? error),
    ...(isObject(fields) && { fields: asJson(fields) as EntityError['fields'] }),
    ...(typeof retryAfter === 'number' && { retryAfter }),
    ...(refusedParent !== undefined && { refusedParent }),
  };
}

/** An `Error` with the fields of `details`, for a stack trace and for `instanceof`. */
export function errorWith<D extends object>(message: string, details?: D): Error & D {
  return Object.assign(new Error(message), details);
}

/** The reason that a write ends with unsent, as it needs the row with this id. */
export function parentRefused(id: EntityId, what = 'id'): Error {
  const text = `it refers to the ${what} of an entity that was refused, or not created.`;
  return errorWith(text, { refusedParent: id });
}
