/** A map that holds a value only while someone else does. */
export class WeakCache<V extends object> {
  readonly entries = new Map<string, WeakRef<V>>();

  readonly #registry = new FinalizationRegistry<string>((key) => {
    // The key may have been given a new value since the old one was collected.
    if (!this.entries.get(key)?.deref()) this.entries.delete(key);
  });

  obtain(key: string, create: () => V): V {
    let value = this.entries.get(key)?.deref();
    if (!value) {
      value = create();
      this.entries.set(key, new WeakRef(value));
      this.#registry.register(value, key);
    }
    return value;
  }
}
