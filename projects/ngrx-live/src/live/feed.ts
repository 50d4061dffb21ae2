import type { Update } from '@ngrx/entity';
import type { Observable } from 'rxjs';
import { EntityId } from '../table/table';

/** What a feed tells. */
export type FeedEvent<T> =
  /** Everything there is. */
  | { readonly type: 'snapshot'; readonly entities: readonly T[] }
  /** Whole records, new or changed. */
  | { readonly type: 'set'; readonly entities: readonly T[] }
  /** Some fields of some entities. */
  | { readonly type: 'patch'; readonly updates: readonly Update<T>[] }
  /** Entities that were deleted. */
  | { readonly type: 'remove'; readonly ids: readonly EntityId[] }
  /** `'live'` after either of the others means that there was a gap, and starts a resync. */
  | { readonly type: 'status'; readonly status: 'connecting' | 'live' | 'reconnecting' }
  /** A message was lost. It is reported, a resync follows, and the feed goes on. */
  | { readonly type: 'error'; readonly error: unknown };

/** Opens a feed. It is called in an injection context, and never on a rendering server. */
export type Feed<T> = () => Observable<FeedEvent<T>>;
