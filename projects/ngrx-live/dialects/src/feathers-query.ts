import { at, entriesOf, isJsonObject, itemsOf, JsonObject } from './json';
import { filtersOf, Params, textOf } from './query';

// Feathers reads a query with `qs`, which makes an object of an array of over 20 items, and reads
// five levels of brackets. So a long list is sent as several short ones.

const MAX_ITEMS = 20;
const MAX_DEPTH = 5;

function chunksOf(values: readonly unknown[]): unknown[][] {
  return Array.from({ length: Math.ceil(values.length / MAX_ITEMS) }, (_, index) =>
    values.slice(index * MAX_ITEMS, (index + 1) * MAX_ITEMS),
  );
}

/** An array for a field means one of its values. */
function withOperators(condition: unknown): JsonObject {
  return Object.fromEntries(
    entriesOf(condition).map(([field, value]) => {
      if (!Array.isArray(value)) return [field, value];
      if (field === '$or' || field === '$and') return [field, value.map(withOperators)];
      return [field, field.startsWith('$') ? value : { $in: value }];
    }),
  );
}

/** The fields that have a long list for this operator, each with that list in parts. */
function longLists(condition: JsonObject, operator: string): [string, unknown[][]][] {
  return Object.entries(condition)
    .map(([field, value]): [string, unknown[][]] => [field, chunksOf(itemsOf(at(value, operator)))])
    .filter(([, chunks]) => chunks.length > 1);
}

function withList(
  condition: JsonObject,
  field: string,
  operator: string,
  list?: unknown[],
): JsonObject {
  return { ...condition, [field]: { ...(condition[field] as object), [operator]: list } };
}

/** Conditions with no long `$in`, of which a row must meet one. */
function alternativesFor(condition: JsonObject): JsonObject[] {
  const [long] = longLists(condition, '$in');
  if (!long) return [condition];
  const [field, chunks] = long;
  return chunks.flatMap((chunk) => alternativesFor(withList(condition, field, '$in', chunk)));
}

/** The condition without its long lists, and then more that stand for those. A row must meet all. */
function partsOf({ $and, ...condition }: JsonObject): JsonObject[] {
  let rest: JsonObject = condition;
  const more = (itemsOf($and) as JsonObject[]).flatMap(partsOf);
  for (const operator of ['$in', '$nin']) {
    for (const [field, chunks] of longLists(condition, operator)) {
      const each = chunks.map((chunk) => ({ [field]: { [operator]: chunk } }));
      more.push(...(operator === '$in' ? [{ $or: each }] : each));
      rest = withList(rest, field, operator);
    }
  }
  const { $or } = rest;
  return [Array.isArray($or) ? { ...rest, $or: $or.flatMap(alternativesFor) } : rest, ...more];
}

/** Spells out arrays, so that one with a single value is an array on the server too. */
function spelled(value: unknown, depth: number): unknown {
  if (!Array.isArray(value)) {
    if (!isJsonObject(value)) return value;
    return Object.fromEntries(entriesOf(value).map(([key, one]) => [key, spelled(one, depth + 1)]));
  }
  if (value.some(isJsonObject)) return value.map((item) => spelled(item, depth + 1));
  // With no level left for `[]`, only a repeated name makes an array.
  if (depth >= MAX_DEPTH) return value.length === 1 ? [...value, ...value] : value;
  return { '': value };
}

const asksForSomething = (value: unknown): boolean =>
  isJsonObject(value) ? Object.values(value).some(asksForSomething) : value !== undefined;

export function toParams(query: unknown): Params {
  const filters = Object.fromEntries(filtersOf(query));
  const isSplittable = filters['$and'] === undefined || Array.isArray(filters['$and']);
  const [own, ...more] = isSplittable ? partsOf(withOperators(filters)) : [withOperators(filters)];
  const all = { ...own, ...(more.length > 0 && { $and: more.filter(asksForSomething) }) };
  return { ...(spelled(all, -1) as Params), q: textOf(query) };
}
