export interface Offer {
  /** Such as `'EUR/USD'`. */
  readonly instrument: string;
  readonly base: string;
  readonly quote: string;
  readonly name: string;
  readonly bid: number;
  readonly ask: number;
  /** The bid when the market opened. */
  readonly open: number;
  readonly version: number;
  readonly updatedAt: number;
}

/** The move since the open, as a fraction. */
export function changeOf({ bid, open }: Offer): number {
  return bid / open - 1;
}
