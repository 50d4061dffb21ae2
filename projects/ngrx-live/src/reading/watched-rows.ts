import { Subscription } from 'rxjs';
import { Runtime } from '../runtime/runtime';
import { oneRequest } from '../state/open-requests';
import { lookUp } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { Loader } from './loader';
import { Reader } from './reader';
import { UnsyncedRows } from './unsynced-rows';

/**
 * Loads the watched rows that are absent, and reads those again that are outdated. Each waits for a
 * free request, so a row that scrolls by is never asked for.
 */
export class WatchedRows<T> {
  private readonly outdated = new Set<string>();
  private held: ReadonlyMap<string, EntityId> = new Map();
  private readonly unsynced: UnsyncedRows<T>;

  constructor(
    private readonly runtime: Runtime<T>,
    private readonly reader: Reader<T>,
    private readonly loader: Loader<T>,
  ) {
    this.unsynced = new UnsyncedRows(runtime);
  }

  start(): Subscription {
    const { watched, bindings, temporaryIds } = this.runtime;
    const subscription = new Subscription();
    const step = (run: () => void): void => bindings.step(() => subscription.closed || run());
    const follow = (): void => {
      if (watched.isHeld || this.held.size || !this.unsynced.isEmpty) step(() => this.#follow());
    };
    subscription.add(watched.changes.subscribe(follow));
    subscription.add(temporaryIds.settled.subscribe(follow));
    subscription.add(watched.outdated.subscribe((ids) => step(() => this.#outdate(ids))));
    subscription.add(
      bindings.leaving.subscribe(({ clearing }) => clearing !== 'nothing' && this.unsynced.clear()),
    );
    follow();
    return subscription;
  }

  /** A resync has begun. It reads the watched rows that are there, and not those that were deleted. */
  resynced(): void {
    const { watched, state } = this.runtime;
    this.unsynced.noteResync();
    for (const id of watched.all().values()) if (lookUp(state, id)) this.unsynced.noteRead(id);
    this.#outdate(this.#unsyncedIds());
    this.expectLateRecord();
  }

  /**
   * With versions, a `stale` event may overtake an older record. An absent row that is only selected
   * has had no read to outrank that record, so it is read once it is there.
   */
  expectLateRecord(staleIds?: readonly EntityId[]): void {
    const { config, state, sync } = this.runtime;
    const id = state.selectedId;
    if (id == null || !config.versionOf || this.unsynced.holdsWholeList()) return;
    if (lookUp(state, id) || lookUp(sync.loads, id)) return;
    if (!staleIds || staleIds.some((stale) => keyOf(stale) === keyOf(id))) this.#outdate([id]);
  }

  /** A list may leave rows out, so a watched one is not given up on its word alone. */
  listLoaded(): void {
    const { before, state } = this.runtime;
    const dropped = [...this.held.values()].filter(
      (id) => lookUp(before, id) && !lookUp(state, id),
    );
    if (this.loader.readsRows) this.#outdate(dropped);
  }

  #unsyncedIds(): EntityId[] {
    if (this.unsynced.isEmpty) return [];
    return [...this.runtime.watched.all().values()].filter((id) => this.unsynced.has(id));
  }

  #outdate(ids: readonly EntityId[]): void {
    for (const id of ids) this.outdated.add(keyOf(id));
    this.check();
  }

  /** The slice may have changed, or a read has ended. */
  check(): void {
    const { watched, bindings } = this.runtime;
    const hasWork = this.held.size > 0 || this.outdated.size > 0;
    if (!hasWork || !bindings.current.isReady) return;
    for (const [key, id] of this.held) {
      if (!this.#isUnasked(id)) continue;
      if (this.reader.isBusy()) return;
      this.outdated.delete(key);
      this.loader.loadRow(id);
    }
    if (this.outdated.size) this.#refresh(watched.all());
  }

  #follow(): void {
    const { held } = this;
    const { watched, sync } = this.runtime;
    this.held = watched.held();
    const newcomers = [...this.held].filter(([key]) => !held.has(key)).map(([, id]) => id);
    const failed = newcomers.filter((id) => lookUp(sync.loads, id)?.status === 'failed');
    this.#outdate([...failed, ...this.#unsyncedIds()]);
  }

  #refresh(watched: ReadonlyMap<string, EntityId>): void {
    for (const key of this.outdated) if (!watched.has(key)) this.outdated.delete(key);
    const together: EntityId[] = [];
    for (const [key, id] of watched) {
      // A row that is absent stays outdated: it may be in a reply that is older than its subscription.
      const isKnown = lookUp(this.runtime.state, id) || this.#isAnswered(id);
      if (!this.outdated.has(key) || !isKnown) continue;
      if (this.reader.isBusy()) break;
      this.outdated.delete(key);
      this.unsynced.noteRead(id);
      if (this.loader.readsRows) this.loader.refreshRows([id]);
      else together.push(id);
    }
    if (together.length) this.loader.refreshRows(together);
  }

  #isAnswered(id: EntityId): boolean {
    const { loads, absences, pending } = this.runtime.sync;
    return !!(lookUp(loads, id) ?? lookUp(pending, id)) || !!lookUp(absences, id)?.deleted;
  }

  #isUnasked(id: EntityId): boolean {
    const { state, sync } = this.runtime;
    if (lookUp(state, id) || this.#isAnswered(id) || sync.list.status === 'loading') return false;
    // A reply that is still in the store's queue has an open request, and no job.
    return !this.reader.jobOf(oneRequest(id)) && !lookUp(sync.open, oneRequest(id));
  }
}
