import type { HttpErrorResponse, HttpRequest } from '@angular/common/http';
import { isObject } from '../adapter/equality';
import { errorWith, messageFor } from '../runtime/errors';
import { RestOptions } from './rest-options';
import { describe } from './routes';

/** No page is shorter than `<html></html>`. */
const SHORTEST_PAGE = 13;

/** Whether a body that is not JSON is an HTML page. */
export function isPage({ error, headers }: HttpErrorResponse): boolean {
  if (typeof error?.text === 'string') return /^\s*</.test(error.text);
  // `withFetch()` does not keep the body. Most parsers name its first character in their error.
  const first = /token '(.)'/.exec(error?.message ?? '')?.[1];
  if (first) return first === '<';
  const isShort = Number(headers.get('Content-Length') ?? NaN) < SHORTEST_PAGE;
  return !isShort && !!headers.get('Content-Type')?.includes('html');
}

function causeOf(response: HttpErrorResponse): string {
  const { status } = response;
  if (!status) return 'no answer (the server is unreachable, or CORS blocks it)';
  if (status >= 300) return `status ${status}`;
  return isPage(response) ? 'an HTML page, not JSON,' : 'a body that is not JSON';
}

/** `Retry-After` holds seconds or a date (RFC 9110, 10.2.3). */
function parseRetryAfter({ headers }: HttpErrorResponse): number | undefined {
  const text = headers.get('Retry-After') ?? '';
  const wait = /^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return wait > 0 ? wait : undefined;
}

/** The errors for fields in the body of a refusal. A body of another shape has none. */
export function fieldErrorsIn<T>({ fieldErrors }: RestOptions<T>, body: unknown): unknown {
  try {
    const fields = body == null ? null : fieldErrors?.(body as never);
    return isObject(fields) && Object.keys(fields).length ? fields : undefined;
  } catch {
    return undefined;
  }
}

/** A server that compares strongly, as RFC 9110 asks, takes no weak tag, however current it is. */
function noteOnWeakTag({ status }: HttpErrorResponse, { headers }: HttpRequest<unknown>): string {
  const tag = headers.get('If-Match');
  if (status !== 412 || !tag?.startsWith('W/')) return '';
  const advice =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? ' If nobody else has changed the row, compression has likely weakened its tag. Take the W/ off in `prepare`.'
      : '';
  return ` It sent the weak ETag ${tag}.${advice}`;
}

export function errorOfResponse<T>(
  response: HttpErrorResponse,
  { name, route, options }: { name: string; route: HttpRequest<unknown>; options: RestOptions<T> },
): Error {
  const { status, error } = response;
  const text = `got ${causeOf(response)} from ${describe(route)}.${noteOnWeakTag(response, route)}`;
  return errorWith(messageFor(name, text), {
    status,
    body: status >= 300 ? error : error?.text,
    fields: status >= 400 ? fieldErrorsIn(options, error) : undefined,
    retryAfter: parseRetryAfter(response),
    cause: error,
  });
}
