import { isObject, MAX_DEPTH } from '../adapter/equality';
import { EntityId } from '../table/table';

/** Data with each text, number and name of a field replaced. What holds no change keeps its reference. */
export function mapValues<V>(data: V, replace: (value: EntityId) => EntityId): V {
  const done = new Map<object, unknown>();
  function visit(value: unknown, depth: number): unknown {
    if (typeof value === 'number' || typeof value === 'string') return replace(value);
    if (!isObject(value) || ArrayBuffer.isView(value) || depth > 2 * MAX_DEPTH) return value;
    if (done.has(value)) return done.get(value);
    // Noted first, so that cyclic data ends.
    done.set(value, value);
    const isArray = Array.isArray(value);
    let hasChanged = false;
    const entries = Object.entries(value);
    for (const entry of entries) {
      const [name, old] = entry;
      if (!isArray) entry[0] = `${replace(name)}`;
      entry[1] = visit(old, depth + 1);
      hasChanged ||= entry[0] !== name || !Object.is(entry[1], old);
    }
    if (!hasChanged) return value;
    const copy: unknown = isArray
      ? entries.map(([, item]) => item)
      : Object.setPrototypeOf(Object.fromEntries(entries), Object.getPrototypeOf(value));
    done.set(value, copy);
    return copy;
  }
  return visit(data, 0) as V;
}
