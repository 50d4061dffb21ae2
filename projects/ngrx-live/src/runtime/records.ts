import { devOnly, withAdvice } from '../adapter/advice';
import { isObject, merge } from '../adapter/equality';
import { assertSortable, Config, messageFor } from '../state/config';
import { Binding } from './binding';
import { errorWith } from './errors';
import { isBadRecord } from './schema';
import { Part, schemaCheckOf } from './schema-check';

/** JSON numbers past 2^53 are rounded as they are parsed, so such an id may be another row's. */
export function assertExactId<T>({ name }: Config<T>, id: unknown): void {
  if (!Number.isInteger(id) || Number.isSafeInteger(id)) return;
  const text = withAdvice(
    `cannot use the id ${id}: a number this large is rounded.`,
    devOnly('Have the server send ids as text.'),
  );
  throw errorWith(messageFor(name, text), { body: { id, field: 'id' }, blamesSetup: true });
}

function assertId<T>(config: Config<T>, entity: T): void {
  try {
    assertExactId(config, config.idOf(entity));
  } catch (error) {
    if (isBadRecord(error)) throw error;
    const fields = isObject(entity) ? `the fields ${Object.keys(entity).join(', ')}` : 'no fields';
    const text = withAdvice(
      `got a record without an id. It has ${fields}.`,
      devOnly('`selectId` must return a string or a number.'),
    );
    throw errorWith(messageFor(config.name, text), {
      body: { id: null, field: 'id' },
      blamesSetup: true,
    });
  }
}

/** The record as an entity. It throws for what the schema refuses, and for what the reducer would. */
export function checkRecord<T>(config: Config<T>, binding: Binding<T>, record: unknown): T {
  const entity = config.schema ? schemaCheckOf(config, binding).whole(record) : (record as T);
  assertId(config, entity);
  assertSortable(config, entity);
  return entity;
}

/** Like `checkRecord`, for some fields of a row. */
export function checkChanges<T>(config: Config<T>, binding: Binding<T>, part: Part<T>): Partial<T> {
  const { schema, sortComparer, idField } = config;
  if (idField && idField in part.changes) config.idOf(part.changes as T);
  const checked = schema ? schemaCheckOf(config, binding).part(part) : part.changes;
  const row = sortComparer && part.row();
  if (row) assertSortable(config, merge(row, checked));
  return checked;
}
