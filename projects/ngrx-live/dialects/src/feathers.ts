import type { RestOptions } from 'ngrx-live';
import { toParams } from './feathers-query';
import { byField, Complaint, fieldAtPointer } from './field-errors';
import { at, entriesOf, itemsOf } from './json';
import { overlay } from './overlay';
import { paramsIn } from './query';
import { sparseIf } from './sparse-records';

/** The options of `feathers`. */
export interface FeathersOptions<T, Query = unknown> extends RestOptions<T, Query> {
  /** Creates and deletes in bulk. The service must allow it, with its own `multi`. */
  readonly multi?: boolean;
  /** The service's `id`, by which a bulk delete names its rows. Default: `'id'`. */
  readonly idField?: string;
}

/** Ajv points at the object, not at the field, when that is missing or unknown. */
function complaintOfSchema(error: unknown): Complaint {
  const inner = at(error, 'params', 'missingProperty') ?? at(error, 'params', 'additionalProperty');
  const path = [fieldAtPointer(`${at(error, 'instancePath') ?? ''}`), inner];
  return [path.filter(Boolean).join('.'), at(error, 'message')];
}

/** A schema's errors come in `data`. A hook's come in `errors`, by field. */
function complaintsIn(body: unknown): Complaint[] {
  return [
    ...itemsOf(at(body, 'data')).map(complaintOfSchema),
    ...entriesOf(at(body, 'errors')).map(([field, error]): Complaint => [
      field,
      at(error, 'message') ?? error,
    ]),
  ];
}

/**
 * The options of `withRest` for a Feathers service. A query's text is sent as `$search`, which the
 * service has to implement.
 *
 * @example
 * withRest('/tasks', feathers());
 */
export function feathers<T, Query = unknown>(
  options: FeathersOptions<T, Query> = {},
): RestOptions<T, Query> {
  const { multi, idField = 'id', ...rest } = options;
  return overlay(
    {
      // Feathers ignores the body of a DELETE. Without the ids in the URL, it deletes every row.
      urls: multi ? { createMany: ':url', removeMany: `:url?${idField}[$in][]=:ids` } : {},
      unwrap: (body: unknown, operation) =>
        operation === 'list' || operation === 'search' ? (at(body, 'data') ?? body) : body,
      ...sparseIf<T>((request) =>
        [...paramsIn(request.urlWithParams).keys()].some((name) => /^\$select\b/.test(name)),
      ),
      pagedList: true,
      search: {
        paging: 'offset',
        names: { q: '$search', offset: '$skip', size: '$limit' },
        toParams,
        sort: (field, order) => ({ $sort: { [field]: order === 'desc' ? -1 : 1 } }),
        total: 'total',
      },
      fieldErrors: (body: unknown) => byField(complaintsIn(body)),
    },
    rest,
  );
}
