import type { RestOptions } from 'ngrx-live';
import { withBracketedLists } from './bracketed-lists';
import { byField, Complaint } from './field-errors';
import { at, entriesOf, itemsOf } from './json';
import { overlay } from './overlay';
import { paramsIn } from './query';

/** Laravel's status for a CSRF token whose session has ended. */
const PAGE_EXPIRED = 419;

/** A paginator has it at the top and a resource in `links`. It is `null` on the last page. */
function nextLinkIn(body: unknown): unknown {
  const link = at(body, 'next_page_url');
  return link === undefined ? at(body, 'links', 'next') : link;
}

function hasMoreAfter(body: unknown): boolean | undefined {
  const link = nextLinkIn(body);
  return link === undefined ? undefined : !!link;
}

/** The link itself is of no use, as it lacks the query unless the controller has added that. */
function cursorIn(body: unknown, name: string): unknown {
  return paramsIn(`${nextLinkIn(body) ?? ''}`).get(name);
}

/** The rule `boolean` takes `1` and `0` as text, but not `true`. */
function spell(value: unknown): unknown {
  return typeof value === 'boolean' ? Number(value) : value;
}

function complaintsIn(body: unknown): Complaint[] {
  return entriesOf(at(body, 'errors')).flatMap(([field, messages]) =>
    itemsOf(messages).map((message): Complaint => [field, message]),
  );
}

/**
 * The options of `withRest` for a Laravel resource controller, with or without API resources. It
 * reads `paginate` and `simplePaginate`. For `cursorPaginate`, add `{ search: { paging: 'cursor' } }`.
 * The controller has to read `per_page`, `q`, `sort`, `order` and any filter.
 *
 * @example
 * withRest('/api/tasks', laravel());
 */
export function laravel<T, Query = unknown>(
  options: RestOptions<T, Query> = {},
): RestOptions<T, Query> {
  const { paging, names } = options.search ?? {};
  const cursorName = names?.['cursor'] ?? 'cursor';
  return overlay(
    {
      // Without it, Laravel may answer a refusal with a redirect.
      headers: { Accept: 'application/json' },
      unwrap: 'data',
      pagedList: true,
      search: {
        names: { size: 'per_page' },
        toParams: (query) => withBracketedLists(query, spell),
        total: ({ body }) => at(body, 'meta', 'total') ?? at(body, 'total'),
        hasMore: ({ body }) => hasMoreAfter(body),
        ...(paging === 'cursor' && { nextCursor: ({ body }) => cursorIn(body, cursorName) }),
        ...(paging === 'link' && { nextCursor: ({ body }) => nextLinkIn(body) }),
      },
      needsSignIn: ({ status }) => status === PAGE_EXPIRED,
      fieldErrors: (body: unknown) => byField(complaintsIn(body)),
    },
    options,
  );
}
