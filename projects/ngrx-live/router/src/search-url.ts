import { Signal, untracked } from '@angular/core';
import type { ParamMap, Router } from '@angular/router';
import type { Page, SearchQuery, SearchResult } from 'ngrx-live';
import { findRoutes } from './find-routes';
import {
  changedParams,
  PAGE_PARAMS,
  SearchParams,
  SearchParamsCodec,
  SORT_PARAMS,
} from './search-params';

/** Reads a result set's search from the URL and writes it there, while a route is open. */
export class SearchUrl<T> {
  /** Whether the app searched since the URL was last written. If not, a write is a correction. */
  appSearched = false;

  readonly #router: Router;
  readonly #route: string;
  readonly #codec: SearchParamsCodec;
  readonly #result: Signal<SearchResult<T, SearchQuery>>;
  /** The `info` of the navigations that this starts, with the field that the latest one edits. */
  readonly #ownNavigation = { typedField: '' };
  /** The field whose edits the current history entry collects, or `''`. */
  #typedField = '';
  #wasOpen = false;

  constructor(
    router: Router,
    route: string,
    codec: SearchParamsCodec,
    result: Signal<SearchResult<T, SearchQuery>>,
  ) {
    this.#router = router;
    this.#route = route;
    this.#codec = codec;
    this.#result = result;
  }

  /** The search that the URL asks for after a navigation, or `null` if none is needed. */
  read(): { query: SearchQuery; page: Page } | null {
    const isOwn = untracked(this.#router.currentNavigation)?.extras.info === this.#ownNavigation;
    const params = this.#openParams();
    const entered = !this.#wasOpen;
    this.#wasOpen = params !== undefined;
    this.#typedField = isOwn ? this.#ownNavigation.typedField : '';
    if (!params || isOwn) return null;

    const { query, page } = this.#codec.decode(params);
    const shown = untracked(this.#result);
    const changed = changedParams(
      this.#codec.encode(query, page),
      this.#codec.encode(shown.query, shown.page),
    );
    return entered || changed.length || shown.status === 'idle' ? { query, page } : null;
  }

  /** Makes the URL say what the result set shows. */
  write(): void {
    const codec = this.#codec;
    const params = this.#openParams();
    const navigation = untracked(this.#router.currentNavigation);
    const { query, page, status } = untracked(this.#result);
    // A reply that arrives while the user leaves must not bring them back.
    const isLeaving = navigation && navigation.extras.info !== this.#ownNavigation;
    if (!params || status === 'idle' || isLeaving) return;
    const wanted = codec.encode(query, page);
    if (!navigation && !changedParams(wanted, codec.read(params)).length) return;

    const meant = codec.decode(params);
    const changed = changedParams(wanted, codec.encode(meant.query, meant.page));
    const field = typedFieldOf(changed);
    const isCorrection = !this.appSearched || !changed.length;
    const isStillTyping = field !== '' && field === this.#typedField;
    this.#ownNavigation.typedField = field;
    this.appSearched = false;
    this.#navigate(wanted, { replaceUrl: isCorrection || isStillTyping });
  }

  #navigate(params: SearchParams, { replaceUrl }: { replaceUrl: boolean }): void {
    const url = this.#router.parseUrl(this.#router.url);
    const merged = Object.entries({ ...url.queryParams, ...params });
    url.queryParams = Object.fromEntries(merged.filter(([, value]) => value !== null));
    void this.#router.navigateByUrl(url, { replaceUrl, info: this.#ownNavigation });
  }

  /** The query parameters, if the route is open. */
  #openParams(): ParamMap | undefined {
    const { root } = this.#router.routerState.snapshot;
    const isOpen = this.#router.navigated && findRoutes(root, this.#route).length > 0;
    return isOpen ? root.queryParamMap : undefined;
  }
}

/** The one field of the query that changed, as in typing, or `''`. A sort is not typing. */
function typedFieldOf(changed: readonly string[]): string {
  const fields = changed.filter((name) => !PAGE_PARAMS.includes(name));
  return fields.length === 1 && !SORT_PARAMS.includes(fields[0]) ? fields[0] : '';
}
