import { isObject, isPlain } from '../adapter/equality';
import { WeakCache } from './weak-cache';

const identities = new WeakMap<object, number>();
const symbols = new Map<symbol, number>();
let lastIdentity = 0;

/** Text that is the same for equal arguments, and only for those. */
function keyFor(value: unknown, parents: readonly unknown[]): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (value instanceof Date) return `date${+value}`;
  if (!parents.includes(value)) {
    const inner = (item: unknown): string => keyFor(item, [...parents, value]);
    if (Array.isArray(value)) return `[${value.map(inner)}]`;
    if (isPlain(value)) {
      const keys = Object.keys(value).sort();
      return `{${keys.map((key) => inner(key) + inner(value[key]))}}`;
    }
  }
  const isSymbol = typeof value === 'symbol';
  if (!isSymbol && !isObject(value) && typeof value !== 'function') return typeof value + value;
  const known = (isSymbol ? symbols : identities) as Map<unknown, number>;
  if (!known.has(value)) known.set(value, ++lastIdentity);
  return `#${known.get(value)}`;
}

/**
 * Makes a selector factory return one shared selector for equal arguments, and let go of those
 * that nobody holds. Arrays, plain objects and dates compare by content, the rest by identity.
 *
 * @example
 * const selectSpread = selectorFamily((id: string) =>
 *   createSelector(offers.selectById(id), (offer) => offer && offer.ask - offer.bid),
 * );
 */
export function selectorFamily<Args extends unknown[], S extends (state: never) => unknown>(
  factory: (...args: Args) => S,
): (...args: Args) => S {
  const cache = new WeakCache<S>();
  return (...args) => cache.obtain(keyFor(args, []), () => factory(...args));
}
