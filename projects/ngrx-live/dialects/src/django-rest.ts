import type { HttpRequest } from '@angular/common/http';
import type { RestOptions } from 'ngrx-live';
import { hintAtLostValues, withJoinedLists } from './django-filter';
import { byField, Complaint } from './field-errors';
import { at, entriesOf } from './json';
import { overlay } from './overlay';
import { signed } from './query';

/** With sessions it comes as a 403, like a lack of permission, and only this text tells them apart. */
const SIGNED_OUT = 'Authentication credentials were not provided.';

/** A nested serializer nests its errors, in an object or, with `many`, in an array. */
function complaintsAt(field: string, errors: unknown): Complaint[] {
  if (typeof errors === 'string') return [[field, errors]];
  if (Array.isArray(errors)) {
    return errors.flatMap((item, index) =>
      complaintsAt(typeof item === 'string' ? field : `${field}.${index}`, item),
    );
  }
  return entriesOf(errors).flatMap(([key, inner]) =>
    complaintsAt(key === 'non_field_errors' ? field : `${field}.${key}`, inner),
  );
}

function isAboutField([key, errors]: [string, unknown]): boolean {
  return key !== 'non_field_errors' && !(key === 'detail' && typeof errors === 'string');
}

/** The paging styles have two names for the size, and each ignores the other's. */
function withBothSizes(request: HttpRequest<unknown>): HttpRequest<unknown> {
  const limit = request.params.get('page_size');
  return limit && !request.params.has('limit') ? request.clone({ setParams: { limit } }) : request;
}

/**
 * The options of `withRest` for Django REST Framework, with `SearchFilter`, `OrderingFilter` and
 * django-filter. It follows `next`, which all paging styles give. For a paginator that can jump to
 * a page, name the style: `{ search: { paging: 'page' } }` or `'offset'`.
 *
 * @example
 * withRest('/api/tasks/', djangoRest());
 */
export function djangoRest<T, Query = unknown>(
  options: RestOptions<T, Query> = {},
): RestOptions<T, Query> {
  const paging = options.search?.paging ?? 'link';
  const row = ':url/:id/';
  const settled = new Set<string>();
  return overlay(
    {
      urls: {
        list: ':url/',
        create: ':url/',
        get: row,
        update: row,
        remove: row,
        command: `${row}:command/`,
      },
      unwrap: 'results',
      pagedList: true,
      needsSignIn: ({ body }) => (body as { detail?: unknown } | null)?.detail === SIGNED_OUT,
      search: {
        paging,
        names: { q: 'search', size: paging === 'offset' ? 'limit' : 'page_size' },
        sort: (field, order) => ({ ordering: signed(field, order) }),
        total(response) {
          if (typeof ngDevMode === 'undefined' || ngDevMode) hintAtLostValues(response, settled);
          return at(response.body, 'count');
        },
        nextCursor: 'next',
      },
      fieldErrors: (body: unknown) =>
        byField(
          entriesOf(body)
            .filter(isAboutField)
            .flatMap(([field, errors]) => complaintsAt(field, errors)),
        ),
      prepare: (request) => withJoinedLists(paging === 'link' ? withBothSizes(request) : request),
    },
    options,
  );
}
