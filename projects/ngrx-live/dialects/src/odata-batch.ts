import type { HttpRequest } from '@angular/common/http';
import type { EntityId, RestRequestInfo } from 'ngrx-live';
import { at, entriesOf, itemsOf } from './json';
import { ETAG } from './odata-record';

// Bulk writes as one `$batch` in JSON, where each write stands or falls on its own.

export const BATCH_URLS = { createMany: ':url', updateMany: ':url', removeMany: 'POST :url' };

const HEADERS = { 'content-type': 'application/json', prefer: 'return=representation' };

const FAILED_DEPENDENCY = 424;

/** An error with this status leaves the outcome open, and has the row read again. */
const MULTI_STATUS = 207;

/** How a write names its row, and the version of it. */
interface Addressing {
  keyOf(id: EntityId): string;
  headersFor(row: unknown): Readonly<Record<string, string>>;
}

export function isBatched(operation: string): boolean {
  return Object.hasOwn(BATCH_URLS, operation);
}

/** Turns a bulk call on an entity set into a batch for the service that it is in. */
export function asBatch<T>(
  request: HttpRequest<unknown>,
  { operation, ids, entities }: RestRequestInfo<T>,
  { keyOf, headersFor }: Addressing,
): HttpRequest<unknown> {
  const method = operation === 'removeMany' ? 'DELETE' : request.method;
  const [, root, set, query] = /^([^?]*?)([^/?]*)(\?.*|)$/.exec(request.url) ?? [];
  const requests = itemsOf(request.body).map((item, index) => ({
    id: `${index}`,
    method,
    url: operation === 'createMany' ? set : set + keyOf(ids[index]),
    headers: { ...(method !== 'DELETE' && HEADERS), ...headersFor(entities?.[index]) },
    ...(method !== 'DELETE' && { body: method === 'PATCH' ? at(item, 'changes') : item }),
  }));
  return request.clone({
    method: 'POST',
    url: `${root}$batch${query}`,
    body: { requests },
    setHeaders: { Prefer: 'odata.continue-on-error' },
  });
}

const statusOf = (response: unknown): number => Number(at(response, 'status'));

function replyIn(response: unknown, read: (body: unknown) => unknown): unknown {
  const body = at(response, 'body') ?? null;
  if (statusOf(response) >= 400) return { status: statusOf(response), error: body };
  const tag = entriesOf(at(response, 'headers')).find(([name]) => /^etag$/i.test(name))?.[1];
  return tag ? { [ETAG]: tag, ...(read(body) as object) } : read(body);
}

/** A service may stop at the first error, and then says nothing of the writes behind it. */
function unanswered(hasStopped: boolean): Error {
  const [status, message] = hasStopped
    ? [FAILED_DEPENDENCY, 'the batch stopped at an error before it.']
    : [MULTI_STATUS, 'the reply to its batch says nothing of it.'];
  return Object.assign(new Error(message), { status });
}

/** One reply for each request of a batch, in their order, which a server need not keep. */
export function repliesIn(
  batch: unknown,
  sent: HttpRequest<unknown> | undefined,
  read: (body: unknown) => unknown,
): unknown[] {
  const responses = new Map(
    itemsOf(at(batch, 'responses')).map((one) => [`${at(one, 'id')}`, one]),
  );
  // An app that wraps the dialect's `unwrap` may not pass the request on.
  const ids = sent
    ? itemsOf(at(sent.body, 'requests')).map((request) => `${at(request, 'id')}`)
    : [...responses.keys()].sort((a, b) => Number(a) - Number(b));
  let hasStopped = false;
  return ids.map((id) => {
    const response = responses.get(id);
    if (!response) return unanswered(hasStopped);
    hasStopped = statusOf(response) >= 400;
    return replyIn(response, read);
  });
}
