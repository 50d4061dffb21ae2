import { tableOf } from '../adapter/entity-state';
import { checkChanges } from '../runtime/records';
import { Runtime } from '../runtime/runtime';
import { schemaCheckOf } from '../runtime/schema-check';
import { EntityId } from '../table/table';
import { EarlyPatch, EarlyPatches } from './early-patches';
import { FeedMap } from './feed-map';
import { PushBuffer } from './push-buffer';
import { StaleEvents } from './stale-events';

/** Takes patches through the feed's `map` and the feature's schema, which are for whole records. */
export class PatchIntake<T> {
  readonly early = new EarlyPatches();

  readonly #runtime: Runtime<T>;
  readonly #buffer: PushBuffer<T>;
  readonly #stale: StaleEvents<T>;
  readonly #map?: FeedMap<T>;

  constructor(runtime: Runtime<T>, buffer: PushBuffer<T>, stale: StaleEvents<T>, map?: FeedMap<T>) {
    this.#runtime = runtime;
    this.#buffer = buffer;
    this.#stale = stale;
    this.#map = map;
  }

  take(id: EntityId, changes: object): void {
    const { config, sync } = this.#runtime;
    if (!config.schema && !this.#map) return this.#check(id, changes);
    if (!this.#hasRecord(id)) return this.early.add({ id, changes, stamp: sync.clock });
    this.#checkEarly(id);
    this.#check(id, changes);
  }

  /** Takes the early patches whose rows have come, and lets go of those whose rows will not. */
  release(): void {
    if (!this.early.size) return;
    const oldestRequest = this.#openRequests()[0] ?? Infinity;
    for (const { id, stamp } of this.early.latest()) {
      if (this.#hasRecord(id, oldestRequest)) this.#checkEarly(id);
      else if (stamp < oldestRequest) this.#dropEarly(id);
    }
  }

  #check(id: EntityId, pushed: object): void {
    const map = this.#map;
    const row = (): T | null => this.#buffer.latest(id);
    const onDoubt = (): void => this.#stale.add(id);
    const changes = map ? map.patch(id, pushed, row()) : (pushed as Partial<T>);
    if (!changes) return onDoubt();
    this.#buffer.patch(
      id,
      checkChanges(this.#runtime.config, this.#runtime.bindings.current, {
        id,
        changes,
        row,
        onDoubt,
      }),
    );
  }

  #checkEarly(id: EntityId): void {
    for (const patch of this.early.take(id)) {
      if (patch.followsGap || this.#mayBeOlderThanRecord(patch)) this.#stale.add(id);
      try {
        this.#check(id, patch.changes);
      } catch (error) {
        this.#runtime.report('read a push', error);
      }
    }
  }

  /** It changes no row. Its version still tells that a record which is pushed later is old. */
  #dropEarly(id: EntityId): void {
    const patches = this.early.take(id);
    if (this.#runtime.config.versionOf && !this.#map && !this.#openRequests().length) {
      for (const { changes } of patches) this.#buffer.patch(id, changes);
    }
  }

  #mayBeOlderThanRecord({ stamp }: EarlyPatch): boolean {
    return this.#openRequests().some((began) => began > stamp);
  }

  /** Whether the row is here, or in a reply that is about to be applied. */
  #hasRecord(id: EntityId, oldestRequest?: number): boolean {
    if (this.#buffer.latest(id)) return true;
    const { config, bindings } = this.#runtime;
    const { originals } = this.#map ?? schemaCheckOf(config, bindings.current);
    return originals.hasSince(id, oldestRequest ?? this.#openRequests()[0] ?? Infinity);
  }

  /** When each began, oldest first. */
  #openRequests(): number[] {
    return tableOf(this.#runtime.sync.open).chunks.flatMap((rows) => rows.map((row) => row.entity));
  }
}
