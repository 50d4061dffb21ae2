import { tableOf } from '../adapter/entity-state';
import { Runtime } from '../runtime/runtime';
import { lookUp } from '../state/sync-state';
import { EntityId } from '../table/table';
import { Loader } from './loader';

interface Batch {
  readonly ids: readonly EntityId[];
  /** The slice's clock as they were told of. */
  readonly stamp: number;
}

/** Reads the rows again that a feed has said are stale, as far as the app has loaded them. */
export class Invalidations<T> {
  /** Ids of absent rows. A reply that was on its way may yet bring them, as they were before. */
  private waiting: Batch[] = [];

  constructor(
    private readonly runtime: Runtime<T>,
    private readonly loader: Loader<T>,
  ) {}

  take(ids: readonly EntityId[]): void {
    const { list, clock } = this.runtime.sync;
    // An absent row may be new, and belongs in a list that is whole.
    const holdsAll = list.status !== 'idle' && !list.isPartial;
    const isWanted = (id: EntityId): boolean => holdsAll || this.#isLoaded(id);
    const absent = ids.filter((id) => !isWanted(id));
    if (absent.length) this.waiting.push({ ids: absent, stamp: clock });
    this.#refresh(ids.filter(isWanted));
  }

  /** A read may have ended. */
  check(): void {
    if (!this.waiting.length) return;
    const oldestRequest = tableOf(this.runtime.sync.open).chunks[0]?.[0].entity ?? Infinity;
    const due = this.waiting.filter(({ stamp }) => stamp < oldestRequest);
    this.waiting = this.waiting.slice(due.length);
    this.#refresh(due.flatMap(({ ids }) => ids).filter((id) => this.#isLoaded(id)));
  }

  clear(): void {
    this.waiting = [];
  }

  #refresh(ids: readonly EntityId[]): void {
    if (ids.length) this.loader.refreshRows(ids);
  }

  #isLoaded(id: EntityId): boolean {
    const { state, sync } = this.runtime;
    // A row that is known as deleted reads as missing, and may have been created anew.
    if (lookUp(sync.absences, id)?.deleted) return true;
    return !!(lookUp(state, id) ?? lookUp(sync.pending, id) ?? lookUp(sync.loads, id));
  }
}
