import { EntityId, keyOf } from '../table/table';
import { TemporaryIds } from './temporary-ids';

const CANDIDATE = /^-\d{16}$/;

/** How far apart the counters of two tabs may start. They keep their 16 digits. */
const TAB_SPREAD = 1e14;

/** Whether some tab's counter may have given an id. */
function mayBeTemporary(key: string): boolean {
  return CANDIDATE.test(key) && Math.abs(Date.now() * 1000 + Number(key)) <= TAB_SPREAD;
}

/**
 * Prepares for the temporary ids of other tabs and earlier runs. Until the function that it gives is
 * called, whatever looks like one counts as pending, as one in the URL after a reload may be.
 */
export function expectForeignIds(ids: TemporaryIds): () => void {
  // A browser restores its tabs in the same millisecond.
  ids.nextNumber(Math.floor(Math.random() * TAB_SPREAD));
  ids.onUnknown = (id: EntityId, isInName = false): void => {
    const guess = isInName ? 'in a name' : 'alone';
    if (mayBeTemporary(keyOf(id)))
      ids.entries.set(keyOf(id), { feature: '', id, status: 'pending', guess });
  };
  return () => {
    ids.onUnknown = undefined;
    for (const [key, { guess }] of ids.entries) {
      if (guess === 'in a name') ids.entries.delete(key);
      // Its create was never stored, or has been forgotten. No server knows it.
      else if (guess) ids.entries.set(key, { feature: '', id: key, status: 'free' });
    }
    ids.wakeAll();
  };
}
