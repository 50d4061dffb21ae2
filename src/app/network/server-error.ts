import type { EntityError } from 'ngrx-live';

/** What the demo server sends with an error. */
interface ErrorBody {
  readonly message?: string;
  readonly fields?: Readonly<Record<string, string>>;
}

export type ServerError = Pick<EntityError, 'status' | 'body'>;

/** The cause in a user's words. An error's own `message` is written for developers. */
export function reasonFor({ status, body }: ServerError): string {
  if (!status) return 'The server did not answer.';
  return (body as ErrorBody | null)?.message ?? `The server answered with status ${status}.`;
}

export function fieldErrorsIn({ body }: ServerError): [field: string, message: string][] {
  return Object.entries((body as ErrorBody | null)?.fields ?? {});
}
