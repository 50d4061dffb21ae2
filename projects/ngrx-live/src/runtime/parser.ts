import { isObject } from '../adapter/equality';
import { attempt } from '../state/config';
import { EntityId } from '../table/table';
import { SPARSE } from './entity-backend';
import { lacksPartOf, ParsedReply, sentFields, Shape, shapeOf } from './short-reply';

/** Makes entities of records as they came, with the app's `map`. It checks nothing. */
export class Parser<T> {
  readonly #idOfEntity: (entity: unknown) => EntityId | null;
  readonly #map?: (record: never) => T;
  /** `map` may change its record in place, so what it gave for `idIn` is kept for `parse`. */
  readonly #mapped = new WeakMap<object, T>();
  /** The latest record of a list and of a single read, as they were before `map`. */
  readonly #shapes = new Map<'list' | 'single', Shape>();

  /** For a hint: the fields that `map` drops or converts, with the type that each has before. */
  #rawTypes?: readonly (readonly [name: string, type: string])[];

  constructor(idOfEntity: (entity: unknown) => EntityId | null, map?: (record: never) => T) {
    this.#idOfEntity = idOfEntity;
    this.#map = map;
  }

  parse(record: unknown): T {
    if (!this.#map) return record as T;
    if (!isObject(record)) return this.#map(record as never);
    const entity = this.#mapped.get(record) ?? this.#apply(this.#map, record);
    this.#mapped.delete(record);
    return entity;
  }

  /** The id of a record that is still to be parsed, or `null` if it has none. */
  idIn(record: unknown): EntityId | null {
    const entity = attempt(() => this.parse(record));
    if (this.#map && entity && isObject(record)) this.#mapped.set(record, entity);
    return this.#idOfEntity(entity);
  }

  /** Learns from a record of a read which fields a whole one has. */
  noteShape(record: unknown, from: 'list' | 'single'): void {
    if (this.#map && isObject(record) && !(SPARSE in record))
      this.#shapes.set(from, shapeOf(record));
  }

  /** Parses the reply to a write, after which the row was to be `written`. */
  parseReply(record: object, written: Partial<T>): ParsedReply<T> {
    const isShort = [...this.#shapes.values()].some((shape) => lacksPartOf(shape, record));
    if (!this.#map || (this.#shapes.size && !isShort))
      return { fields: this.parse(record), isUnclear: false };
    const parsed = isShort ? attempt(() => this.parse(record)) : this.parse(record);
    if (!parsed) return { fields: null, isUnclear: true };
    const blank = attempt(() => this.parse({}));
    return sentFields({ record, parsed, id: this.#idOfEntity(parsed), written, blank, isShort });
  }

  /** A field that a record has as those had which `map` was given. */
  unmappedFieldIn(record: unknown): string | undefined {
    if (!isObject(record)) return undefined;
    return this.#rawTypes?.find(([name, type]) => typeof record[name] === type)?.[0];
  }

  #apply(map: (record: never) => T, record: object): T {
    if (this.#rawTypes || !(typeof ngDevMode === 'undefined' || ngDevMode))
      return map(record as never);
    const types = Object.entries(record)
      .filter(([, value]) => value != null)
      .map(([name, value]) => [name, typeof value] as const);
    const entity = map(record as never);
    this.#rawTypes = types.filter(([name, type]) => typeof entity?.[name as keyof T] !== type);
    return entity;
  }
}
