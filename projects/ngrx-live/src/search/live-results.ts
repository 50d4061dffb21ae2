import { Subscription, timer } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { Runtime } from '../runtime/runtime';
import { confirmedIn, ResultSet } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { orderOf } from './live-order';
import { matches, RowChange } from './membership';
import { Searcher } from './searcher';

/** The least time between two reads of a result set for changes, in ms. */
const INTERVAL = 1000;

/** Whether a set shows every result, so that no other page can refill it or take its rows. */
function holdsAll({ pages: [shown], page, span, joined = [], left = [] }: ResultSet): boolean {
  if (!shown.page) return !page;
  const fits = shown.ids.length + joined.length - left.length <= shown.page.size * span;
  return shown.page.index === 0 && !shown.hasMore && fits;
}

/** For `search.live`: has result sets read again after a confirmed change that may alter them. */
export class LiveResults<T> {
  readonly #runtime: Runtime<T>;
  readonly #searcher: Searcher<T>;
  readonly #staleKeys = new Set<string>();
  #pause?: Subscription;

  constructor(runtime: Runtime<T>, searcher: Searcher<T>) {
    this.#runtime = runtime;
    this.#searcher = searcher;
  }

  /**
   * The latest action has told of these rows. With `isChange`, it says that they have changed, which
   * counts for a row that is not in the collection too.
   */
  heard(ids: readonly EntityId[], { isChange }: { isChange: boolean }): void {
    const { before, state, sync } = this.#runtime;
    const sets = tableOf(sync.resultSets);
    if (!sets.size) return;
    const changes = ids
      .map((id) => ({ id, old: confirmedIn(before, id), now: confirmedIn(state, id) }))
      .filter(({ old, now }) => (old ? old !== now : isChange));
    if (!changes.length) return;
    for (const rows of sets.chunks) {
      for (const { id, entity: set } of rows) {
        const key = keyOf(id);
        if (!this.#staleKeys.has(key) && this.#needsServer(set, changes)) this.#staleKeys.add(key);
      }
    }
    this.#refresh();
  }

  stop(): void {
    this.#pause?.unsubscribe();
  }

  #needsServer(set: ResultSet, changes: readonly RowChange<T>[]): boolean {
    const { config } = this.#runtime;
    // A reply that is on its way may be too old for the change.
    if (!set.showing && set.status !== 'loading') return false;
    if (config.search.live === true) return true;
    const order = orderOf(config, set.query);
    return changes.some(({ old, now }) => {
      // Nothing is known of the row, so it may have joined or left.
      if (!old && !now) return true;
      const isIn = matches(config, now, set.query);
      if (isIn !== matches(config, old, set.query)) return !set.showing || !holdsAll(set);
      return isIn && !!order && order(old as T, now as T) !== 0;
    });
  }

  #refresh(): void {
    const { zone, bindings } = this.#runtime;
    if (this.#pause || !this.#staleKeys.size) return;
    this.#pause = zone.runOutsideAngular(() =>
      timer(INTERVAL).subscribe(() => {
        this.#pause = undefined;
        if (this.#staleKeys.size) zone.run(() => bindings.step(() => this.#refresh()));
      }),
    );
    const keys = [...this.#staleKeys];
    this.#staleKeys.clear();
    for (const key of keys) this.#searcher.refresh(key);
  }
}
