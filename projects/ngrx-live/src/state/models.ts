import type { EntityState } from '@ngrx/entity';
import { EntityId } from '../table/table';

/** The state of a feature: plain `EntityState` data, the selection, and the app's own fields. */
export interface EntityFeatureState<T> extends EntityState<T> {
  /** The id that was selected, as it was given. `selectSelectedId` gives the entity's own. */
  selectedId: EntityId | null;
  /** Statuses, pending edits and result sets. It is plain data, to be read through selectors. */
  readonly sync?: unknown;
}

/** Where a request for the list or for a result set stands. */
export type LoadStatus = 'idle' | 'loading' | 'loaded' | 'failed';

/** Where one entity stands. `'missing'` means that it is known not to exist. */
export type EntityStatus = LoadStatus | 'missing';

/** Where the feed stands. After `'failed'` it tries no more, until `actions.connect()`. */
export type ConnectionStatus = 'idle' | 'connecting' | 'live' | 'reconnecting' | 'failed';

/** An error as plain data. */
export interface EntityError {
  /** Names the feature and the cause. It is written for developers. */
  readonly message: string;
  /** The HTTP status; `0` if no answer came; `null` if the error has none. */
  readonly status: number | null;
  /** What the server sent with the error, or `null`. */
  readonly body: unknown;
  /** The server's messages for each field, if the back end can tell them. */
  readonly fields?: Readonly<Record<string, readonly string[]>>;
  /** How long the server asked to be left alone, in ms. */
  readonly retryAfter?: number;
  /** For a write that was never sent: the id of the row that it needs, whose create was refused. */
  readonly refusedParent?: EntityId;
}

/** How far the pages of a list have come. */
export interface LoadProgress {
  readonly loaded: number;
  /** `null` if the server does not tell. */
  readonly total: number | null;
}

/** The kinds of write. */
export type SaveOperation = 'create' | 'upsert' | 'update' | 'remove';

/** A write that was refused, and undone. */
export interface SaveError<T> extends EntityError {
  readonly operation: SaveOperation;
  readonly id: EntityId;
  /** What was refused, ready to be sent again: the changes, the new entity, or `{}` for a delete. */
  readonly changes: Partial<T>;
  /** Whether the user took it back. Only the rejection of its promise tells of that. */
  readonly cancelled?: boolean;
  /** The name of the command that it travelled as, if any. */
  readonly command?: string;
  /** Numbers the edits of a feature, in the order in which they were made. */
  readonly editId: number;
}

/** A write that the back end confirmed. */
export interface SaveResult<T> {
  readonly operation: SaveOperation;
  /** The id that the entity has now. */
  readonly id: EntityId;
  /** The id that it had when it was sent. It differs after a create with an id from the server. */
  readonly previousId: EntityId;
  /** The entity in the reply, or `null` if the reply was empty. */
  readonly entity: T | null;
  /** The name of the command that it travelled as, if any. */
  readonly command?: string;
  /** Numbers the edits of a feature, in the order in which they were made. */
  readonly editId: number;
}

export type SaveOutcome<T> = SaveResult<T> | SaveError<T>;

/**
 * Names the fields of an entity that the server fills in, so that `create` may leave them out.
 * Until the server answers, the new row lacks them, whatever its type says.
 *
 * @example
 * interface Task extends ServerOwned<'createdAt'> { id: number; title: string; createdAt: string }
 */
export interface ServerOwned<Field extends string> {
  /** Only for the compiler: no entity has it. */
  readonly ɵserverOwned?: Field;
}

/**
 * An entity to create. It may lack its `ServerOwned` fields. Without an id it gets a temporary
 * one, until the server gives its own.
 */
export type NewEntity<T> =
  T | Omit<T, 'id'> | Omit<T, 'id' | Extract<T[keyof T & keyof ServerOwned<string>], string>>;

/** A page of a result set. The first has the index 0. */
export interface Page {
  readonly index: number;
  readonly size: number;
}

/**
 * Text, or an object of filters. In an object, `q` is the text, `sort` the field to sort by, and
 * `order` is `'asc'` or `'desc'`.
 */
export type SearchQuery = string | object;

/** What a result set shows. */
export interface SearchResult<T, Query = SearchQuery> {
  /** The query of the latest search. */
  readonly query: Query;
  /** The page of the latest search, or `null` if it asked for none. */
  readonly page: Page | null;
  /** The results in the server's order, with every edit and push since. */
  readonly entities: readonly T[];
  /** The number of results on all pages, or `null` while that is not known. */
  readonly total: number | null;
  /** Whether there is a next page, for a paginator or for `searchMore`. */
  readonly hasMore: boolean;
  readonly status: LoadStatus;
  readonly error: EntityError | null;
}

/** How the result sets of a feature behave. */
export interface SearchOptions<Query = SearchQuery, T = never> {
  /** The query before the first search. It gives queries their type. Default: `''`. */
  readonly defaultQuery?: Query;
  /** How long a changed query waits for the next one before it is sent, in ms. Default: 0. */
  readonly debounce?: number;
  /** Whether the old results stay while a search runs. Default: `true`. */
  readonly keepPrevious?: boolean;
  /** How many pages each result set remembers. Default: 20. */
  readonly maxCachedPages?: number;
  /** Whether entities that only forgotten pages held leave the collection. Default: `false`. */
  readonly dropForgotten?: boolean;
  /**
   * Keeps result sets current. With `true`, they are read again after a change. With a function that
   * says whether an entity is a result, rows join and leave at once. Default: `false`.
   */
  readonly live?: boolean | ((entity: T, query: Query) => boolean);
}
