import { MonoTypeOperatorFunction, tap } from 'rxjs';
import { messageFor } from '../state/config';

const told = new WeakMap<object, Set<string>>();

/** Tells a developer of a likely mistake, once for each topic. Call it behind `ngDevMode`. */
export function hint(config: { readonly name: string }, topic: string, text: string): void {
  const topics = told.get(config) ?? new Set();
  if (topics.has(topic)) return;
  told.set(config, topics.add(topic));
  console.warn(messageFor(config.name, text));
}

/** For a reply whose first value is taken. An interceptor that swallows an error leaves it empty. */
export function hintIfEmpty<V>(
  config: { readonly name: string },
  operation: string,
): MonoTypeOperatorFunction<V> {
  const text = `took an empty observable from ${operation}() for a success. Emit a value, or fail with throwIfEmpty().`;
  let isEmpty = true;
  return tap({
    next: () => (isEmpty = false),
    complete: () => isEmpty && hint(config, 'empty reply', text),
  });
}
