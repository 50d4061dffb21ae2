import { isObject, MAX_DEPTH } from '../adapter/equality';

/** Whether data has more than `MAX_DEPTH` levels. Code that follows them would overflow the stack. */
export function isTooDeep(data: unknown): boolean {
  const depths = new Map([[data, 0]]);
  // A map's loop also visits what is added to it, and visits cyclic data once.
  for (const [value, depth] of depths) {
    if (depth > MAX_DEPTH) return true;
    if (!isObject(value) || ArrayBuffer.isView(value)) continue;
    for (const item of Object.values(value)) {
      if (isObject(item) && !depths.has(item)) depths.set(item, depth + 1);
    }
  }
  return false;
}
