import type { EntityState } from '@ngrx/entity';
import { tableOf } from '../adapter/entity-state';
import { EntityId, mapRows, rowOf } from '../table/table';
import {
  ConnectionStatus,
  EntityError,
  EntityFeatureState,
  LoadProgress,
  LoadStatus,
  Page,
  SaveError,
  SaveOperation,
} from './models';
import { OwnerKey } from './owner';

// Apps store this data, so a change of its shape needs a new `format` and a migration. A field that
// may be absent is no such change.

export type Version = number | string;

export interface Edit<T> {
  readonly editId: number;
  readonly operation: SaveOperation;
  readonly id: EntityId;
  /** The whole entity for a create or an upsert, and `{}` for a delete. */
  readonly changes: Partial<T>;
  /** Whether it shows before it is confirmed. */
  readonly optimistic: boolean;
  readonly command?: string;
}

/** A row with edits under way. The collection shows `confirmed` with the edits replayed on it. */
export interface PendingRow<T> {
  readonly confirmed: T | null;
  /** Where the row stood before the edits. */
  readonly rank: number | null;
  readonly edits: readonly Edit<T>[];
}

export interface FieldNews {
  readonly name: string;
  readonly value: unknown;
  readonly stamp: number;
  readonly version: Version | null;
}

/**
 * What changed in one row while requests were open. Each request takes the next number of the
 * clock, and news is stamped with the clock, so it is newer than a request if `stamp >= began`.
 */
export interface News {
  /** The latest stamp below. */
  readonly stamp: number;
  /** When the whole row last became known, or that there is none. */
  readonly whole: number;
  /** When the row was last created or deleted. */
  readonly existence: number;
  readonly fields: readonly FieldNews[];
  /** When a push last told of a change that may have been to its details. */
  readonly pushed?: number;
}

export interface Load {
  readonly status: LoadStatus;
  readonly error: EntityError | null;
  /** When it last succeeded, in ms since the epoch. */
  readonly time: number | null;
}

export interface ListLoad extends Load {
  /** Whether the last reply was only a part of the list. */
  readonly isPartial?: true;
  /** It counts only while the list is loading. */
  readonly progress?: LoadProgress;
}

/** The last that is known of a row that is not in the collection. */
export interface Absence {
  readonly deleted: boolean;
  /** The id that the row has got in place of this one. */
  readonly movedTo?: EntityId;
  readonly version: Version | null;
}

/** What is known of a row's `detailFields`. */
export interface Details {
  /** Those that it had when it was read. An entity need not have them all. */
  readonly fields: readonly string[];
  readonly stale: boolean;
}

/** The reply for one page of a query. */
export interface CachedPage {
  readonly query: unknown;
  /** `null` for a reply that holds all results. */
  readonly page: Page | null;
  /** How many pages it spans, after "load more". */
  readonly span: number;
  readonly ids: readonly EntityId[];
  readonly total: number | null;
  readonly hasMore: boolean;
  readonly nextCursor: unknown;
}

export interface ResultSet {
  readonly query: unknown;
  readonly page: Page | null;
  readonly span: number;
  readonly status: LoadStatus;
  readonly error: EntityError | null;
  /** The most recently shown first. */
  readonly pages: readonly CachedPage[];
  /** Whether the first of `pages` is on show. */
  readonly showing: boolean;
  /** The rows that `search.live` has seen join or leave since the reply, by their keys. */
  readonly joined?: readonly string[];
  readonly left?: readonly string[];
}

/** Each is kept as an entity state of its own, so that a change costs what it touches. */
export interface Registers<T> {
  /** When each open request began, oldest first. */
  open: number;
  /** Oldest first, and only as far back as the oldest open request. */
  news: News;
  loads: Load;
  pending: PendingRow<T>;
  saveErrors: SaveError<T>;
  /** What tells a row that was created here from all others, whatever id it has or gets. */
  trackKeys: EntityId;
  /** Oldest first, and bounded. */
  absences: Absence;
  resultSets: ResultSet;
  /** Rows that only a search brought in. */
  found: true;
  details: Details;
  /** What `withOffline` shows of its writes, by their keys. The outbox itself is in IndexedDB. */
  outbox: readonly [write: object];
}

type Stored<T> = { readonly [K in keyof Registers<T>]: EntityState<Registers<T>[K]> };

export type Sync<T> = Omit<Stored<T>, 'details' | 'outbox'> & {
  readonly format: 1;
  /** Only with `detailFields`. */
  readonly details?: Stored<T>['details'];
  /** Only with `withOffline`. */
  readonly outbox?: Stored<T>['outbox'];
  readonly durable?: boolean;
  readonly online?: boolean;
  /** How often a row has got another id. */
  readonly moves?: number;
  /** Only with `withUser` or `withScope`. */
  readonly owner?: OwnerKey;
  /** Tells this run of the app from the one that a restored state was saved in. */
  readonly run: number;
  /** Whether a back end takes the writes. Without one, the reducer applies them. */
  readonly remote: boolean;
  readonly clock: number;
  /** When the whole collection last became known. */
  readonly whole: number;
  /** When the feed last had a gap. */
  readonly gap: number;
  readonly list: ListLoad;
  readonly connection: ConnectionStatus;
  /** The rows that were last marked as stale. The back end is asked for them again. */
  readonly doubts: { readonly serial: number; readonly ids: readonly EntityId[] };
};

// All features share these, so they are frozen against a merge in place of a stored slice.

const NO_IDS = /* @__PURE__ */ Object.freeze([]) as never[];

export const EMPTY = /* @__PURE__ */ Object.freeze({
  ids: NO_IDS,
  entities: /* @__PURE__ */ Object.freeze({}),
});

export const IDLE: Load = /* @__PURE__ */ Object.freeze({
  status: 'idle',
  error: null,
  time: null,
});

export const INITIAL_SYNC: Sync<never> = /* @__PURE__ */ Object.freeze({
  format: 1,
  run: 0,
  remote: false,
  clock: 0,
  whole: 0,
  gap: 0,
  list: IDLE,
  connection: 'idle',
  doubts: /* @__PURE__ */ Object.freeze({ serial: 0, ids: NO_IDS }),
  open: EMPTY,
  news: EMPTY,
  loads: EMPTY,
  pending: EMPTY,
  saveErrors: EMPTY,
  trackKeys: EMPTY,
  absences: EMPTY,
  resultSets: EMPTY,
  found: EMPTY,
});

/** A slice may lack `sync`, as a literal in a test does, or hold that of a later release. */
export function syncOf<T>(state: EntityFeatureState<T>): Sync<T> {
  const sync = state.sync as Sync<T> | undefined;
  return sync?.format === 1 ? sync : INITIAL_SYNC;
}

/** The entity with an id, without building the dictionary. */
export function lookUp<T>(state: EntityState<T>, id: EntityId | null | undefined): T | null {
  return id == null ? null : (rowOf(tableOf(state), id)?.entity ?? null);
}

/** The writes that a slice shows of its outbox, oldest first. */
export function writesIn(outbox: Sync<unknown>['outbox']): object[] {
  return outbox ? mapRows(tableOf(outbox), ({ entity: [write] }) => write) : [];
}

/** The row as the server last confirmed it. */
export function confirmedIn<T>(state: EntityFeatureState<T>, id: EntityId): T | null {
  const pending = lookUp(syncOf(state).pending, id);
  return pending ? pending.confirmed : lookUp(state, id);
}
