import { Change } from '../adapter/operations';
import { Config } from '../state/config';
import { detailsOf, isSummary, withDetailsOf } from '../state/details';
import { Version } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';

/** The pushes for one id. The delete applies first, then the records, then the patches. */
interface Pushes<T> {
  readonly id: EntityId;
  readonly isStored: boolean;
  readonly removed: boolean;
  entities: T[];
  patches: Partial<T>[];
  /** The highest version that is known of the row, here or in the store. */
  version: Version | null;
  /** Whether the next patch may be merged into the last one. */
  mergeable: boolean;
}

export interface Frame<T> {
  readonly snapshot: readonly T[] | null;
  readonly removedIds: readonly EntityId[];
  readonly entities: readonly T[];
  readonly updates: readonly Change<T>[];
}

/**
 * The pushes of one frame, merged by id. A push that is out of order is kept apart: merged, its
 * old fields would pass under the version of a newer one.
 */
export class PushBuffer<T> {
  /** The number of ids, and of pushes that were kept apart. */
  size = 0;

  readonly #config: Config<T>;
  readonly #stored: (id: EntityId) => T | null;
  #snapshot: readonly T[] | null = null;
  #snapshotRows?: ReadonlyMap<string, T>;
  readonly #rows = new Map<string, Pushes<T>>();

  constructor(config: Config<T>, stored: (id: EntityId) => T | null) {
    this.#config = config;
    this.#stored = stored;
  }

  replaceAll(entities: readonly T[]): void {
    this.clear();
    this.#snapshot = entities;
  }

  set(entity: T): void {
    const row = this.#row(this.#config.idOf(entity));
    if (this.#isInOrder(row, entity)) {
      row.entities = [...this.#detailsBefore(row, entity), entity];
      row.patches = [];
    } else {
      row.entities.push(entity);
      this.size++;
    }
  }

  patch(id: EntityId, changes: Partial<T>): void {
    const row = this.#row(id);
    // Of a row that is still on its way, the version is not known, and so neither is the order.
    const isKnown = !this.#config.versionOf || row.isStored || row.entities.length > 0;
    const inOrder = this.#isInOrder(row, changes) && isKnown;
    const last = row.patches.length - 1;
    const merged = last < 0 ? changes : { ...row.patches[last], ...changes };
    // A patch without the details may have changed them, and must not pass for one that has them.
    const gainsDetails = isSummary(this.#config, changes) && !isSummary(this.#config, merged);
    if (last < 0) row.patches.push(changes);
    else if (inOrder && row.mergeable && !gainsDetails) row.patches[last] = merged;
    else {
      row.patches.push(changes);
      this.size++;
    }
    row.mergeable = inOrder;
  }

  remove(id: EntityId): void {
    const row = this.#row(id);
    // Deleted first, so that a row which comes back is seen in the order of its return.
    this.#rows.delete(keyOf(id));
    this.#rows.set(keyOf(id), { ...row, removed: true, entities: [], patches: [] });
  }

  /** The row as it will be once this frame is in the store. */
  latest(id: EntityId): T | null {
    const row = this.#rows.get(keyOf(id));
    const whole = row?.entities.at(-1) ?? (row?.removed ? null : this.#before(id));
    return whole && row?.patches.length ? Object.assign({}, whole, ...row.patches) : whole;
  }

  /** Empties the buffer. Gives `null` if there was nothing in it. */
  take(): Frame<T> | null {
    const snapshot = this.#snapshot;
    if (!snapshot && !this.#rows.size) return null;
    const frame = {
      snapshot,
      removedIds: [] as EntityId[],
      entities: [] as T[],
      updates: [] as Change<T>[],
    };
    for (const { id, removed, entities, patches } of this.#rows.values()) {
      if (removed) frame.removedIds.push(id);
      for (const entity of entities) frame.entities.push(entity);
      for (const changes of patches) frame.updates.push({ id, changes });
    }
    this.clear();
    return frame;
  }

  clear(): void {
    this.#snapshot = null;
    this.#snapshotRows = undefined;
    this.#rows.clear();
    this.size = 0;
  }

  /** The row that this frame's pushes for an id apply to. */
  #before(id: EntityId): T | null {
    if (!this.#snapshot) return this.#stored(id);
    this.#snapshotRows ??= new Map(
      this.#snapshot.map((row) => [keyOf(this.#config.idOf(row)), row]),
    );
    return this.#snapshotRows.get(keyOf(id)) ?? null;
  }

  /** A summary does not replace the details that earlier pushes brought. They go in before it. */
  #detailsBefore({ entities, patches }: Pushes<T>, record: T): T[] {
    const config = this.#config;
    // With versions, two records of one version would pass for one, and the details for current.
    if (config.versionOf || !isSummary<T>(config, record)) return [];
    const earlier = [...entities, ...(patches as T[])].map((push) => detailsOf(config, push));
    const withDetails = withDetailsOf(config, record, Object.assign({}, ...earlier));
    return withDetails === record ? [] : [withDetails];
  }

  #row(id: EntityId): Pushes<T> {
    let row = this.#rows.get(keyOf(id));
    if (!row) {
      const { versionOf } = this.#config;
      const stored = versionOf && !this.#snapshot && this.#stored(id);
      const version = stored ? versionOf(stored) : null;
      row = {
        id,
        isStored: !!stored,
        removed: false,
        entities: [],
        patches: [],
        version,
        mergeable: false,
      };
      this.#rows.set(keyOf(id), row);
      this.size++;
    }
    return row;
  }

  #isInOrder(row: Pushes<T>, pushed: Partial<T>): boolean {
    const version = this.#config.versionOf?.(pushed);
    if (version == null) return true;
    if (row.version !== null && version <= row.version) return false;
    row.version = version;
    return true;
  }
}
