import { devOnly, withAdvice } from '../adapter/advice';
import { isObject, merge } from '../adapter/equality';
import { IdOf, isId } from '../adapter/operations';
import { Compare } from '../table/draft';
import { EntityId, keyOf } from '../table/table';
import { EntityError, SearchOptions } from './models';
import { Version } from './sync-state';

/** The part of Standard Schema (https://standardschema.dev) that checking a record needs. */
export interface RecordSchema<T> {
  readonly '~standard': {
    readonly validate: (value: unknown) => SchemaResult<T> | Promise<SchemaResult<T>>;
  };
}

/** What a Standard Schema gives for a value. */
export type SchemaResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | {
      readonly issues: readonly {
        readonly message: string;
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
      }[];
    };

/** The options of a feature, as its reducer and plugins use them. */
export interface Config<T> {
  readonly name: string;
  /** Like `selectId`, but a missing id is `null`. */
  readonly idIn: (record: unknown) => EntityId | null;
  /** Like `selectId`, but a missing id is an error. */
  readonly idOf: IdOf<T>;
  /** The field that `selectId` reads, if it does no more than that. */
  readonly idField: string | null;
  readonly sortComparer: Compare<T> | false;
  /** Like `sortComparer`, but an error is logged and counts as a tie, so that no action is lost. */
  readonly compare: Compare<T> | false;
  /** Gives `null` for changes that carry no version. */
  readonly versionOf?: (entity: Partial<T>) => Version | null;
  readonly optimistic: boolean;
  readonly idsFrom?: 'client' | 'server';
  readonly lazyEntities?: boolean;
  readonly detailFields: readonly string[];
  readonly schema?: RecordSchema<T>;
  readonly search: Required<SearchOptions<unknown, T>>;
}

/** Calls a function that was written for whole entities with something less. */
export function attempt<R>(read: () => R): R | null {
  try {
    return read() ?? null;
  } catch {
    return null;
  }
}

/** Finds the field that `selectId` returns, by showing it an object of field names. */
export function idFieldOf<T>(selectId: IdOf<T>): string | null {
  const names = new Proxy({}, { get: (_, name) => name });
  const field = String(attempt(() => selectId(names as T)));
  return attempt(() => selectId({ [field]: -1 } as T)) === -1 ? field : null;
}

export function forgiving<T>(sortComparer: Compare<T>): Compare<T> {
  return (a, b) => {
    try {
      return sortComparer(a, b);
    } catch (error) {
      console.error(error);
      return 0;
    }
  };
}

/** Throws what the comparer throws for an entity, which in the reducer would only be logged. */
export function assertSortable<T>({ sortComparer }: Config<T>, entity: T): void {
  if (sortComparer) sortComparer(entity, entity);
}

export function canSort<T>(config: Config<T>, entity: T): boolean {
  try {
    assertSortable(config, entity);
    return true;
  } catch {
    return false;
  }
}

/** Changes that hold a row's id, after the row has got another. */
export function withId<T>({ idField }: Config<T>, changes: Partial<T>, id: EntityId): Partial<T> {
  return idField && idField in changes ? merge(changes, { [idField]: id } as Partial<T>) : changes;
}

export function noBackend(name: string): EntityError {
  const text = withAdvice('has no back end.', devOnly('Add withRest() or withBackend().'));
  return { message: messageFor(name, text), status: null, body: null };
}

/** Gives the id of whatever a server sent, or `null` if it has none. */
export function optionalId<T>(selectId: IdOf<T>): (record: unknown) => EntityId | null {
  // An id that is joined from several fields is text even when they are all absent.
  const blank = isConstant(selectId) ? null : attempt(() => selectId({} as T));
  return (record) => {
    const id = attempt(() => selectId(record as T));
    return isObject(record) && isId(id) && id !== blank ? id : null;
  };
}

/** Whether `selectId` takes no look at its entity, as `() => 'me'` does. */
function isConstant<T>(selectId: IdOf<T>): boolean {
  let hasLooked = false;
  // Any use of a proxy first asks its handler for a trap.
  const handler = new Proxy({}, { get: () => void (hasLooked = true) });
  attempt(() => selectId(new Proxy({}, handler) as T));
  return !hasLooked;
}

/** Whether an entity has this id, even one that `selectId` also makes of an empty record. */
export function hasId<T>({ idOf }: Config<T>, entity: unknown, id: EntityId): boolean {
  return `${attempt(() => idOf(entity as T))}` === keyOf(id);
}

export function messageFor(name: string, text: string): string {
  return `ngrx-live: "${name}" ${text}`;
}
