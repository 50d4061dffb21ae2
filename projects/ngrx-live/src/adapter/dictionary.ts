import { forEachRow, Row, rowOf, Table } from '../table/table';

type Dictionary<T> = Record<string, T>;

function enter<T>(dictionary: Dictionary<T>, { id, entity }: Row<T>): void {
  // Assigning to this key would set the prototype.
  if (id !== '__proto__') dictionary[id] = entity;
  else Object.defineProperty(dictionary, id, fieldOf(entity));
}

function fieldOf(value: unknown): PropertyDescriptor {
  return { value, writable: true, enumerable: true, configurable: true };
}

function fill<T>(dictionary: Dictionary<T>, table: Table<T>): Dictionary<T> {
  forEachRow(table, (row) => enter(dictionary, row));
  return dictionary;
}

/** The table as a plain dictionary. */
export function dictionaryOf<T>(table: Table<T>, earlier?: Table<T>): Dictionary<T> {
  // An engine keeps integer keys in an array, which it copies far quicker than we can fill it.
  const isCopyQuicker = typeof table.chunks[0]?.[0].id === 'number';
  if (!isCopyQuicker || earlier?.order !== table.order) return fill({}, table);
  const dictionary = { ...earlier.dictionary };
  table.chunks.forEach((chunk, index) => {
    const old = earlier.chunks[index];
    if (Object.is(chunk, old)) return;
    for (let at = 0; at < chunk.length; at++) {
      if (!Object.is(chunk[at], old?.[at])) enter(dictionary, chunk[at]);
    }
  });
  return dictionary;
}

/** Answers for single keys from the table. Only a question about all keys fills the dictionary. */
class LazyEntries<T> implements ProxyHandler<Dictionary<T>> {
  readonly #table: Table<T>;
  #isFilled = false;

  constructor(table: Table<T>) {
    this.#table = table;
  }

  get(target: Dictionary<T>, key: string | symbol): unknown {
    return this.#row(key)?.entity ?? target[key as string];
  }

  has(target: Dictionary<T>, key: string | symbol): boolean {
    return !!this.#row(key) || key in target;
  }

  getOwnPropertyDescriptor(
    target: Dictionary<T>,
    key: string | symbol,
  ): PropertyDescriptor | undefined {
    const row = this.#row(key);
    return row ? fieldOf(row.entity) : Object.getOwnPropertyDescriptor(target, key);
  }

  ownKeys(target: Dictionary<T>): string[] {
    return Object.keys(this.#filled(target));
  }

  preventExtensions(target: Dictionary<T>): boolean {
    return Reflect.preventExtensions(this.#filled(target));
  }

  set(): never {
    throw new TypeError('ngrx-live: with `lazyEntities`, `entities` cannot be changed in place.');
  }

  deleteProperty(): never {
    return this.set();
  }

  #row(key: string | symbol): Row<T> | undefined {
    return this.#isFilled || typeof key === 'symbol' ? undefined : rowOf(this.#table, key);
  }

  #filled(target: Dictionary<T>): Dictionary<T> {
    if (!this.#isFilled) fill(target, this.#table);
    this.#isFilled = true;
    return target;
  }
}

/** The table as a dictionary that costs nothing to make. */
export function lazyDictionaryOf<T>(table: Table<T>): Dictionary<T> {
  return new Proxy({}, new LazyEntries(table));
}
