import type { EntityId, Feed, FeedEvent } from 'ngrx-live';
import { Subject } from 'rxjs';

type Status = Extract<FeedEvent<unknown>, { type: 'status' }>['status'];

/** A feed that a test drives. The store has changed when each method returns. */
export interface TestFeed<T> extends Feed<T> {
  /** Whether a feature is listening. */
  readonly isOpen: () => boolean;
  /** Pushes everything there is. */
  readonly snapshot: (entities: readonly T[]) => void;
  /** Pushes whole records. */
  readonly set: (...entities: T[]) => void;
  /** Pushes some fields of one entity. */
  readonly patch: (id: EntityId, changes: Partial<T>) => void;
  /** Pushes deletes. */
  readonly remove: (...ids: EntityId[]) => void;
  /** Changes the connection's status. `'live'` after another status starts a resync. */
  readonly status: (status: Status) => void;
}

/**
 * A feed that a test drives.
 *
 * @example
 * const feed = createTestFeed<Offer>(); // withLiveUpdates(feed)
 * feed.patch('EUR/USD', { bid: 1.1 });
 */
export function createTestFeed<T>(): TestFeed<T> {
  const events = new Subject<FeedEvent<T>>();
  let current: Status = 'live';
  const status = (next: Status): void => events.next({ type: 'status', status: (current = next) });
  // A status ends the frame, so the test need not wait for one.
  const push = (event: FeedEvent<T>): void => {
    events.next(event);
    status(current);
  };

  return Object.assign(() => events.asObservable(), {
    isOpen: () => events.observed,
    snapshot: (entities: readonly T[]) => push({ type: 'snapshot', entities }),
    set: (...entities: T[]) => push({ type: 'set', entities }),
    patch: (id: EntityId, changes: Partial<T>) =>
      push({ type: 'patch', updates: [{ id: id as string, changes }] }),
    remove: (...ids: EntityId[]) => push({ type: 'remove', ids }),
    status,
  });
}
