import type { Update } from '@ngrx/entity';
import type { EntityId, FeedPosition } from 'ngrx-live';
import { CachedPage } from 'ngrx-live/internal';

// A cache is a head, and parts that apply in order: first all rows, and then what has changed. A
// cache of another format is dropped, and so a new format needs no migration.

export const CACHE_FORMAT = 1;

export type CacheKey = [user: string, feature: string, scope: string];

export interface CacheHead {
  readonly format: typeof CACHE_FORMAT;
  /** The app's. */
  readonly version: string | number;
  /** When the server last spoke, and when that is too long ago, in ms since the epoch. */
  readonly time: number;
  readonly expires: number;
  /** When the list was loaded, or `null` if the rows are not the whole collection. */
  readonly listTime: number | null;
  /** Only if all rows are as of it. */
  readonly position?: FeedPosition;
  /** Changes with each write, so that a tab can tell whether another has written. */
  readonly stamp: string;
  readonly parts: number;
  /** What has been added since all rows were stored: how many parts, and how many rows. */
  readonly added: { readonly parts: number; readonly rows: number };
}

export interface CachePart<T = unknown> {
  readonly rows?: readonly T[];
  readonly patches?: readonly Update<T>[];
  readonly removed?: readonly EntityId[];
  /** All ids, if their order has changed otherwise than by rows that were added at the end. */
  readonly order?: readonly EntityId[];
}

/** What was asked for beside the list, the latest first. */
export interface Answers {
  readonly pages: readonly CachedPage[];
  /** The rows that were read alone, by their ids as text. */
  readonly singles: readonly string[];
}

export interface StoredCache<T = unknown> {
  readonly head: CacheHead;
  readonly parts: readonly CachePart<T>[];
  readonly answers?: Answers;
}

export interface CacheWrite {
  readonly head: Omit<CacheHead, 'parts'>;
  /** Whether the old parts go. */
  readonly replaces: boolean;
  /** Each is made and stored in a task of its own, so that the page stays smooth. */
  readonly parts: Iterable<CachePart>;
  readonly answers?: Answers;
}

export interface CacheStorage {
  read(key: CacheKey): Promise<StoredCache | null>;
  /** One transaction. `decide` is also told when the user's caches were last wiped. */
  write(
    key: CacheKey,
    decide: (head: CacheHead | undefined, wipedAt: number) => CacheWrite | null,
  ): Promise<void>;
  remove(match: (head: CacheHead, key: CacheKey) => boolean): Promise<void>;
  /** Removes a user's caches of a feature, and notes when. */
  wipe(user: string, feature: string): Promise<void>;
}
