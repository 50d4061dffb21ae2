import type { RuntimeChecks } from '@ngrx/store';
import { isObject, isPlain } from '../adapter/equality';
import { entitiesIn, Payload, updatesIn } from '../state/payload';

/** The first field that NgRx's checks throw for. Like them, it does not look into arrays. */
function unserializableField(data: object, outer: readonly unknown[] = []): string | undefined {
  for (const [name, value] of Object.entries(data)) {
    if (Array.isArray(value)) continue;
    if (outer.includes(value)) return name;
    const isInstance = isObject(value) || ['function', 'symbol', 'bigint'].includes(typeof value);
    const found = isPlain(value)
      ? unserializableField(value, [...outer, value])
      : isInstance && name;
    if (found) return found;
  }
  return undefined;
}

/** Says what in a write would make NgRx's runtime checks end the store, or gives `null`. */
export function serializabilityFault<T>(
  checks: RuntimeChecks | null,
  action: Payload<T>,
  { isShown }: { isShown: boolean },
): string | null {
  const checked: unknown[] = checks?.strictActionSerializability ? [action] : [];
  if (checks?.strictStateSerializability && isShown) {
    checked.push({ ...entitiesIn(action) }, { ...updatesIn(action).map(({ changes }) => changes) });
  }
  const field = unserializableField({ ...checked });
  return field
    ? `cannot save "${field}": the store's serializability checks forbid its value.`
    : null;
}
