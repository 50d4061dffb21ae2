import { devOnly, withAdvice } from '../adapter/advice';
import { isObject } from '../adapter/equality';
import { Change, isId } from '../adapter/operations';
import { hint } from '../runtime/hint';
import { Part } from '../runtime/part';
import { checkRecord } from '../runtime/records';
import { Runtime } from '../runtime/runtime';
import { confirmedIn } from '../state/sync-state';
import { EntityId } from '../table/table';
import { FeedEvent } from './feed';
import { FeedMap } from './feed-map';
import { LiveUpdatesOptions } from './feed-options';
import { PatchIntake } from './patch-intake';
import { Frame, PushBuffer } from './push-buffer';
import { StaleEvents } from './stale-events';

export type Push<T> = Exclude<FeedEvent<T>, { type: 'status' | 'error' }>;

function checkId(id: EntityId): EntityId {
  if (!isId(id)) throw new Error(`${JSON.stringify(id)} is no id.`);
  return id;
}

function hintAtMap<T>(runtime: Runtime<T>, record: unknown): void {
  const field = runtime.parts.map((part) => part.unmappedFieldIn?.(record)).find(Boolean);
  if (!field) return;
  const text = `got a push whose "${field}" is as in its back end's records before \`map\`. Pass \`map\` to withLiveUpdates() too.`;
  hint(runtime.config, 'map of the feed', text);
}

/** Checks what a feed pushes, and puts it into the buffer. */
export class PushIntake<T> {
  /** With a `map`, it keeps the records of reads too, for the patches that follow. */
  readonly wrapParse: Part<T>['wrapParse'];

  readonly #runtime: Runtime<T>;
  readonly #stale: StaleEvents<T>;
  readonly #buffer: PushBuffer<T>;
  readonly #map?: FeedMap<T>;
  readonly #patches: PatchIntake<T>;
  readonly #maxBufferedIds: number;

  constructor(
    runtime: Runtime<T>,
    stale: StaleEvents<T>,
    { map, maxBufferedIds = 250_000 }: LiveUpdatesOptions<T>,
  ) {
    this.#runtime = runtime;
    this.#stale = stale;
    this.#buffer = new PushBuffer(runtime.config, (id) => confirmedIn(runtime.state, id));
    this.#map = map && new FeedMap(runtime, map);
    this.wrapParse = this.#map?.whole.bind(this.#map);
    this.#patches = new PatchIntake(runtime, this.#buffer, stale, this.#map);
    this.#maxBufferedIds = maxBufferedIds;
  }

  /** A bad item is reported and skipped. It throws if the whole message is lost. */
  take(push: Push<T>): void {
    switch (push.type) {
      case 'set':
        return this.#each(push.entities, (record) => this.#set(record));
      case 'patch':
        return this.#each(push.updates, (update) => this.#patch(update));
      case 'remove':
        return this.#each(push.ids, (id) => this.#remove(checkId(id)));
      case 'snapshot':
        return this.#snapshot(push.entities);
      case 'stale':
        if (push.ids == null) return this.#stale.addAll();
        return this.#each(push.ids, (id) => this.#stale.add(checkId(id)));
    }
    const type = JSON.stringify((push as { type?: unknown }).type);
    throw new Error(
      withAdvice(`its type is ${type}.`, devOnly('Pass `decode` to read another protocol.')),
    );
  }

  /** Empties the buffer. Gives `null` if there was nothing in it. */
  takeFrame(): Frame<T> | null {
    this.#patches.release();
    return this.#buffer.take();
  }

  clear(): void {
    this.#buffer.clear();
    this.#patches.early.clear();
  }

  #set(record: unknown): void {
    const { config } = this.#runtime;
    const entity = this.#check(this.#mapped(record));
    this.#buffer.set(entity);
    // Only a version can show that a patch which came first is the newer one.
    if (this.#patches.early.size && !config.versionOf)
      this.#patches.early.take(config.idOf(entity));
  }

  #patch({ id, changes }: Change<T>): void {
    if (!isId(id) || !isObject(changes)) throw new Error('a patch needs `id` and `changes`.');
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !this.#map)
      hintAtMap(this.#runtime, changes);
    this.#patches.take(id, changes);
  }

  #remove(id: EntityId): void {
    this.#patches.early.take(id);
    this.#buffer.remove(id);
  }

  #snapshot(records: readonly unknown[]): void {
    const entities: T[] = [];
    this.#each(records, (record) => {
      const mapped = this.#mapped(record);
      try {
        entities.push(this.#check(mapped));
      } catch (error) {
        // A bad record does not say that its entity was deleted.
        const id = this.#runtime.config.idIn(mapped);
        const kept = id !== null && confirmedIn(this.#runtime.state, id);
        if (kept) entities.push(kept);
        throw error;
      }
    });
    this.#patches.early.clear();
    this.#buffer.replaceAll(entities);
  }

  #mapped(record: unknown): unknown {
    if (this.#map) return this.#map.whole(record);
    if (typeof ngDevMode === 'undefined' || ngDevMode) hintAtMap(this.#runtime, record);
    return record;
  }

  #check(record: unknown): T {
    return checkRecord(this.#runtime.config, this.#runtime.bindings.current, record);
  }

  /** One bad item does not spoil the others of its message, and only the first is reported. */
  #each<Item>(items: readonly Item[], take: (item: Item) => void): void {
    if (!Array.isArray(items)) throw new Error('it lacks its list of entities, updates or ids.');
    let hasReported = false;
    for (const item of items) {
      try {
        take(item);
      } catch (error) {
        if (!hasReported) this.#runtime.report('read a push', error);
        hasReported = true;
      }
      if (this.#buffer.size + this.#patches.early.size > this.#maxBufferedIds) {
        this.clear();
        throw new Error(
          `more than ${this.#maxBufferedIds} ids came in one frame (\`maxBufferedIds\`).`,
        );
      }
    }
  }
}
