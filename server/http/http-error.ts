export interface ErrorBody {
  message: string;
  fields?: Record<string, string>;
}

/** A refusal that the client is meant to read. */
export class HttpError extends Error {
  readonly body: ErrorBody;

  constructor(
    readonly status: number,
    message: string,
    fields?: Record<string, string>,
  ) {
    super(message);
    this.body = fields ? { message, fields } : { message };
  }
}

export function fieldError(status: number, field: string, message: string): HttpError {
  return new HttpError(status, message, { [field]: message });
}

export function notFound(noun: string, id: string | number): never {
  throw new HttpError(404, `There is no ${noun} "${id}".`);
}
