import { isObject, merge } from '../adapter/equality';
import { attempt, Config, messageFor } from '../feature/config';
import { errorWith } from './errors';

/** A record that the schema refused. */
export interface BadRecord extends Error {
  readonly body: { readonly id: unknown; readonly field: string };
}

function validate<T>(config: Config<T>, record: T, id: unknown, only?: object): T {
  const result = config.schema?.['~standard'].validate(record) ?? { value: record };
  if ('then' in result) throw new Error(messageFor(config.name, 'needs a synchronous `schema`.'));
  if (!result.issues) return result.value;
  for (const { message, path = [] } of result.issues) {
    const keys = path.map((part) => String(isObject(part) ? part.key : part));
    if (only && !(keys[0] in only)) continue;
    const field = keys.join('.');
    const text = `skipped the record ${JSON.stringify(id)}. Its field "${field}" is invalid: ${message}`;
    throw errorWith(messageFor(config.name, text), { body: { id, field } });
  }
  return record;
}

/** The record as an entity. It throws for what the schema refuses, and for what the reducer would. */
export function checkRecord<T>(config: Config<T>, record: unknown): T {
  const entity = config.schema
    ? validate(
        config,
        record as T,
        attempt(() => config.selectId(record as T)),
      )
    : (record as T);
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
  const entity = validate(config, known ? merge(known, changes) : (changes as T), id, changes);
  if (known && sortComparer) sortComparer(entity, entity);
  const fields = Object.entries(entity as object).filter(([key]) => key in changes);
  return Object.fromEntries(fields) as Partial<T>;
}
