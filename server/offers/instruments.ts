import { data as currencies } from 'currency-codes';

/** In the market's order of precedence: the earlier currency of a major pair is its base. */
const MAJOR_CURRENCIES = ['EUR', 'GBP', 'AUD', 'NZD', 'USD', 'CAD', 'CHF', 'JPY'];
const DOLLAR_MAJORS = 'EUR/USD USD/JPY GBP/USD USD/CHF AUD/USD USD/CAD NZD/USD'.split(' ');

export const MAJORS: readonly string[] = [
  ...new Set([
    ...DOLLAR_MAJORS,
    ...MAJOR_CURRENCIES.flatMap((base, index) =>
      MAJOR_CURRENCIES.slice(index + 1).map((quote) => `${base}/${quote}`),
    ),
  ]),
];

export const CURRENCY_NAMES: ReadonlyMap<string, string> = new Map(
  currencies.map(({ code, currency }) => [code, currency.trim()]),
);

/** Every ordered pair of currencies: the majors, then those with a major base, then the rest. */
export function rankedInstruments(): string[] {
  const codes = [...new Set(['USD', ...MAJOR_CURRENCIES, ...[...CURRENCY_NAMES.keys()].sort()])];
  const pairs = codes.flatMap((base) =>
    codes.filter((quote) => quote !== base).map((quote) => `${base}/${quote}`),
  );
  return [...new Set([...MAJORS, ...pairs])];
}
