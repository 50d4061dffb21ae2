import type { HttpRequest } from '@angular/common/http';
import type { EntityId, RestOptions, RestRequestInfo } from 'ngrx-live';
import { byField, Complaint } from './field-errors';
import { at, itemsOf } from './json';
import { asBatch, BATCH_URLS, isBatched, repliesIn } from './odata-batch';
import { ETAG, preconditionOf, recordOf } from './odata-record';
import { allOf, conditionsOf, keyPredicate, phrase, propertyPath } from './odata-syntax';
import { overlay } from './overlay';
import { filtersOf, Params, paramsIn, textOf } from './query';
import { sparseIf } from './sparse-records';

/** The options of `odata`. */
export interface ODataOptions<T, Query = unknown> extends RestOptions<T, Query> {
  /** Quotes every key. Without it, one that looks like an integer or a GUID is taken for that. */
  readonly stringKeys?: boolean;
  /** Sends bulk writes as one `$batch` in JSON, which needs OData 4.01. */
  readonly batch?: boolean;
}

/** A query's conditions wait under this name, or they would replace a `$filter` in `params`. */
const CONDITIONS = '$filter of the query';

function recordsIn(body: unknown, read: (record: unknown) => unknown): unknown {
  const records = at(body, 'value');
  return Array.isArray(records) ? records.map(read) : body;
}

function toParams(query: unknown): Params {
  const filters = filtersOf(query);
  const text = textOf(query).trim();
  const conditions = filters.filter(([field]) => !field.startsWith('$')).flatMap(conditionsOf);
  const systemOptions = Object.fromEntries(filters.filter(([field]) => field.startsWith('$')));
  const { $filter, ...others } = systemOptions;
  return {
    ...(others as Params),
    q: text && phrase(text),
    [CONDITIONS]: allOf($filter ? [`${$filter}`, ...conditions] : conditions),
  };
}

function withQueryOptions(request: HttpRequest<unknown>): HttpRequest<unknown> {
  const filter = allOf(['$filter', CONDITIONS].flatMap((name) => request.params.get(name) ?? []));
  let params = request.params.delete(CONDITIONS);
  if (filter) params = params.set('$filter', filter);
  // A next link already has its options.
  if (!/[?&](\$|%24)count=/.test(request.urlWithParams)) params = params.set('$count', true);
  return request.clone({ params });
}

/** The id is in the URL as it is, and a key may need quotes. */
function withKey(url: string, id: EntityId, key: string): string {
  const plain = `(${encodeURIComponent(id)})`;
  const start = url.split('?')[0].lastIndexOf(plain);
  return start < 0 ? url : url.slice(0, start) + key + url.slice(start + plain.length);
}

function asWrite<T>(
  request: HttpRequest<unknown>,
  { command }: RestRequestInfo<T>,
  precondition: Readonly<Record<string, string>>,
): HttpRequest<unknown> {
  return request.clone({
    body: request.body ?? (command ? {} : null),
    setHeaders: {
      // Without it, an update may be answered with no record.
      ...(request.method !== 'DELETE' && { Prefer: 'return=representation' }),
      ...precondition,
    },
  });
}

function complaintsIn(body: unknown): Complaint[] {
  const error = at(body, 'error');
  const details = itemsOf(at(error, 'details'));
  return (details.length ? details : [error]).map((one) => [
    `${at(one, 'target') ?? ''}`.replace(/\//g, '.'),
    at(one, 'message'),
  ]);
}

/**
 * The options of `withRest` for an entity set of OData 4. A query's text becomes `$search` and its
 * fields `$filter`, as in `{ kind: ['a', 'b'], price: { ge: 1 } }`. A command is a bound action.
 *
 * @example
 * withRest('/odata/v4/planner/Tasks', odata());
 */
export function odata<T, Query = unknown>(
  options: ODataOptions<T, Query> = {},
): RestOptions<T, Query> {
  const { stringKeys = false, batch = false, ...rest } = options;
  const keyOf = (id: EntityId): string => keyPredicate(id, stringKeys);
  const row = ':url(:id)';
  let usesTags = false;
  function read(body: unknown): unknown {
    const record = recordOf(body);
    usesTags ||= !!at(record, ETAG);
    return record;
  }
  return overlay(
    {
      urls: {
        get: row,
        update: row,
        remove: row,
        command: `${row}/:command`,
        ...(batch && BATCH_URLS),
      },
      unwrap(body: unknown, operation, request) {
        if (batch && isBatched(operation)) return repliesIn(body, request, read);
        return operation === 'list' || operation === 'search' ? recordsIn(body, read) : read(body);
      },
      ...sparseIf<T>((request) => paramsIn(request.urlWithParams).has('$select')),
      etagField: ETAG,
      prepare(request, about) {
        const { operation, id } = about;
        if (operation === 'list' || operation === 'search') return withQueryOptions(request);
        const headersFor = (entity: unknown): Record<string, string> =>
          preconditionOf(entity, about, { usesTags });
        if (batch && isBatched(operation)) return asBatch(request, about, { keyOf, headersFor });
        const url = id === null ? request.url : withKey(request.url, id, keyOf(id));
        const keyed = request.clone({ url });
        return operation === 'get' ? keyed : asWrite(keyed, about, headersFor(about.entity));
      },
      pagedList: true,
      search: {
        // Not by `@odata.nextLink`: there is none once `$top` is reached, though more rows match.
        paging: 'offset',
        names: { q: '$search', offset: '$skip', size: '$top' },
        toParams,
        sort: (field, order) => ({ $orderby: `${propertyPath(field)} ${order}` }),
        total: ({ body }) => at(body, '@odata.count') ?? at(body, '@count'),
      },
      fieldErrors: (body: unknown) => byField(complaintsIn(body)),
    },
    rest,
  );
}
