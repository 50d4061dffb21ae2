import { isObject } from '../adapter/equality';

/** Makes an entity of a record as it came, unchecked. `peek` says that it will be asked again. */
export type Parser<T> = (record: unknown, peek?: boolean) => T;

/** `map` may change its record in place, so what it gave for a peek is kept for the next call. */
export function createParser<T>(map?: (record: never) => T): Parser<T> {
  if (!map) return (record) => record as T;
  const peeked = new WeakMap<object, T>();
  return (record, peek) => {
    if (!isObject(record)) return map(record as never);
    const entity = peeked.get(record) ?? map(record as never);
    if (peek) peeked.set(record, entity);
    else peeked.delete(record);
    return entity;
  };
}
