import { isObject } from '../adapter/equality';
import { Binding } from '../runtime/binding';
import { hint } from '../runtime/hint';
import { Originals } from '../runtime/originals';
import { changesBetween, disagrees, noiseBetween, without } from '../runtime/outputs';
import { Runtime } from '../runtime/runtime';
import { schemaCheckOf } from '../runtime/schema-check';
import { attempt } from '../state/config';
import { EntityId } from '../table/table';

/** `map` may change its record in place. */
function copyOf(record: object): object {
  return attempt(() => structuredClone(record)) ?? { ...record };
}

interface Original<T> {
  readonly raw: object;
  /** What the back end made of it, if that is where it came from. Its records may be of another form. */
  readonly read?: T;
}

/** A feed's `map`. It is written for whole records, so a patch is laid over its row's raw one. */
export class FeedMap<T> {
  readonly #runtime: Runtime<T>;
  readonly #map: (record: never) => T;
  readonly #byBinding = new WeakMap<Binding<T>, Originals<T, Original<T>>>();

  constructor(runtime: Runtime<T>, map: (record: never) => T) {
    this.#runtime = runtime;
    this.#map = map;
  }

  get originals(): Originals<T, Original<T>> {
    const { current } = this.#runtime.bindings;
    const originals = this.#byBinding.get(current) ?? new Originals(current);
    this.#byBinding.set(current, originals);
    return originals;
  }

  /** Maps a whole record, of the feed or with the back end's own `map`, and keeps it as it was. */
  whole(record: unknown, map: (record: never) => T = this.#map): T {
    if (!isObject(record)) return map(record as never);
    const raw = copyOf(record);
    const mapped = map(record as never);
    const id = this.#runtime.config.idIn(mapped);
    if (id !== null) this.originals.set(id, map === this.#map ? { raw } : { raw, read: mapped });
    return mapped;
  }

  /** What a patch changes in the output of `map`, or `null` if only a read of the row can tell. */
  patch(id: EntityId, pushed: object, row: T | null): Partial<T> | null {
    const { raw, read = null } = this.originals.get(id) ?? {};
    const before = raw && attempt(() => this.#run(raw));
    if (!raw || !before) return this.#doubt();
    const noise = noiseBetween(before, this.#run(raw));
    if (read && Object.keys(without(changesBetween<T>(before, read), noise)).length)
      return this.#doubt();
    const record = { ...raw, ...pushed };
    const after = this.#run(record);
    const changes = without(changesBetween<T>(before, after), noise);
    this.originals.set(id, { raw: record });
    // The raw record may have lost a race, or lack a write.
    const mapped = this.#beforeSchema(id) ?? row;
    const isBehind = mapped && disagrees(without<T>(after, noise), { ...mapped, ...changes } as T);
    return isBehind ? null : changes;
  }

  #run(record: object): T {
    return this.#map(copyOf(record) as never);
  }

  #beforeSchema(id: EntityId): Partial<T> | undefined {
    const { config, bindings } = this.#runtime;
    return config.schema && schemaCheckOf(config, bindings.current).originals.get(id)?.record;
  }

  #doubt(): null {
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      const text =
        "read a row again, as it has no raw record of it to lay a patch over. If its back end's records are not as its feed's, convert in `decode`, in place of `map`.";
      hint(this.#runtime.config, 'patch under map', text);
    }
    return null;
  }
}
