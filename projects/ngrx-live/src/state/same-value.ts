import { isObject, isPlain, MAX_DEPTH } from '../adapter/equality';

/** What an object shows of itself, or `undefined` for an instance that hides all its state. */
function contentOf(value: Record<string, unknown>): unknown {
  if (typeof value['toJSON'] === 'function') return value['toJSON']();
  if (value instanceof Map || value instanceof Set) return [...value];
  const isVisible = Array.isArray(value) || Object.keys(value).length > 0 || isPlain(value);
  return isVisible ? value : undefined;
}

/**
 * Whether a change from one value to the other is none. `map` and schemas make new instances each
 * time that they run, so unlike `equal` this compares those too, by their JSON or their fields.
 */
export function sameValue(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || depth > MAX_DEPTH) return false;
  const [first, second] = [contentOf(a), contentOf(b)];
  if (!isObject(first) || !isObject(second)) return first !== undefined && first === second;
  const names = Object.keys(first);
  return (
    Array.isArray(first) === Array.isArray(second) &&
    names.length === Object.keys(second).length &&
    names.every((name) => name in second && sameValue(first[name], second[name], depth + 1))
  );
}
