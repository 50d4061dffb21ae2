export type Id = string | number;

/** The entity of every workload. It is small, so that a store's own costs show. */
export interface Offer {
  id: Id;
  name: string;
  quantity: number;
  listed: boolean;
  price: number;
}

export interface Change {
  id: Id;
  changes: Pick<Offer, 'price'>;
}

export const TOP = 50;

export const isListed = (offer: Offer): boolean => offer.listed;
export const byPrice = (a: Offer, b: Offer): number => a.price - b.price;

/** The cheapest listed offers, for contenders that have no incremental query. */
export function topOf(offers: readonly Offer[]): Offer[] {
  return offers.filter(isListed).sort(byPrice).slice(0, TOP);
}
