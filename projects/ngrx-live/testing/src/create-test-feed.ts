import { EntityId, Feed, FeedEvent, Scope } from 'ngrx-live';
import { FeedPort, injectFeedPort } from 'ngrx-live/internal';
import { Observable, Subject } from 'rxjs';
import { currentScope } from './current-scope';

type Status = Extract<FeedEvent<unknown>, { type: 'status' }>['status'];

/** A feed that a test drives. The store has changed when each method returns. */
export interface TestFeed<T> extends Feed<T> {
  /** Whether a feature is listening. */
  readonly isOpen: () => boolean;
  /** How often it has been opened. Each change of user or scope opens it anew. */
  readonly connections: () => number;
  /** The scope that it was last opened for. It is empty if the feature has none. */
  readonly scope: () => Scope;
  /** Pushes everything there is. */
  readonly snapshot: (entities: readonly T[]) => void;
  /** Pushes whole records. */
  readonly set: (...entities: T[]) => void;
  /** Pushes some fields of one entity. */
  readonly patch: (id: EntityId, changes: Partial<T>) => void;
  /** Pushes deletes. */
  readonly remove: (...ids: EntityId[]) => void;
  /** Says that these entities have changed, or without ids that something has. */
  readonly stale: (...ids: EntityId[]) => void;
  /** Changes the connection's status. `'live'` starts a resync, unless it has `resumed`. */
  readonly status: (
    status: 'connecting' | 'live' | 'reconnecting',
    options?: { resumed?: boolean },
  ) => void;
  /** With `byId`, the ids that it is subscribed to. */
  readonly watchedIds: () => EntityId[];
}

/** A feed may be called where there is no feature, and no injection context. */
function currentPort(): FeedPort | null {
  try {
    return injectFeedPort();
  } catch {
    return null;
  }
}

/**
 * A feed that a test drives. With `byId` it subscribes to the watched ids, whose rows are then read.
 *
 * @example
 * const feed = createTestFeed<Offer>(); // withLiveUpdates(feed)
 * feed.patch('EUR/USD', { bid: 1.1 });
 */
export function createTestFeed<T>({ byId = false }: { byId?: boolean } = {}): TestFeed<T> {
  const events = new Subject<FeedEvent<T>>();
  const ports = new Set<FeedPort>();
  const watched = new Set<EntityId>();
  // So that the test need not wait for a frame.
  const endFrame = (): void => ports.forEach((port) => port.endFrame());
  const push = (event: FeedEvent<T>): void => {
    events.next(event);
    endFrame();
  };

  let connections = 0;
  let lastScope: Scope = {};
  const feed = (): Observable<FeedEvent<T>> => {
    const scope = currentScope();
    const port = currentPort();
    return new Observable((subscriber) => {
      connections++;
      lastScope = scope;
      events.subscribe(subscriber);
      if (!port) return;
      ports.add(port);
      subscriber.add(() => ports.delete(port));
      if (!byId) return;
      subscriber.add(
        port.watch({
          subscribe: (ids) => ids.forEach((id) => watched.add(id)),
          unsubscribe: (ids) => ids.forEach((id) => watched.delete(id)),
        }),
      );
    });
  };

  return Object.assign(feed, {
    connections: () => connections,
    scope: () => lastScope,
    isOpen: () => events.observed,
    snapshot: (entities: readonly T[]) => push({ type: 'snapshot', entities }),
    set: (...entities: T[]) => push({ type: 'set', entities }),
    patch: (id: EntityId, changes: Partial<T>) =>
      push({ type: 'patch', updates: [{ id: id as string, changes }] }),
    remove: (...ids: EntityId[]) => push({ type: 'remove', ids }),
    stale: (...ids: EntityId[]) => push({ type: 'stale', ids: ids.length ? ids : undefined }),
    status(status: Status, options?: { resumed?: boolean }) {
      watched.clear();
      push({ type: 'status', status, ...options });
    },
    watchedIds() {
      endFrame();
      return [...watched];
    },
  });
}
