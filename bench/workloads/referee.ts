import type { Collection } from '../contenders/collection';
import { Model } from './model';
import type { Offer } from './offer';

export function demand(condition: boolean, failure: string): void {
  if (!condition) throw new Error(`Wrong result: ${failure}.`);
}

/** Compares by field, since TanStack DB adds fields of its own. */
function same(actual: Offer | null | undefined, expected: Offer | undefined): boolean {
  if (!actual || !expected) return false;
  return (
    actual.id === expected.id &&
    actual.name === expected.name &&
    actual.quantity === expected.quantity &&
    actual.listed === expected.listed &&
    actual.price === expected.price
  );
}

export function demandList(actual: readonly Offer[], expected: readonly Offer[]): void {
  demand(
    actual.length === expected.length && actual.every((offer, at) => same(offer, expected[at])),
    'a list has other rows than the model, or another order',
  );
}

/** Subscribes to the watched ids, and holds a contender to the model. */
export class Referee {
  private readonly seen = new Map<number, Offer | null | undefined>();

  constructor(
    private readonly model: Model,
    private readonly collection: Collection,
  ) {
    for (const position of model.watched) {
      collection.watch(model.idAt(position), (offer) => this.seen.set(position, offer));
    }
  }

  /** Called as soon as the clock stops, this proves that the subscriber ran on the clock. */
  checkSeen(position: number): void {
    if (!this.model.isWatched(position)) return;
    demand(same(this.seen.get(position), this.model.rows[position]), 'a subscriber is behind');
  }

  checkSeenGone(position: number): void {
    demand(!this.seen.get(position), 'a subscriber missed a remove');
  }

  checkAllSeen(): void {
    for (const position of this.model.watched) this.checkSeen(position);
  }

  /** The order is left out: an unsorted TanStack DB collection stands in the order of its keys. */
  checkRows(rows = this.collection.rows()): void {
    const byId = new Map(rows.map((offer) => [offer.id, offer]));
    const expected = this.model.rows;
    demand(
      rows.length === expected.length && expected.every((offer) => same(byId.get(offer.id), offer)),
      'the collection has other rows than the model',
    );
    this.checkAllSeen();
  }
}
