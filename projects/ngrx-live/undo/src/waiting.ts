import { isUnsent } from 'ngrx-live/internal';
import { Change, idOf } from './change';
import { rowAfterWrites } from './rows';

const isOnItsWay = ({ pending }: Change): boolean => !!pending && !isUnsent(pending.write);

const restoresRow = ({ commands, before }: Change): boolean => !!commands && before === null;

/** A row is not created again beside one whose delete may yet be refused, nor from half of it. */
function needsVerdict(change: Change): boolean {
  const { before, after } = change;
  return isOnItsWay(change) && (before === undefined || !after || restoresRow(change));
}

/** The row that a command brings back shows only once it has been read. */
function restoredRow(change: Change): Promise<unknown> | undefined {
  const { target, after } = change;
  if (!after || rowAfterWrites(target, idOf(change))) return undefined;
  const restore = target.restores.get(`${idOf(change)}`);
  if (!restore || restore.pending) return restore?.pending?.verdict;
  target.restores.delete(`${idOf(change)}`);
  return target.collection.loadOne(idOf(change)).catch(() => undefined);
}

/** What a step must wait for, before it can be told whether and how to invert it. */
export function awaitedBy(changes: readonly Change[]): Promise<unknown> | undefined {
  const travelling = changes.find(needsVerdict);
  if (travelling) return travelling.pending?.verdict;
  for (const change of changes) {
    const isUnsentWrite = !!change.pending && !isOnItsWay(change);
    const row = isUnsentWrite ? undefined : restoredRow(change);
    if (row) return row;
  }
  return undefined;
}
