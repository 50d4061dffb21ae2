import type { RestOptions } from 'ngrx-live';
import { byField, Complaint } from './field-errors';
import { at, entriesOf, isJsonObject, itemsOf } from './json';
import { overlay } from './overlay';

/** The end of a link such as `/tasks/7{?projection}`. A `Long` becomes a number if it fits one. */
function idInLink(href: string): string | number {
  const id = decodeURIComponent(href.replace(/\/?([{?].*)?$/, '').replace(/.*\//, ''));
  return Number.isSafeInteger(+id) && `${+id}` === id ? +id : id;
}

/** Spring Data REST leaves the id out unless it is told to expose it. */
function recordOf(resource: unknown): unknown {
  if (!isJsonObject(resource)) return resource;
  const { _links, ...fields } = resource;
  const selfInList = itemsOf(fields['links']).find((link) => at(link, 'rel') === 'self');
  const self = at(_links, 'self', 'href') ?? at(selfInList, 'href');
  return typeof self === 'string' ? { id: idInLink(self), ...fields } : fields;
}

/** Spring HATEOAS puts this in an empty page that is not HAL, to tell the type of its rows. */
function isPlaceholder(item: unknown): boolean {
  return at(item, 'collectionValue') === true && Array.isArray(at(item, 'value'));
}

/** HAL has an array for each subclass, and may have none for an empty page. */
function recordsIn(body: unknown): unknown {
  const content = at(body, 'content') ?? body;
  if (Array.isArray(content)) return content.filter((item) => !isPlaceholder(item)).map(recordOf);
  if (at(body, 'empty') === true || at(body, 'totalElements') === 0) return [];
  const isHal = ['_embedded', '_links', 'page'].some((key) => isJsonObject(at(body, key)));
  if (!isHal) return body;
  return entriesOf(at(body, '_embedded')).flatMap(([, items]) => itemsOf(items).map(recordOf));
}

/** A `Slice` has no total. It says whether it is the last, or in HAL lacks a link to the next. */
function hasMoreAfter(body: unknown): boolean | undefined {
  const last = at(body, 'last');
  if (typeof last === 'boolean') return !last;
  const isHalSlice = at(body, 'page') && at(body, '_links') && totalIn(body) === undefined;
  return isHalSlice ? !!at(body, '_links', 'next') : undefined;
}

function totalIn(body: unknown): unknown {
  return at(body, 'page', 'totalElements') ?? at(body, 'totalElements');
}

/** The first names are those of Spring Data REST, and the second those of Spring Boot. */
function complaintOf(error: unknown): Complaint {
  return [
    at(error, 'property') ?? at(error, 'field'),
    at(error, 'message') ?? at(error, 'defaultMessage'),
  ];
}

/**
 * The options of `withRest` for Spring Data REST, or for a controller that returns a `Page` or a
 * `Slice`. To search for text, name a query method in `urls.search` and its parameter in
 * `search.names.q`.
 *
 * @example
 * withRest('/api/tasks', springData());
 */
export function springData<T, Query = unknown>(
  options: RestOptions<T, Query> = {},
): RestOptions<T, Query> {
  return overlay(
    {
      unwrap: (body: unknown, operation) =>
        operation === 'list' || operation === 'search' || Array.isArray(body)
          ? recordsIn(body)
          : recordOf(body),
      pagedList: true,
      search: {
        firstPage: 0,
        sort: (field, order) => ({ sort: `${field},${order}` }),
        total: ({ body }) => totalIn(body),
        hasMore: ({ body }) => hasMoreAfter(body),
      },
      fieldErrors: (body: unknown) => byField(itemsOf(at(body, 'errors')).map(complaintOf)),
    },
    options,
  );
}
