import type { EntityId } from 'ngrx-live';
import { isUnmistakable, mapValues, parentRefused, Write } from 'ngrx-live/internal';
import { Entry } from './outbox-format';
import { Parts } from './parts';

// Law 15, for a parent whose id the app has made. The scheduler knows only the creates of this tab's
// running features, and of this run.

export function parentsOf<T>({ tab }: Parts<T>, { parents = [], order }: Entry<T>): Entry[] {
  // One that was retried since has gone to the end, and may be waiting for this write.
  return parents.flatMap((key) => tab.log.get(key) ?? []).filter((parent) => parent.order < order);
}

/** Gives a write the ids that its parents have got. It throws if one of them was refused. */
export function followParents<T>(parts: Parts<T>, write: Write<T>, entry: Entry<T>): void {
  const newIds = new Map<EntityId, EntityId>();
  for (const { id, result, hadUnclearTry } of parentsOf(parts, entry)) {
    if (!isUnmistakable(id)) continue;
    if (result) newIds.set(id, result.id);
    else if (!hadUnclearTry) throw parentRefused(id);
  }
  const { changes, body, context } = write;
  if (newIds.size)
    context.scheduler.amend(
      write,
      mapValues({ changes, body }, (id) => newIds.get(id) ?? id),
    );
}
