import type { EntityError, EntityId, SaveResult, Scope } from 'ngrx-live';
import { Attempt } from 'ngrx-live/internal';

// Users' unsent work is stored in this shape. A change needs a new format and a migration, and never
// drops an entry. A field that may be absent is no such change.

export const OUTBOX_FORMAT = 2;

/**
 * An entry of format 1 is read as a set of one. It keeps its format, since a tab of that release may
 * have it too, and would not hear of its end. Such a tab ignores format 2.
 */
export const FORMATS = [1, OUTBOX_FORMAT] as const;

/** It has yet to get a verdict. After a 401 it is `unauthorized`, until its user signs in again. */
export type LiveStatus = 'waiting' | 'sending' | 'uncertain' | 'unauthorized';

/** One write. An ended one stays for a while, so that the other tabs learn what became of it. */
export interface Entry<T = unknown> {
  readonly format: (typeof FORMATS)[number];
  readonly key: string;
  /** The entries that have the same, of whatever features, travel in one request. */
  readonly set?: string;
  /** Rises with each change to the outbox. It is 0 for an entry that only this tab has. */
  readonly revision: number;
  /** Its place among all writes. */
  readonly order: number;
  readonly status: LiveStatus | 'refused' | 'saved' | 'discarded';
  readonly feature: string;
  /** A part is absent if the feature has no plugin for it. */
  readonly owner: { readonly user?: EntityId; readonly scope?: Scope };
  /** When it was made, and when it ended, in ms since the epoch. */
  readonly time: number;
  readonly endTime?: number;

  readonly editId: number;
  readonly operation: SaveResult<T>['operation'];
  readonly id: EntityId;
  /** Whether it is the create of the temporary id in `id`. */
  readonly ownsId: boolean;
  /** Whether its row was there as it was made. Entries of 0.2 do not tell. */
  readonly rowExists?: boolean;
  /** The temporary ids of other creates that it needs, as text. */
  readonly mentions: readonly string[];
  /** The keys of the entries that create the other rows which it mentions, under ids that the app has made. */
  readonly parents?: readonly string[];
  /** For a delete: the key of the write before it in its row, until `base` has what that one changed. */
  readonly follows?: string;
  readonly changes: Partial<T>;
  readonly command?: string;
  readonly body?: unknown;
  readonly optimistic: boolean;
  /** The row as it was confirmed, and the changed fields as the user saw them. */
  readonly base: T | null;
  readonly seen?: Partial<T>;
  /** For an undo: the fields, beside its own, in which it gives way to someone else's change. */
  readonly guard?: readonly string[];

  /** How often the user has had it tried again after a refusal. */
  readonly round: number;
  readonly tries: number;
  /** How many different requests it has had. Each has an idempotency key of its own. */
  readonly attempts: number;
  /** Whether a try has ended without telling if it took effect. */
  readonly hadUnclearTry?: boolean;
  /** The request to repeat. Only if the server honours keys. */
  readonly attempt?: Attempt<T>;
  /** How many of its latest tries in a row the server itself has failed on. */
  readonly serverErrors?: number;
  /** How often it has failed while the server was there to answer. */
  readonly ownFailures?: number;
  /** The key that it has kept through a refusal. */
  readonly keptKey?: string;
  /** The tab that sent it last. */
  readonly sender?: string;
  /** It is not sent before this time. */
  readonly notBefore?: number;
  readonly error: EntityError | null;
  readonly result?: { readonly id: EntityId; readonly entity: T | null };
}

/** Ended entries with revisions `upTo` this one may have been deleted. */
export interface PruneMark {
  readonly key: typeof PRUNE_KEY;
  readonly revision: number;
  readonly upTo: number;
}

export const PRUNE_KEY = 'pruned';

/** A new entry that a closing tab had no time to give a place. The next transaction does that. */
export interface Rescue {
  readonly key: string;
  /** In format 1, it is above all others. */
  readonly revision: number;
  readonly rescued: readonly Entry[];
}

/** Below all others, where a tab that knows only format 1 does not look. It would send them. */
export const RESCUE_REVISION = -1;

export type OutboxRecord = Entry | PruneMark | Rescue;

export interface OutboxChanges {
  readonly put: readonly OutboxRecord[];
  readonly remove: readonly string[];
}

export interface OutboxStorage {
  /** One transaction: reads the rescues and the records with a revision above `since`, and stores what `decide` gives. */
  transact(since: number, decide: (news: readonly OutboxRecord[]) => OutboxChanges): Promise<void>;
  /** Stores a record without waiting for anything. It rejects if that cannot be done. */
  rescue(record: Rescue): Promise<void>;
}

export function isLive({ status }: Pick<Entry, 'status'>): boolean {
  return status !== 'refused' && !hasEnded({ status });
}

export function hasEnded({ status }: Pick<Entry, 'status'>): boolean {
  return status === 'saved' || status === 'discarded';
}

export function inOrder<E extends Pick<Entry, 'order'>>(entries: Iterable<E>): E[] {
  return [...entries].sort((a, b) => a.order - b.order);
}
