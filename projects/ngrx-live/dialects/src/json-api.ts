import type { HttpRequest } from '@angular/common/http';
import type { RestOptions, RestRequestInfo } from 'ngrx-live';
import { byField, Complaint, fieldAtPointer } from './field-errors';
import { at, isJsonObject, itemsOf } from './json';
import { lacksFields, recordsIn, resourceOf } from './json-api-resource';
import { overlay } from './overlay';
import { Filter, paramsIn, paramsOf, signed } from './query';
import { sparseIf } from './sparse-records';

/** The options of `jsonApi`. */
export interface JsonApiOptions<T, Query = unknown> extends RestOptions<T, Query> {
  /** The `type` of the resources. Default: the last segment of the collection's URL. */
  readonly type?: string;
  /**
   * The relationships that an entity holds as ids, with the type of each: `{ author: 'people' }`.
   * Others are left out.
   */
  readonly relationships?: Readonly<Record<string, string>>;
}

const MEDIA_TYPE = 'application/vnd.api+json';

/** The specification has no place for the total. These are where servers put it, in `meta`. */
const TOTALS = ['page.total', 'pagination.count', 'total', 'count', 'record_count'];

function totalIn(body: unknown): unknown {
  return TOTALS.map((path) => at(body, 'meta', ...path.split('.'))).find((total) => total != null);
}

function toParam([field, value]: Filter): Filter {
  const isStandard = field === 'include' || field.includes('[');
  return [isStandard ? field : `filter[${field}]`, Array.isArray(value) ? value.join() : value];
}

function complaintsOf(error: unknown): Complaint[] {
  const detail = at(error, 'detail');
  // jsonapi-server gives no pointer, but the details of its validator.
  if (Array.isArray(detail)) {
    return detail.map((one) => [[at(one, 'path')].flat().join('.'), at(one, 'message')]);
  }
  const pointer = `${at(error, 'source', 'pointer')}`;
  const inFields = /^\/?data\/(?:attributes|relationships)(\/.+)/.exec(pointer)?.[1];
  return inFields ? [[fieldAtPointer(inFields), detail ?? at(error, 'title')]] : [];
}

function typeInUrl(url: string, isOfRow: boolean): string {
  const segments = url.replace(/\/*([?#].*)?$/, '').split('/');
  return decodeURIComponent(segments.at(isOfRow ? -2 : -1) ?? '');
}

function asDocument<T>(
  request: HttpRequest<unknown>,
  { operation, command, id }: RestRequestInfo<T>,
  { type, relationships = {} }: JsonApiOptions<T>,
): HttpRequest<unknown> {
  const isOfRow = operation === 'update' || operation === 'upsert';
  const { body, url } = request;
  if (command || !isJsonObject(body) || !(isOfRow || operation === 'create')) return request;
  const record = isOfRow ? { ...body, id } : body;
  return request.clone({
    body: { data: resourceOf(record, type ?? typeInUrl(url, isOfRow), relationships) },
    setHeaders: { 'Content-Type': MEDIA_TYPE },
  });
}

/**
 * The options of `withRest` for JSON:API. An entity is a resource's `id` and attributes, side by
 * side. It follows `links.next`. For a paginator that can jump to a page, name the style:
 * `{ search: { paging: 'page' } }` for `page[number]`, or `'offset'` for `page[offset]`.
 *
 * @example
 * withRest('/api/articles', jsonApi({ relationships: { author: 'people' } }));
 */
export function jsonApi<T, Query = unknown>(
  options: JsonApiOptions<T, Query> = {},
): RestOptions<T, Query> {
  const { type, relationships = {}, ...rest } = options;
  const paging = rest.search?.paging ?? 'link';
  return overlay(
    {
      headers: { Accept: MEDIA_TYPE },
      unwrap: (body: unknown) => recordsIn(body, relationships),
      ...sparseIf<T>((request, { body }) =>
        lacksFields(body, paramsIn(request.urlWithParams), relationships),
      ),
      prepare: (request, about) => asDocument(request, about, { type, relationships }),
      pagedList: true,
      search: {
        paging,
        names: {
          q: 'filter[search]',
          page: 'page[number]',
          offset: 'page[offset]',
          size: paging === 'page' ? 'page[size]' : 'page[limit]',
        },
        toParams: (query) => paramsOf(query, toParam),
        sort: (field, order) => ({ sort: signed(field, order) }),
        total: ({ body }) => totalIn(body),
        nextCursor: ({ body }) => at(body, 'links', 'next', 'href') ?? at(body, 'links', 'next'),
      },
      fieldErrors: (body: unknown) => byField(itemsOf(at(body, 'errors')).flatMap(complaintsOf)),
    },
    rest,
  );
}
