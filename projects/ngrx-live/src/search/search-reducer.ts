import { equal, reuse } from '../adapter/equality';
import { RuntimeActions } from '../runtime/runtime-actions';
import { noBackend } from '../state/config';
import { confirmRecords } from '../state/confirmed-rows';
import { forgetDetails } from '../state/details';
import { Handler, handle } from '../state/handler';
import { idOfResult } from '../state/moved-rows';
import { closeRequest, openRequest, searchRequest } from '../state/open-requests';
import { confirmedRow } from '../state/pending-edits';
import { ResultSet } from '../state/sync-state';
import { Transaction } from '../state/transaction';
import { keyOf } from '../table/table';
import { movesSince } from './membership';
import { cachedPage, DEFAULT_KEY, SHARED_KEY_PREFIX, withReply } from './result-set';
import { SearchingActions, SearchReply, SearchRequest } from './search-actions';

function changeSet<T>(tx: Transaction<T>, key: string, changes: Partial<ResultSet>): void {
  const set = tx.get('resultSets', key);
  if (set) tx.register('resultSets').put(key, reuse(set, { ...set, ...changes }));
}

function beginSearch<T>(tx: Transaction<T>, request: SearchRequest<unknown>): void {
  const { key = DEFAULT_KEY, keepPrevious = tx.config.search.keepPrevious } = request;
  const set = tx.get('resultSets', key);
  const oldQuery = set ? set.query : tx.config.search.defaultQuery;
  const isNewQuery = request.query !== undefined && !equal(request.query, oldQuery);
  const query = isNewQuery ? request.query : oldQuery;
  const keptPage = set?.page && isNewQuery ? { ...set.page, index: 0 } : set?.page;
  const page = request.page ?? keptPage ?? null;
  const pages = set?.pages ?? [];
  const cached = cachedPage(set, query, page);
  // A page of a reply that holds all results needs no request.
  const isHeld = cached && !cached.page && page && set?.status === 'loaded' && cached === pages[0];
  const status = isHeld ? 'loaded' : 'loading';
  const next: ResultSet = {
    query,
    page,
    span: cached?.span ?? 1,
    status: tx.sync.remote ? status : 'failed',
    error: tx.sync.remote ? null : noBackend(tx.config.name),
    pages: cached ? [cached, ...pages.filter((other) => other !== cached)] : pages,
    showing: !!cached || (keepPrevious && !!set?.showing),
    ...(set?.joined && !isNewQuery && { joined: set.joined, left: set.left }),
  };
  tx.register('resultSets').put(key, reuse(set, next));
}

/** Where one reply holds all results, the next page is there already. */
function showMoreOfHeld<T>(tx: Transaction<T>, key: string): void {
  const set = tx.get('resultSets', key);
  const all = set && cachedPage(set, set.query, null);
  if (!all || !set.page) return;
  const shownEnd = (set.page.index + set.span) * set.page.size;
  if (shownEnd < all.ids.length) changeSet(tx, key, { span: set.span + 1 });
}

function takeResults<T>(tx: Transaction<T>, key: string, reply: SearchReply<T>): void {
  const { idOf, search } = tx.config;
  const began = closeRequest(tx, searchRequest(key));
  const set = tx.get('resultSets', key);
  // A back end that answers at once can be overtaken by a search that was queued already.
  if (!set || !equal(reply.query, set.query)) return;
  const ids = reply.entities.map((entity) => idOf(entity));
  if (search.dropForgotten || key.startsWith(SHARED_KEY_PREFIX)) {
    for (const id of ids) if (!confirmedRow(tx, id)) tx.register('found').put(id, true);
  }
  confirmRecords(tx, reply.entities, began);
  const idsNow = ids.map((id) => idOfResult(tx, id));
  const next = withReply(set, { ...reply, ids: idsNow }, search.maxCachedPages);
  // The earlier pages are as old as they were, and so is what has joined or left them.
  changeSet(tx, key, reply.appended ? next : { ...next, ...movesSince(tx, next, began) });
}

function forgetHiddenPages<T>(tx: Transaction<T>, key: string): void {
  const set = tx.get('resultSets', key);
  if (!set) return;
  const shown = set.showing ? set.pages[0] : null;
  // A cursor stays valid, and is the only way to the page behind it.
  const pages = set.pages.filter((page) => page === shown || page.nextCursor != null);
  changeSet(tx, key, { pages });
}

/** Lets go of the rows that only forgotten pages held. */
function dropForgotten<T>(tx: Transaction<T>): void {
  if (!tx.size('found')) return;
  const held = new Set<string>(tx.selectedId == null ? [] : [keyOf(tx.selectedId)]);
  for (const { entity: set } of tx.rows('resultSets')) {
    for (const page of set.pages) for (const id of page.ids) held.add(keyOf(id));
    for (const key of set.joined ?? []) held.add(key);
  }
  for (const { id } of tx.rows('found')) {
    if (held.has(keyOf(id)) || tx.get('pending', id)) continue;
    tx.register('found').remove(id);
    if (tx.get('loads', id)) continue;
    tx.shown.remove(id);
    forgetDetails(tx, id);
  }
}

function endRestoredSearches<T>(tx: Transaction<T>): void {
  for (const { id, entity: set } of tx.rows('resultSets')) {
    if (set.status === 'loading') changeSet(tx, keyOf(id), { status: 'idle', showing: false });
  }
}

/** In another scope, the user's queries stay, each at its first page. */
function forgetResults<T>(tx: Transaction<T>): void {
  for (const { id, entity: set } of tx.rows('resultSets')) {
    // The page of a shared set is part of its key, so only its component can turn it.
    const isShared = keyOf(id).startsWith(SHARED_KEY_PREFIX);
    const page = isShared ? set.page : set.page && { ...set.page, index: 0 };
    changeSet(tx, keyOf(id), {
      ...(set.joined && { joined: [], left: [] }),
      page,
      span: 1,
      status: 'idle',
      error: null,
      pages: [],
      showing: false,
    });
  }
}

export function searchHandlers<T>(groups: SearchingActions<T> & RuntimeActions): Handler<T>[] {
  const { actions, apiActions, syncActions } = groups;
  return [
    handle(actions.search, beginSearch),

    handle(actions.searchMore, (tx, { key = DEFAULT_KEY }) => showMoreOfHeld(tx, key)),

    handle(actions.refreshSearch, (tx, { key = DEFAULT_KEY }) => forgetHiddenPages(tx, key)),

    handle(actions.clearSearch, (tx, { key = DEFAULT_KEY }) => {
      closeRequest(tx, searchRequest(key));
      tx.register('resultSets').remove(key);
      dropForgotten(tx);
    }),

    handle(syncActions.searchStarted, (tx, { key, quiet }) => {
      if (!tx.get('resultSets', key)) return;
      openRequest(tx, searchRequest(key));
      if (!quiet) changeSet(tx, key, { status: 'loading', error: null });
    }),

    handle(apiActions.searchSucceeded, (tx, reply) => {
      takeResults(tx, reply.key, reply);
      dropForgotten(tx);
    }),

    handle(apiActions.searchFailed, (tx, { key, error }) => {
      closeRequest(tx, searchRequest(key));
      changeSet(tx, key, { status: 'failed', error });
    }),

    handle(syncActions.init, endRestoredSearches),

    handle(syncActions.ownerChanged, (tx, { clearing }) => {
      if (clearing === 'scope') forgetResults(tx);
      else if (clearing !== 'nothing') tx.clear('resultSets');
    }),
  ];
}
