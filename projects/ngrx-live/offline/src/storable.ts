import { isPlain, isTooDeep } from 'ngrx-live/internal';

/** The kinds of object that come back from IndexedDB as they went in. */
const KEPT_KINDS = /^\[object (Date|RegExp|Blob|File|Map|Set|ArrayBuffer|\w+Array)\]$/;

/** Whether IndexedDB would give a value back whole. It forgets an instance's class, and refuses a function. */
export function isStorable(value: unknown): boolean {
  return !isTooDeep(value) && isOfKeptKinds(value, new Set());
}

function isOfKeptKinds(value: unknown, seen: Set<unknown>): boolean {
  if (typeof value === 'function' || typeof value === 'symbol') return false;
  if (typeof value !== 'object' || value === null || seen.has(value)) return true;
  if (!Array.isArray(value) && !isPlain(value)) {
    return KEPT_KINDS.test(Object.prototype.toString.call(value));
  }
  seen.add(value);
  return Object.values(value).every((part) => isOfKeptKinds(part, seen));
}

/** Like `isStorable`, for an entity. With `revive`, it need only be taken. */
export function isStorableEntity(entity: unknown, revive: unknown): boolean {
  if (isStorable(entity)) return true;
  try {
    return !!revive && !isTooDeep(entity) && !!structuredClone(entity);
  } catch {
    return false;
  }
}
