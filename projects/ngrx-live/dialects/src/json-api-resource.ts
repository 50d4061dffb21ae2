import { at, entriesOf, isJsonObject, JsonObject } from './json';

/** The type that each relationship points at, by its name. */
export type Relationships = Readonly<Record<string, string>>;

function eachOrOne(value: unknown, convert: (one: unknown) => unknown): unknown {
  if (value === null) return null;
  return Array.isArray(value) ? value.map(convert) : convert(value);
}

function recordOf(resource: unknown, relationships: Relationships): JsonObject {
  const related = Object.keys(relationships).flatMap((name) => {
    // One that has only links says nothing of what it holds.
    const linkage = at(resource, 'relationships', name, 'data');
    return linkage === undefined ? [] : [[name, eachOrOne(linkage, (one) => at(one, 'id'))]];
  });
  const attributes = entriesOf(at(resource, 'attributes'));
  return Object.fromEntries([['id', at(resource, 'id')], ...attributes, ...related]);
}

/** The flat record or records of a document. One with only `meta` has none. */
export function recordsIn(document: unknown, relationships: Relationships): unknown {
  const data = at(document, 'data');
  if (data === undefined) return isJsonObject(at(document, 'meta')) ? null : document;
  return eachOrOne(data, (resource) => recordOf(resource, relationships));
}

/** Whether a document has a sparse fieldset, or a relationship that does not say what it holds. */
export function lacksFields(
  document: unknown,
  params: URLSearchParams,
  relationships: Relationships,
): boolean {
  return [at(document, 'data') ?? []]
    .flat()
    .some(
      (resource) =>
        params.has(`fields[${at(resource, 'type')}]`) ||
        Object.keys(relationships).some(
          (name) => at(resource, 'relationships', name, 'data') === undefined,
        ),
    );
}

/** The resource object for a flat record, or for some of its fields. */
export function resourceOf(record: JsonObject, type: string, types: Relationships): JsonObject {
  const { id, ...fields } = record;
  const attributes: [string, unknown][] = [];
  const related: [string, unknown][] = [];
  for (const [name, value] of Object.entries(fields)) {
    if (value === undefined) continue;
    if (Object.hasOwn(types, name)) {
      const data = eachOrOne(value, (one) => ({ type: types[name], id: `${one}` }));
      related.push([name, { data }]);
    } else {
      attributes.push([name, value]);
    }
  }
  return {
    type,
    ...(id != null && { id: `${id}` }),
    attributes: Object.fromEntries(attributes),
    ...(related.length > 0 && { relationships: Object.fromEntries(related) }),
  };
}
