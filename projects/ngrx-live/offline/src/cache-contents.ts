import type { EntityFeatureState, EntityId } from 'ngrx-live';
import { CachedPage, confirmedIn, equal, lookUp, syncOf } from 'ngrx-live/internal';
import { Answers } from './cache-format';

/** How many pages of results, and rows that were read alone, a cache remembers. */
const MAX_PAGES = 50;
const MAX_SINGLES = 500;

/**
 * What a cache holds beside the list. It enters the slice only when the app asks for it, since
 * nothing would keep a row current that nobody has asked for.
 */
export class CacheContents<T> {
  answers: Answers = { pages: [], singles: [] };
  /** The stored rows, by their ids as text, if they are not the whole collection. */
  readonly rows = new Map<string, T>();

  /** The server has answered a search with this page. */
  notePage(page: CachedPage): void {
    const { pages } = this.answers;
    if (equal(pages[0], page)) return;
    const isOther = (old: CachedPage): boolean =>
      !equal(old.query, page.query) || !equal(old.page, page.page);
    this.answers = { ...this.answers, pages: [page, ...pages.filter(isOther)].slice(0, MAX_PAGES) };
  }

  /** The server has answered for this row alone. */
  noteSingle(id: EntityId): void {
    const { singles } = this.answers;
    const key = `${id}`;
    if (singles[0] === key) return;
    const others = singles.filter((other) => other !== key);
    this.answers = { ...this.answers, singles: [key, ...others].slice(0, MAX_SINGLES) };
  }

  /** The newest that is known of a row. */
  rowIn(state: EntityFeatureState<T>, id: EntityId): T | null {
    const { absences, list } = syncOf(state);
    const isGone = lookUp(absences, id)?.deleted || (list.time !== null && !list.isPartial);
    return confirmedIn(state, id) ?? (isGone ? null : (this.rows.get(`${id}`) ?? null));
  }

  /** Lets go of the rows that no answer holds. Gives those of the rest that the slice lacks. */
  rowsBeside(state: EntityFeatureState<T>): T[] {
    const { pages, singles } = this.answers;
    const held = new Set([...singles, ...pages.flatMap(({ ids }) => ids.map(String))]);
    for (const key of this.rows.keys()) if (!held.has(key)) this.rows.delete(key);
    return [...this.rows.keys()].flatMap((key) =>
      confirmedIn(state, key) ? [] : (this.rowIn(state, key) ?? []),
    );
  }

  clear(): void {
    this.answers = { pages: [], singles: [] };
    this.rows.clear();
  }
}
