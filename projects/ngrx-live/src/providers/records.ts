import { isObject, merge } from '../adapter/equality';
import { Config, messageFor } from '../feature/config';
import { errorWith } from './errors';

/** A record that the schema refused. */
export interface BadRecord extends Error {
  readonly body: { readonly id: unknown; readonly field: string };
}

/** The latest record that the schema took, as it came. */
const samples = new WeakMap<object, object>();

/** The schema's output, or nothing if it objects only to fields outside `only`. */
function validate<T>(
  config: Config<T>,
  record: unknown,
  id: unknown,
  only?: object,
): T | undefined {
  const result = config.schema?.['~standard'].validate(record) ?? { value: record as T };
  if ('then' in result) throw new Error(messageFor(config.name, 'needs a synchronous `schema`.'));
  if (!result.issues) return result.value;
  for (const { message, path = [] } of result.issues) {
    const keys = path.map((part) => String(isObject(part) ? part.key : part));
    if (only && !(keys[0] in only)) continue;
    const field = keys.join('.');
    const text = `skipped the record ${JSON.stringify(id)}. Its field "${field}" is invalid: ${message}`;
    throw errorWith(messageFor(config.name, text), { body: { id, field } });
  }
  return undefined;
}

/** The record as an entity. It throws for what the schema refuses, and for what the reducer would. */
export function checkRecord<T>(config: Config<T>, record: unknown): T {
  let entity = record as T;
  if (config.schema) {
    entity = validate(config, record, config.idIn(record)) as T;
    samples.set(config, record as object);
  }
  config.idOf(entity);
  if (config.sortComparer) config.sortComparer(entity, entity);
  return entity;
}

/** Like `checkRecord`, for some fields of the entity `base`. Only those fields are judged. */
export function checkChanges<T>(
  config: Config<T>,
  id: unknown,
  changes: Partial<T>,
  base: () => T | null,
): Partial<T> {
  const { schema, sortComparer, idField } = config;
  if (idField && idField in changes) config.idOf(changes as T);
  if (!schema && !sortComparer) return changes;
  const known = base();
  // A schema that transforms may refuse its own output, so another record can stand in for that.
  const output =
    validate(config, { ...known, ...changes }, id, changes) ??
    validate(config, { ...samples.get(config), ...changes }, id, changes);
  const fields = Object.entries(output ?? changes).filter(([key]) => key in changes);
  const checked = Object.fromEntries(fields) as Partial<T>;
  if (known && sortComparer) {
    const entity = merge(known, checked);
    sortComparer(entity, entity);
  }
  return checked;
}
