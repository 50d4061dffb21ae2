import type { EntityError, EntityId, SaveResult, Scope } from 'ngrx-live';
import { revived } from './entries';
import { Entry } from './outbox-format';
import { OfflineContext } from './offline-context';

/** A write in the outbox. */
export interface OutboxWrite<T = unknown> {
  /** Names it for `retry` and `discard`, in every tab. */
  readonly key: string;
  /** The name of its feature. */
  readonly feature: string;
  readonly operation: SaveResult<T>['operation'];
  readonly id: EntityId;
  /** The changes, the new entity, or `{}` for a delete. */
  readonly changes: Partial<T>;
  /** The entity as the server had it when the write was made, or `null`. */
  readonly entity: T | null;
  /** The name of the command that it travels as, if any. */
  readonly command?: string;
  /** The scope that it was made in, or `null` for a feature without one. */
  readonly scope: Scope | null;
  /** An `'uncertain'` write may have arrived, and waits for `retry` or `discard`. */
  readonly status: 'waiting' | 'sending' | 'uncertain' | 'refused';
  /** How many requests it has had. */
  readonly tries: number;
  /** What its last try ended with, or `null`. */
  readonly error: EntityError | null;
  /** When it was made, in ms since the epoch. */
  readonly time: number;
}

/** For an entry that has not ended. */
export function outboxWriteOf<T>(offline: OfflineContext<T>, entry: Entry<T>): OutboxWrite<T> {
  const { key, feature, operation, id, changes, command, owner, tries, error, time } = entry;
  const status = (entry.status === 'unauthorized' ? 'waiting' : entry.status) as 'waiting';
  const scope = owner.scope ?? null;
  const entity = revived(offline, entry.base);
  const write = { key, feature, operation, id, changes, entity, scope, status, tries, error, time };
  return command ? { ...write, command } : write;
}
