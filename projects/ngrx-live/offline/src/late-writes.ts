import type { SaveResult } from 'ngrx-live';
import {
  changedFields,
  changedMeanwhile,
  knownRow,
  pickFields,
  sameValue,
  Write,
} from 'ngrx-live/internal';
import { revived } from './entries';
import type { KeptWrite } from './kept-write';
import { Entry, isLive } from './outbox-format';
import { OfflineContext } from './offline-context';
import { isStorableEntity } from './storable';

// A write that has waited must not undo what others did meanwhile.

/** The row as its user saw it, if this is a delete that gives way to someone else's edit. */
function rowToDelete<T>(offline: OfflineContext<T>, write: Write<T>, entry: Entry<T>): T | null {
  const { operation, command, guard, context } = write;
  const givesWay =
    operation === 'remove' && !command && !guard && !!context.client.options.onConflict;
  // One that the user has had tried again is meant for the row as it is now.
  if (!givesWay || entry.round) return null;
  // The tab that saved the write before it may not have known of this one yet.
  const { result } = offline.tab.log.get(entry.follows ?? '') ?? {};
  return revived(offline, result ? (result.entity as T | null) : entry.base);
}

function hasChanged<T>(base: Partial<T>, row: T): boolean {
  return Object.entries(base).some(([name, value]) => !sameValue(value, row[name as keyof T]));
}

export function needsCurrentRow<T>(
  offline: OfflineContext<T>,
  write: Write<T>,
  entry: Entry<T>,
): boolean {
  const { backend, options, kind } = write.context.client;
  if (write.fetched !== undefined || !backend.get) return false;
  if (write.guard || rowToDelete(offline, write, entry)) return true;
  if (write.operation !== 'update' || write.command) return false;
  return !backend.partialUpdates || !!options.onConflict || !!kind.maySendVersions;
}

export function checkDelete<T>(offline: OfflineContext<T>, write: Write<T>, entry: Entry<T>): void {
  const [base, row] = [rowToDelete(offline, write, entry), knownRow(write)];
  if (base && row && hasChanged(base, row)) throw changedMeanwhile();
}

/** What the user's own write has made of a row, stamps and all, is no conflict for their delete. */
export function rebaseDelete<T>(
  offline: OfflineContext<T>,
  key: string,
  { key: savedKey, write: { changes, fetched } }: KeptWrite<T>,
  { entity }: SaveResult<T>,
): Promise<void> {
  // An earlier try of the write may have set the other fields already.
  const isUntouched = (name: string): boolean =>
    !(name in changes) && !(entity && fetched && name in changedFields<T>(fetched, entity));
  return offline.tab.log.update<T>(key, (entry) => {
    const base = revived(offline, entry.base);
    if (!isLive(entry) || !base || entry.guard) return null;
    const follows = entry.follows === savedKey ? undefined : entry.follows;
    if (fetched && hasChanged(pickFields<T>(base, isUntouched), fetched)) return { follows };
    const tellsAll = !!entity && Object.keys(base).every((name) => name in (entity as object));
    return {
      follows,
      base: tellsAll && isStorableEntity(entity, offline.settings.revive) ? entity : null,
    };
  });
}
