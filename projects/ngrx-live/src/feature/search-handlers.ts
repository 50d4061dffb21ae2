import { equal, reuse } from '../adapter/equality';
import { keyOf } from '../table/table';
import { AllActions } from './actions';
import { noBackend } from './config';
import { learn } from './confirmed-rows';
import { Handler, handle } from './handler';
import { Page } from './models';
import { closeRequest, openRequest, reconcile } from './news';
import { confirmed } from './pending-edits';
import { CachedPage, ResultSet } from './sync-state';
import { Transaction } from './transaction';

export const DEFAULT_KEY = 'default';
export const searchRequest = (key: string): string => `search ${key}`;

/** The cached reply that holds a page of a query. */
export function cachedPage(
  set: ResultSet | null | undefined,
  query: unknown,
  page: Page | null,
): CachedPage | undefined {
  return set?.pages.find(
    (cached) => equal(cached.query, query) && (!cached.page || equal(cached.page, page)),
  );
}

function change<T>(
  tx: Transaction<T>,
  key: string,
  changes: (set: ResultSet) => Partial<ResultSet>,
): void {
  const set = tx.get('resultSets', key);
  if (set) tx.register('resultSets').put(key, reuse(set, { ...set, ...changes(set) }));
}

function dropForgotten<T>(tx: Transaction<T>): void {
  if (!tx.size('found')) return;
  const held = new Set<string>(tx.selectedId == null ? [] : [keyOf(tx.selectedId)]);
  for (const { entity: set } of tx.rows('resultSets')) {
    for (const page of set.pages) for (const id of page.ids) held.add(keyOf(id));
  }
  for (const { id } of tx.rows('found')) {
    if (held.has(keyOf(id)) || tx.get('pending', id)) continue;
    tx.register('found').remove(id);
    if (!tx.get('loads', id)) tx.shown.remove(id);
  }
}

export function searchHandlers<T>(all: AllActions<T>): Handler<T>[] {
  const { actions, apiActions, syncActions } = all;
  return [
    handle(actions.search, (tx, { key = DEFAULT_KEY, ...request }) => {
      const set = tx.get('resultSets', key);
      const before = set ? set.query : tx.config.search.defaultQuery;
      const isNew = request.query !== undefined && !equal(request.query, before);
      const query = isNew ? request.query : before;
      const page = request.page ?? (set?.page ? { ...set.page, ...(isNew && { index: 0 }) } : null);
      const pages = set?.pages ?? [];
      const cached = cachedPage(set, query, page);
      // A page of a reply that holds all results needs no request.
      const isHeld =
        cached && !cached.page && page && set?.status === 'loaded' && cached === pages[0];
      const next: ResultSet = {
        query,
        page,
        span: cached?.span ?? 1,
        status: tx.sync.remote ? (isHeld ? 'loaded' : 'loading') : 'failed',
        error: tx.sync.remote ? null : noBackend(tx.config.name),
        pages: cached ? [cached, ...pages.filter((other) => other !== cached)] : pages,
        showing:
          !!cached || ((request.keepPrevious ?? tx.config.search.keepPrevious) && !!set?.showing),
      };
      tx.register('resultSets').put(key, reuse(set, next));
    }),

    handle(actions.searchMore, (tx, { key = DEFAULT_KEY }) => {
      change(tx, key, (set) => {
        const { page, span } = set;
        const all = cachedPage(set, set.query, null);
        return all && page && (page.index + span) * page.size < all.ids.length
          ? { span: span + 1 }
          : {};
      });
    }),

    handle(syncActions.searchStarted, (tx, { key, quiet }) => {
      change(tx, key, () => {
        openRequest(tx, searchRequest(key));
        return quiet ? {} : { status: 'loading', error: null };
      });
    }),

    handle(apiActions.searchSucceeded, (tx, { key, query, entities, ...reply }) => {
      const { idOf, search } = tx.config;
      const began = closeRequest(tx, searchRequest(key));
      change(tx, key, (set) => {
        // A back end that answers at once can be overtaken by a search that was queued already.
        if (!equal(query, set.query)) return {};
        const fresh = new Map(entities.map((entity) => [keyOf(idOf(entity)), idOf(entity)]));
        for (const entity of entities) {
          const id = idOf(entity);
          if (search.dropForgotten && !confirmed(tx, id)) tx.register('found').put(id, true);
          learn(tx, id, reconcile(tx, id, entity, began), began);
        }

        const first = reply.appended ? cachedPage(set, set.query, set.page) : undefined;
        const earlier = new Set(first?.ids.map(keyOf));
        const page = first ? first.page : reply.page;
        const { nextCursor } = reply;
        const span = (first?.span ?? 0) + reply.span;
        const ids = [
          ...(first?.ids ?? []),
          ...[...fresh.values()].filter((id) => !earlier.has(keyOf(id))),
        ];
        // A server that ignores its paging parameters would be asked for more without end.
        const isStuck = ids.length === first?.ids.length && equal(nextCursor, first.nextCursor);
        const hasMore = reply.hasMore && !isStuck;
        // A row that came on two pages counts once.
        const total = span > 1 && !page?.index && !hasMore ? ids.length : reply.total;
        const replaced = cachedPage(set, set.query, page);

        // A row that shifted to this page has left the page that it was cached on.
        const others = set.pages
          .filter((other) => other !== replaced)
          .map((other) =>
            equal(other.query, set.query) && other.page?.size === page?.size
              ? reuse(other, { ...other, ids: other.ids.filter((id) => !fresh.has(keyOf(id))) })
              : other,
          );
        const cached = { query: set.query, page, span, ids, total, hasMore, nextCursor };
        return {
          ...(page && { page, span }),
          status: 'loaded',
          error: null,
          showing: true,
          pages: [reuse(replaced, cached), ...others.slice(0, search.maxCachedPages - 1)],
        };
      });
      dropForgotten(tx);
    }),

    handle(apiActions.searchFailed, (tx, { key, error }) => {
      closeRequest(tx, searchRequest(key));
      change(tx, key, () => ({ status: 'failed', error }));
    }),

    handle(actions.refreshSearch, (tx, { key = DEFAULT_KEY }) => {
      // A cursor stays valid, and is the only way to the page behind it.
      change(tx, key, (set) => ({
        pages: set.pages.filter(
          (page, index) => (set.showing && !index) || page.nextCursor != null,
        ),
      }));
    }),

    handle(actions.clearSearch, (tx, { key = DEFAULT_KEY }) => {
      closeRequest(tx, searchRequest(key));
      tx.register('resultSets').remove(key);
      dropForgotten(tx);
    }),
  ];
}
