import { Subscription, timer } from 'rxjs';
import { when } from '../runtime/listener';
import { Part } from '../runtime/part';
import { Runtime } from '../runtime/runtime';
import { detailsIn } from '../state/details';
import { lookUp } from '../state/sync-state';
import { Loader } from './loader';
import { ReadingActions } from './reading-actions';

/** A row that changes all the time is read at most this often in each `WINDOW`. */
const MAX_READS = 3;

/** In ms. */
const WINDOW = 3000;

/** Keeps the `detailFields` of the rows that are held with them there, and current. */
export function detailsPart<T>(runtime: Runtime<T, ReadingActions<T>>, loader: Loader<T>): Part<T> {
  const { config, holders, bindings, zone } = runtime;
  const counts = new Map<string, { reads: number; readonly window: Subscription }>();
  const checkLater = (): void => bindings.step(() => following.closed || check());
  const following = holders.changes.subscribe((cause) => cause === 'component' && checkLater());

  function forgetCounts(): void {
    for (const { window } of counts.values()) window.unsubscribe();
    counts.clear();
  }

  /** Counts a read of a row, if it may have another. */
  function mayRead(key: string): boolean {
    const count = counts.get(key);
    if (count) return count.reads++ < MAX_READS;
    const window = zone.runOutsideAngular(() =>
      timer(WINDOW).subscribe(() => {
        counts.delete(key);
        checkLater();
      }),
    );
    counts.set(key, { reads: 1, window });
    return true;
  }

  function check(): void {
    for (const [key, id] of holders.watched({ withDetails: true })) {
      const details = detailsIn(config, runtime.state, id);
      const hasFailed = lookUp(runtime.sync.loads, id)?.status === 'failed';
      if (details === 'fresh' || hasFailed || loader.isReading(id) || !mayRead(key)) continue;
      if (details === 'absent') loader.loadOne(id);
      else loader.refreshRows([id]);
    }
  }

  function loadSelected(): void {
    const id = runtime.state.selectedId;
    forgetCounts();
    if (id != null && detailsIn(config, runtime.state, id) !== 'fresh') loader.loadOne(id);
  }

  following.add(forgetCounts);
  return {
    listeners: [when(runtime.groups.actions.select, loadSelected)],
    afterAction: check,
    stop: () => following.unsubscribe(),
  };
}
