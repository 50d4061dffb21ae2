import type { Database } from '../database/database';
import { SeededRandom } from '../sample/seeded-random';
import { CURRENCY_NAMES, MAJORS, rankedInstruments } from './instruments';
import { roundPrice, withSpread } from './prices';

/** Rough units to the US dollar, so that well-known pairs look familiar. Others are made up. */
// prettier-ignore
const PER_DOLLAR: Partial<Record<string, number>> = {
  USD: 1, EUR: 0.922, GBP: 0.787, JPY: 151.4, CHF: 0.884, AUD: 1.52, CAD: 1.36, NZD: 1.65,
  AED: 3.67, ARS: 950, BRL: 5.4, CLP: 940, CNY: 7.2, COP: 4100, CZK: 23.2, DKK: 6.88, EGP: 48,
  HKD: 7.8, HUF: 365, IDR: 15_800, ILS: 3.7, INR: 83.5, ISK: 138, KES: 130, KRW: 1360, KWD: 0.307,
  MXN: 18.3, MYR: 4.6, NGN: 1500, NOK: 10.7, PHP: 57, PKR: 278, PLN: 3.97, RON: 4.59, SAR: 3.75,
  SEK: 10.5, SGD: 1.34, THB: 35.3, TRY: 33, TWD: 32, UAH: 40, VND: 25_000, ZAR: 18.3,
  XAG: 0.035, XAU: 0.00042, XPD: 0.001, XPT: 0.00105,
};

export function seedOffers(db: Database): void {
  const random = new SeededRandom(4217);
  const currencies = Object.fromEntries(
    [...CURRENCY_NAMES].map(([code, name]) => {
      const open = PER_DOLLAR[code] ?? 0.5 * 2000 ** random.next();
      return [code, { name, open, now: open * (1 + (random.next() - 0.5) * 0.01) }];
    }),
  );

  const updatedAt = Date.now();
  const offers = rankedInstruments().map((instrument, rank) => {
    const [base, quote] = instrument.split('/').map((code) => currencies[code]);
    return {
      instrument,
      name: `${base.name} / ${quote.name}`,
      rank,
      ...withSpread(quote.now / base.now, rank < MAJORS.length),
      open: roundPrice(quote.open / base.open),
      updatedAt,
    };
  });

  // The market moves a run of neighbouring slots at each tick, which rewrites few pages of the
  // file. Shuffling the slots scatters that run over the board.
  const bySlot = [
    ...offers.slice(0, MAJORS.length),
    ...random.shuffled(offers.slice(MAJORS.length)),
  ];
  db.insertAll(
    'offers',
    bySlot.map((offer, slot) => ({ slot, ...offer })),
  );
}
