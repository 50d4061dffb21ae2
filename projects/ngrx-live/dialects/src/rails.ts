import type { HttpResponse } from '@angular/common/http';
import type { RestOptions } from 'ngrx-live';
import { withBracketedLists } from './bracketed-lists';
import { byField, Complaint } from './field-errors';
import { at, entriesOf, isJsonObject, itemsOf } from './json';
import { overlay } from './overlay';

/** Rails has no paging of its own. These are where its gems and serializers put the total. */
const TOTAL_HEADERS = ['Total', 'Total-Count', 'X-Total-Count', 'X-Total'];
const TOTALS = ['meta.total_count', 'meta.total_entries', 'meta.total', 'pagy.count'];

const NOT_ROOTS = ['meta', 'links', 'pagy'];

/** What is under the root key, as in `{ tasks: [] }` or `{ task: {} }`, or else the body. */
function withoutRoot(body: unknown, isList: boolean): unknown {
  const values = entriesOf(body)
    .filter(([key]) => !NOT_ROOTS.includes(key))
    .map(([, value]) => value);
  const roots = isList ? values.filter(Array.isArray) : values;
  return roots.length === 1 && (isJsonObject(roots[0]) || Array.isArray(roots[0]))
    ? roots[0]
    : body;
}

function totalIn({ headers, body }: HttpResponse<unknown>): unknown {
  return [
    ...TOTAL_HEADERS.map((name) => headers.get(name)),
    ...TOTALS.map((path) => at(body, ...path.split('.'))),
  ].find((total) => total != null);
}

/** Rails also uses `Link` for preloads, which say nothing of pages. */
function hasMoreAfter({ headers }: HttpResponse<unknown>): boolean | undefined {
  const links = headers.get('Link') ?? '';
  if (/rel="?next\b/.test(links)) return true;
  return /rel="?(first|prev)\b/.test(links) ? false : undefined;
}

/** `base` is the record as a whole. With `index_errors`, a nested one is `lines[0].name`. */
function complaintsIn(body: unknown): Complaint[] {
  return entriesOf(at(body, 'errors') ?? body)
    .filter(([field]) => field !== 'base')
    .flatMap(([field, messages]) =>
      itemsOf(messages).map((message): Complaint => [field.replace(/\[(\d+)]/g, '.$1'), message]),
    );
}

/**
 * The options of `withRest` for a Rails controller, as a scaffold makes it or with root keys. It
 * pages by `page` and `per_page`. The controller has to read `q`, `sort`, `order` and any filter.
 *
 * @example
 * withRest('/api/tasks', rails());
 */
export function rails<T, Query = unknown>(
  options: RestOptions<T, Query> = {},
): RestOptions<T, Query> {
  return overlay(
    {
      // Rails takes Angular's own header for a browser's, and then answers with HTML.
      headers: { Accept: 'application/json' },
      unwrap: (body: unknown, operation) =>
        withoutRoot(body, operation === 'list' || operation === 'search'),
      pagedList: true,
      search: {
        names: { size: 'per_page' },
        toParams: (query) => withBracketedLists(query),
        total: totalIn,
        hasMore: hasMoreAfter,
      },
      fieldErrors: (body: unknown) => byField(complaintsIn(body)),
    },
    options,
  );
}
