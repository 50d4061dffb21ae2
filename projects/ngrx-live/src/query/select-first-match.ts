import type { MemoizedSelector } from '@ngrx/store';
import { selector } from '../adapter/selector';
import { createView } from './create-view';
import { EntitySource } from './source';

/**
 * A selector of the first entity, in collection order, for which the predicate is true, or `null`.
 *
 * @example
 * const selectFirstYenOffer = selectFirstMatch(offers, (offer) => offer.quote === 'JPY');
 */
export function selectFirstMatch<T, Root = object>(
  source: EntitySource<T, Root>,
  predicate: (entity: NoInfer<T>) => boolean,
): MemoizedSelector<Root, T | null> {
  const { selectAll } = createView(source, { where: predicate, limit: 1 });
  return selector(selectAll, (matches: T[]): T | null => matches[0] ?? null, selectAll.release);
}
