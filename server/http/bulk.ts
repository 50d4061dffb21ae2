import { type ErrorBody, HttpError } from './http-error';

const MAX_BULK_ITEMS = 10_000;

export interface Refusal {
  status: number;
  error: ErrorBody;
}

/** Applies each item of a bulk request. One that is refused becomes its error, and the rest stand. */
export function applyEach<Result>(
  items: unknown,
  apply: (item: unknown) => Result,
): (Result | Refusal)[] {
  if (!Array.isArray(items)) throw new HttpError(400, 'Expected a JSON array.');
  if (items.length > MAX_BULK_ITEMS) {
    throw new HttpError(413, `A bulk call may have at most ${MAX_BULK_ITEMS} items.`);
  }
  return items.map((item) => {
    try {
      return apply(item);
    } catch (error) {
      if (error instanceof HttpError) return { status: error.status, error: error.body };
      throw error;
    }
  });
}
