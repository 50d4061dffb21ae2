import type { EntityId } from 'ngrx-live';
import { isUnmistakable, makesNewRow, mapValues, parentRefused, Write } from 'ngrx-live/internal';
import { Entry } from './outbox-format';
import { OfflineContext } from './offline-context';

// Law 15, for a parent whose id the app has made. The scheduler knows only the creates of this tab's
// running features, and of this run.

export function parentsOf<T>({ tab }: OfflineContext<T>, { parents = [] }: Entry): Entry[] {
  return parents.flatMap((key) => tab.log.get(key) ?? []);
}

/** Gives a write the ids that its parents have got. It throws if one of them was refused. */
export function followParents<T>(
  offline: OfflineContext<T>,
  write: Write<T>,
  entry: Entry<T>,
): void {
  const newIds = new Map<EntityId, EntityId>();
  for (const { id, status, result, hadUnclearTry } of parentsOf(offline, entry).filter(
    makesNewRow,
  )) {
    if (!isUnmistakable(id)) continue;
    if (result) newIds.set(id, result.id);
    // A parent that was discarded may have been created anew before the user retried its child.
    else if (!hadUnclearTry && (status === 'refused' || !entry.round)) throw parentRefused(id);
  }
  const { changes, body, context } = write;
  if (newIds.size)
    context.scheduler.amend(
      write,
      mapValues({ changes, body }, (id) => newIds.get(id) ?? id),
    );
}
