import { byPrice, Change, Id, Offer, topOf } from '../workloads/offer';
import type { Collection, Listener, Setup } from './collection';

/** The limit for writes: no actions and no old states, and subscribers are found by key. */
export function openMap({ sorted }: Setup): Collection {
  const offers = new Map<Id, Offer>();
  const watchers = new Map<Id, Listener<Offer | undefined>>();
  const lists: (() => void)[] = [];
  let order: Offer[] = [];

  const rows = (): Offer[] => (sorted ? order.slice() : [...offers.values()]);

  function placeOf(offer: Offer): number {
    let [low, high] = [0, order.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (byPrice(order[middle], offer) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  function write(id: Id, old: Offer | undefined, offer: Offer | undefined): void {
    if (offer) offers.set(id, offer);
    else offers.delete(id);
    if (sorted && old) order.splice(placeOf(old), 1);
    if (sorted && offer) order.splice(placeOf(offer), 0, offer);
    watchers.get(id)?.(offer);
  }

  function update({ id, changes }: Change): void {
    const old = offers.get(id);
    write(id, old, old && { ...old, ...changes });
  }

  const thenLists =
    <T>(change: (argument: T) => void) =>
    (argument: T): void => {
      change(argument);
      for (const emit of lists) emit();
    };

  function watchList(emit: () => void): void {
    lists.push(emit);
    emit();
  }

  return {
    setAll: thenLists((all) => {
      offers.clear();
      for (const offer of all) offers.set(offer.id, offer);
      if (sorted) order = all.toSorted(byPrice);
      watchers.forEach((listener, id) => listener(offers.get(id)));
    }),
    insert: thenLists((offer) => write(offer.id, undefined, offer)),
    remove: thenLists((id) => write(id, offers.get(id), undefined)),
    update: thenLists(update),
    updateMany: thenLists((changes) => changes.forEach(update)),
    watch(id, listener) {
      watchers.set(id, listener);
      listener(offers.get(id));
    },
    watchAll: (listener) => watchList(() => listener(rows())),
    watchTop: (listener) => watchList(() => listener(topOf(rows()))),
    rows,
  };
}
