import { entriesOf, isJsonObject } from './json';
import { isBlank, Params } from './query';

type Spelling = (value: unknown) => unknown;

function spelled(value: unknown, spell: Spelling): unknown {
  if (value instanceof Date) return value.toISOString();
  if (isJsonObject(value)) {
    const given = entriesOf(value).filter(([, inner]) => !isBlank(inner));
    return Object.fromEntries(given.map(([key, inner]) => [key, spelled(inner, spell)]));
  }
  if (!Array.isArray(value)) return spell(value);
  const items = value.map((item) => spelled(item, spell));
  // An empty key makes `kind[]`, and leaves `kind` for `search.names` to rename.
  return value.some(isJsonObject) ? items : { '': items };
}

/** The parameters of a query for Rack or PHP, which keep only the last value of a plain name. */
export function withBracketedLists(query: unknown, spell: Spelling = (value) => value): Params {
  return spelled(isJsonObject(query) ? query : { q: query }, spell) as Params;
}
