import type { IdKind } from '../catalogue';
import type { Change, Id, Offer } from './offer';

/** Shuffles the 32-bit integers. No two share a result, so ids never clash and prices never tie. */
function scramble(n: number): number {
  const mixed = Math.imul(n ^ (n >>> 16), 0x9e3779b1);
  const twice = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return (twice ^ (twice >>> 13)) >>> 0;
}

/** A copy as it would come from a server: new objects, and strings that are not hashed yet. */
export function overTheWire<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

/**
 * Writes the same sequence of changes for every contender, and knows what they must lead to.
 * It shares no object with the contender.
 */
export class Model {
  readonly rows: Offer[];
  /** The positions in `rows` that have a subscriber, spread evenly. */
  readonly watched: readonly number[];

  private readonly watchedSet: ReadonlySet<number>;
  private serial = 0;
  private draws = 0;

  constructor(
    size: number,
    private readonly idKind: IdKind,
    watchers = 100,
  ) {
    this.rows = Array.from({ length: size }, () => this.newOffer());
    const count = Math.min(size, watchers);
    this.watched = Array.from({ length: count }, (_, at) => Math.floor((at * size) / count));
    this.watchedSet = new Set(this.watched);
  }

  anyRow(): number {
    return this.draw() % this.rows.length;
  }

  watchedRow(): number {
    return this.watched[this.draw() % this.watched.length];
  }

  /** A watched row in every fourth round, and any row in the others. */
  rowFor(round: number): number {
    return round % 4 ? this.anyRow() : this.watchedRow();
  }

  isWatched(position: number): boolean {
    return this.watchedSet.has(position);
  }

  idAt(position: number): Id {
    return overTheWire(this.rows[position].id);
  }

  reprice(position: number): Change {
    const price = (this.rows[position].price = this.newPrice());
    return overTheWire({ id: this.rows[position].id, changes: { price } });
  }

  repriceAll(): Offer[] {
    for (const row of this.rows) row.price = this.newPrice();
    return overTheWire(this.rows);
  }

  /** Puts a new offer in a row's place. A watched row keeps its id, and so its subscriber. */
  replace(position: number): Offer {
    const offer = this.newOffer();
    if (this.isWatched(position)) offer.id = this.rows[position].id;
    return overTheWire((this.rows[position] = offer));
  }

  newOffer(): Offer {
    const serial = ++this.serial;
    return {
      id: this.idKind === 'text' ? `offer-${scramble(serial).toString(36)}` : serial,
      name: `Offer number ${serial}`,
      quantity: this.draw() % 1000,
      listed: this.draw() % 2 === 0,
      price: this.newPrice(),
    };
  }

  private newPrice(): number {
    return (this.draw() + 0.5) / 4096;
  }

  private draw(): number {
    return scramble(++this.draws);
  }
}
