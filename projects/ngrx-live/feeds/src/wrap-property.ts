/** Passes a client's property through `wrap`, whether the app sets it before or after the feed starts. */
export function wrapProperty<Value>(
  client: object,
  name: string,
  wrap: (theirs: Value) => Value,
): void {
  let wrapped = wrap(Reflect.get(client, name));
  Object.defineProperty(client, name, {
    configurable: true,
    get: () => wrapped,
    set: (theirs) => (wrapped = wrap(theirs)),
  });
}
