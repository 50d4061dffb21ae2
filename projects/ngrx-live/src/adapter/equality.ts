type Fields = Record<string, unknown>;

/** How many levels of data are looked at. Cyclic data ends here, as "not equal". */
export const MAX_DEPTH = 1000;

export function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null;
}

/** An object literal or parsed JSON, from any realm. */
export function isPlain(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  // Each realm has its own `Object.prototype`, which is known by having no prototype itself.
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** Compares arrays, plain objects and dates by content. Anything else may hide its state. */
export function equal(a: unknown, b: unknown, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || depth > MAX_DEPTH) return false;
  if (a instanceof Date) return b instanceof Date && a.getTime() === b.getTime();
  if (Array.isArray(a)) {
    return (
      Array.isArray(b) &&
      a.length === b.length &&
      a.every((item, i) => equal(item, b[i], depth + 1))
    );
  }
  return isPlain(a) && isPlain(b) && equalFields(a, b, depth + 1);
}

function equalFields(a: Fields, b: Fields, depth: number): boolean {
  const keys = Object.keys(a);
  return (
    keys.every((key) => equal(a[key], b[key], depth) && Object.hasOwn(b, key)) &&
    keys.length === Object.keys(b).length
  );
}

/** Whether writing `value` to this field would change the entity. */
export function differs(entity: unknown, key: string, value: unknown): boolean {
  const old = (entity as Fields)[key];
  if (!isObject(value) && !Object.is(old, value)) return true;
  return !equal(old, value) || (old === undefined && !Object.hasOwn(entity as Fields, key));
}

/** The entity with the changes, in its own class. What did not change keeps its reference. */
export function merge<T>(entity: T, changes: Partial<T>): T {
  let merged: Fields | undefined;
  for (const key of Object.keys(changes)) {
    const value = (changes as Fields)[key];
    if (!differs(entity, key, value)) continue;
    merged ??= { ...(entity as Fields) };
    // Assigning to '__proto__' would set the prototype; a computed key defines a field.
    if (key === '__proto__') merged = { ...merged, [key]: value };
    else merged[key] = value;
  }
  if (!merged) return entity;
  const prototype = Object.getPrototypeOf(entity);
  return prototype === Object.prototype ? (merged as T) : Object.setPrototypeOf(merged, prototype);
}

/** Whether `next` has changed, and has no object that `old` could lend it. This is the usual case. */
function isFlatChange(old: Fields, next: Fields): boolean {
  let hasChanged = false;
  for (const key in next) {
    const value = next[key];
    if (isObject(value)) return false;
    hasChanged ||= !Object.is(value, old[key]);
  }
  return hasChanged;
}

/** `next`, but made of the parts of `old` that equal it: all of `old` if nothing changed. */
export function reuse<T>(old: T | null | undefined, next: T): T {
  if (old === next || !isObject(old) || !isObject(next) || isFlatChange(old, next)) return next;
  const keys = Object.keys(next);
  const plain = isPlain(next as unknown);
  // An instance without visible fields keeps them private, where they cannot be compared.
  const comparable = plain ? isPlain(old) : old.constructor === next.constructor && keys.length > 0;
  if (!comparable) return next;

  let same = true;
  let result: Fields = next;
  for (const key of keys) {
    const value = next[key];
    if (differs(old, key, value)) {
      same = false;
    } else if (plain && isObject(value) && value !== old[key]) {
      result = { ...result, [key]: old[key] };
    }
  }
  return (same && keys.length === Object.keys(old).length ? old : result) as T;
}
