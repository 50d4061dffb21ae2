import { attempt, messageFor } from '../feature/config';
import { EntityError } from '../feature/models';

interface Thrown {
  readonly message?: unknown;
  readonly status?: unknown;
  readonly body?: unknown;
  /** Where an `HttpErrorResponse` keeps the body. */
  readonly error?: unknown;
}

/** A plain copy of whatever JSON can hold of a value. */
export function asJson(value: unknown): unknown {
  return attempt(() => JSON.parse(JSON.stringify(value)));
}

/** Makes plain data of anything that was thrown while the feature tried to do `what`. */
export function toEntityError(name: string, what: string, thrown: unknown): EntityError {
  const { message, status, body, error } = (thrown ?? {}) as Thrown;
  const cause =
    typeof message === 'string' ? message : (attempt(() => JSON.stringify(thrown)) ?? 'unknown');
  return {
    message: cause.startsWith('ngrx-live:')
      ? cause
      : messageFor(name, `could not ${what}: ${cause}`),
    status: typeof status === 'number' ? status : null,
    body: asJson(body ?? error),
  };
}

/** An `Error` with the fields of `details`, for a stack trace and for `instanceof`. */
export function errorWith<D extends object>(message: string, details?: D): Error & D {
  return Object.assign(new Error(message), details);
}
