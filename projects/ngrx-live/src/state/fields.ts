import { differs, isObject } from '../adapter/equality';
import { sameValue } from './same-value';

/** The fields of `entity` for which `keep` is true. */
export function pickFields<T>(
  entity: Partial<T>,
  keep: (name: string, value: unknown) => boolean,
): Partial<T> {
  const kept = Object.entries(entity).filter(([name, value]) => keep(name, value));
  return Object.fromEntries(kept) as Partial<T>;
}

/** The fields of `entity` that `old` lacks or has another value in. */
export function changedFields<T>(old: T, entity: Partial<T>): Partial<T> {
  return pickFields(entity, (name, value) =>
    isObject(value) ? !sameValue(old[name as keyof T], value) : differs(old, name, value),
  );
}
