import { equal } from '../adapter/equality';
import { sameItems } from '../table/table';
import { EntityFeatureState, Page, SearchResult } from './models';
import { lookUp, syncOf } from './sync-state';

/** The page itself, or the last one if it lies past the end. */
export function clampPage(page: Page, total: number): Page {
  const last = Math.max(0, Math.ceil(total / page.size) - 1);
  return page.index > last ? { index: last, size: page.size } : page;
}

/** Reads one result set. It gives the same object until something that it shows has changed. */
export function searchReader<T>(
  key: string,
  defaultQuery: unknown,
): (state: EntityFeatureState<T>) => SearchResult<T, unknown> {
  let last: SearchResult<T, unknown> | undefined;
  let lastState: unknown;

  return (state) => {
    if (last && state === lastState) return last;
    lastState = state;
    const set = lookUp(syncOf(state).resultSets, key);
    const shown = set?.showing ? set.pages[0] : undefined;
    let ids = shown?.ids ?? [];
    let page = set?.page ?? null;
    let hasMore = !!shown?.hasMore;

    if (set && shown && page && !shown.page) {
      const cut = clampPage(page, ids.length);
      const end = (cut.index + set.span) * cut.size;
      if (equal(shown.query, set.query)) page = cut;
      hasMore = end < ids.length;
      ids = ids.slice(cut.index * cut.size, end);
    }

    const entities = ids.map((id) => lookUp(state, id)).filter((entity) => entity !== null);
    // Rows that were deleted since the reply no longer count.
    const total = shown?.total == null ? null : shown.total - ids.length + entities.length;
    const result: SearchResult<T, unknown> = {
      query: set ? set.query : defaultQuery,
      page: last && equal(last.page, page) ? last.page : page,
      entities: last && sameItems(last.entities, entities) ? last.entities : entities,
      total,
      hasMore,
      status: set?.status ?? 'idle',
      error: set?.error ?? null,
    };
    return last && sameItems(Object.values(last), Object.values(result)) ? last : (last = result);
  };
}
