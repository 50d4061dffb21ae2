export interface Prices {
  bid: number;
  ask: number;
}

/** As fractions of the price. Minor pairs tick seldom, so they take larger steps. */
const MAJOR = { spread: 0.0001, step: 0.0003 };
const MINOR = { spread: 0.0012, step: 0.002 };
/** The share of its distance from the open that a price gives back at each tick. */
const REVERSION = 0.01;

export function roundPrice(price: number): number {
  return Number(price.toPrecision(6));
}

export function withSpread(bid: number, major: boolean): Prices {
  const { spread } = major ? MAJOR : MINOR;
  return { bid: roundPrice(bid), ask: roundPrice(bid * (1 + spread)) };
}

/** One step of a random walk that is pulled back to the open, so cross rates stay near each other. */
export function nextPrices(bid: number, open: number, major: boolean): Prices {
  const noise = (Math.random() * 2 - 1) * (major ? MAJOR : MINOR).step;
  return withSpread(bid * Math.exp(noise + REVERSION * Math.log(open / bid)), major);
}
