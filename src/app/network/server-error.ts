import type { EntityError } from 'ngrx-live';

/** What the demo server sends with an error. */
interface ErrorBody {
  readonly message?: string;
  readonly fields?: Readonly<Record<string, string>>;
}

export type ServerError = Pick<EntityError, 'status' | 'body' | 'refusedParent'>;

/** The cause in a user's words. An error's own `message` is written for developers. */
export function reasonFor({ status, body, refusedParent }: ServerError): string {
  if (refusedParent !== undefined) return 'It needs another change, which was refused.';
  if (!status) return 'The server did not answer.';
  const message = (body as ErrorBody | null)?.message;
  if (message) return message;
  // A clash that a push revealed is refused before it is sent, so the server has said nothing.
  if (status === 409) return 'Someone else changed it first.';
  return `The server answered with status ${status}.`;
}

/** For `withRest`. The demo server has one message for each field that it refuses. */
export function fieldErrors({ fields = {} }: ErrorBody): Record<string, string[]> {
  return Object.fromEntries(Object.entries(fields).map(([field, message]) => [field, [message]]));
}
