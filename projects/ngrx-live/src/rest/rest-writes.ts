import {
  catchError,
  concatMap,
  defer,
  from,
  map,
  Observable,
  of,
  switchMap,
  tap,
  toArray,
} from 'rxjs';
import { equal } from '../adapter/equality';
import { UNKNOWN_ROW } from '../runtime/entity-backend';
import { errorWith, isNotFound, messageFor, toEntityError } from '../runtime/errors';
import { EntityId } from '../table/table';
import { fieldErrorsIn } from './http-errors';
import { Exchange, finalUrl, idInLink, ledElsewhere, urlOfLink, wasRedirected } from './links';
import { Subject } from './requests';
import { Api, rowIn } from './rest-reads';
import { describe, Route } from './routes';

/** The work is still to be done, and the body tells of the job (RFC 9110, 15.3.3). */
const ACCEPTED = 202;

/** Only a write is answered 201 or 202. */
const ANSWERS_TO_READS = [200, 204];

/** An error with this status has its rows read again, as their outcomes may differ. */
const MULTI_STATUS = 207;

/** How many ids one URL holds. Some query parsers make an object of a longer array. */
const MAX_IDS_IN_URL = 20;

type RowSubject<T> = Subject<T> & { readonly id: EntityId };

function routeOf<T>({ routes }: Api<T>, { operation, id, command }: RowSubject<T>): Route {
  return command ? routes.ofCommand(id, command) : routes.of(operation, id);
}

/** A browser follows a 301 or 302 with a GET, so the write is lost and the answer is that to a read. */
function redirectError<T>({ context }: Api<T>, { request, response }: Exchange): Error {
  const cause =
    typeof ngDevMode === 'undefined' || ngDevMode
      ? 'A redirect, as for a missing final slash, has likely made a GET of it. Use the final URL.'
      : 'It was redirected.';
  const text = `got no proof of the write from ${describe(request)}. ${cause}`;
  return errorWith(messageFor(context.name, text), { status: response.status });
}

/**
 * Only a POST becomes a GET, and a GET is answered 200 with a body. A 307 keeps the method, but
 * a browser does not tell which redirect it has followed.
 */
function mayHaveBecomeRead(exchange: Exchange): boolean {
  const { request, response } = exchange;
  const isLikeRead = response.status === 200 && response.body !== null;
  return request.method === 'POST' && isLikeRead && wasRedirected(exchange);
}

/** Whether a record has all changes of a write, which the row did not have before. */
function showsChanges<T>({ context }: Api<T>, { id, changes }: RowSubject<T>, record: T): boolean {
  const names = Object.keys(changes ?? {}) as (keyof T)[];
  const hasChanges = (row: T | null): boolean =>
    names.every((name) => equal(row?.[name], changes?.[name]));
  return hasChanges(record) && !hasChanges(context.confirmed(id));
}

/** The record in the reply to a write of one row. Some servers put it in an array. */
function recordIn<T>(
  { envelope, options: { etagField } }: Api<T>,
  exchange: Exchange,
  { operation, command }: Subject<T>,
): unknown {
  const { status, headers } = exchange.response;
  if (status === ACCEPTED) return UNKNOWN_ROW;
  const data = envelope.dataIn(exchange, operation);
  if (Array.isArray(data)) return data.length === 1 ? data[0] : UNKNOWN_ROW;
  const tag = etagField && !command && headers.get('ETag');
  return tag ? { [etagField]: tag, ...(data as object) } : data;
}

export function write<T>(api: Api<T>, subject: RowSubject<T>, body?: unknown): Observable<T> {
  return api.requests.send(routeOf(api, subject), subject, { body }).pipe(
    map((exchange) => {
      const record = recordIn(api, exchange, subject);
      const isRow = (): boolean => `${api.context.idInRecord(record)}` === `${subject.id}`;
      // A 303 leads to the row once the work is done.
      const isProof = (): boolean =>
        isRow() && (ledElsewhere(exchange) || showsChanges(api, subject, record as T));
      if (mayHaveBecomeRead(exchange) && !isProof()) throw redirectError(api, exchange);
      // The reply to a command may be a receipt, with a tag of its own.
      if (subject.command && (record === null || isRow()))
        api.requests.noteTag(subject.id, exchange);
      return record as T;
    }),
  );
}

export function remove<T>(
  api: Api<T>,
  subject: RowSubject<T>,
  body?: unknown,
): Observable<unknown> {
  return api.requests.send(routeOf(api, subject), subject, { body }).pipe(
    tap((exchange) => {
      if (mayHaveBecomeRead(exchange)) throw redirectError(api, exchange);
    }),
  );
}

function isAnswerToRead<T>({ context, envelope }: Api<T>, exchange: Exchange): boolean {
  if (!ANSWERS_TO_READS.includes(exchange.response.status)) return false;
  const data = envelope.dataIn(exchange, 'create');
  if (Array.isArray(data)) return data.length !== 1 || wasRedirected(exchange);
  // An empty list may come with no body. No read is answered with a `Location`.
  if (data == null) return wasRedirected(exchange) && !exchange.response.headers.has('Location');
  return context.idInRecord(data) === null && wasRedirected(exchange);
}

export function create<T>(api: Api<T>, entity: T, body: unknown): Observable<T> {
  const { context, routes, requests } = api;
  const subject: Subject<T> = { operation: 'create', id: context.idIn(entity), changes: entity };
  return requests.send(routes.of('create'), subject, { body }).pipe(
    switchMap((exchange) => {
      if (isAnswerToRead(api, exchange)) throw redirectError(api, exchange);
      const record = recordIn(api, exchange, subject) as T;
      const newId = context.idInRecord(record);
      if (newId !== null) requests.noteTag(newId, exchange);
      // Some APIs tell the new id only in this header.
      const location = exchange.response.headers.get('Location');
      if (!location || newId !== null || subject.id !== null || record === UNKNOWN_ROW)
        return of(record);
      return defer(() => readLocation(api, exchange, location)).pipe(
        map((found) => found ?? record),
        catchError(() => of(record)),
      );
    }),
  );
}

function readLocation<T>(api: Api<T>, created: Exchange, location: string): Observable<T | null> {
  const id = idInLink(created, location);
  const answered = finalUrl(created);
  // It may be another service's resource, and what the API has at that path is then not the entity.
  if (id === null && new URL(location, answered).origin !== answered.origin) return of(null);
  const route =
    id === null
      ? { method: 'GET', url: urlOfLink(created, location), isLink: true }
      : api.routes.of('get', id);
  return api.requests
    .send(route, { operation: 'get', id })
    .pipe(map((exchange) => rowIn(api, exchange)));
}

/** Makes an `Error` of each item that says `{ status, error }`. */
function itemsIn<T>(
  { options, envelope }: Api<T>,
  exchange: Exchange,
  subject: Subject<T>,
): (T | Error)[] {
  const items = envelope.dataIn(exchange, subject.operation);
  return (Array.isArray(items) ? items : []).map((item) => {
    const isRefusal = item?.status >= 400 && 'error' in item;
    if (!isRefusal) return item;
    const { status, error: body } = item;
    const cause = `${describe(exchange.request)} refused it with status ${status}.`;
    return errorWith(cause, { status, body, fields: fieldErrorsIn(options, body) });
  });
}

export function bulk<T>(
  api: Api<T>,
  subject: Subject<T>,
  body: readonly unknown[] | undefined,
): Observable<(T | Error)[]> {
  const route = api.routes.ofBulk(subject.operation, subject.ids ?? []);
  return api.requests.send(route, subject, { body }).pipe(
    map((exchange) => {
      const { status } = exchange.response;
      if (status === ACCEPTED) return (body ?? []).map(() => UNKNOWN_ROW as T);
      if (mayHaveBecomeRead(exchange)) throw redirectError(api, exchange);
      return itemsIn(api, exchange, subject);
    }),
  );
}

/** An error for several rows, of which it is not known which ones it is about. */
function ofUnknownRows<T>({ context }: Api<T>, error: unknown): Error {
  const { message, body } = toEntityError(context.name, 'delete them', error);
  return errorWith(message, { status: MULTI_STATUS, body });
}

/** A 404 would count as "deleted" for each row. But it may be about the URL, or one row alone. */
function removeAtOnce<T>(
  api: Api<T>,
  ids: readonly EntityId[],
  body?: readonly EntityId[],
): Observable<unknown[]> {
  return bulk(api, { operation: 'removeMany', ids }, body).pipe(
    catchError((error: unknown) => {
      throw isNotFound(error) ? ofUnknownRows(api, error) : error;
    }),
  );
}

export function removeMany<T>(api: Api<T>, ids: readonly EntityId[]): Observable<unknown[]> {
  if (!api.routes.takesIds('removeMany')) return removeAtOnce(api, ids, ids);
  const parts = Array.from({ length: Math.ceil(ids.length / MAX_IDS_IN_URL) }, (_, index) =>
    ids.slice(index * MAX_IDS_IN_URL, (index + 1) * MAX_IDS_IN_URL),
  );
  const removePart = (part: readonly EntityId[]): Observable<unknown[]> =>
    // One outcome for each id, so that the parts line up.
    defer(() => removeAtOnce(api, part)).pipe(
      map((items) => {
        if (items.length === part.length) return items;
        const refusal = items.find((item) => item instanceof Error);
        return part.map(() => (refusal ? ofUnknownRows(api, refusal) : null));
      }),
      catchError((error: unknown) =>
        of(
          part.map(() =>
            error instanceof Error ? error : errorWith('it failed.', error as object),
          ),
        ),
      ),
    );
  return from(parts).pipe(
    concatMap(removePart),
    toArray(),
    map((outcomes) => outcomes.flat()),
  );
}
