// What a browser profile gives an app that works offline, and Node does not.
import * as fake from 'fake-indexeddb';
import { beforeEach } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';

// A destroyed app finishes its queued transactions, and would do so in the next test's profile.
// Each of their steps takes one turn of the event loop.
beforeEach(async () => {
  for (let turn = 0; turn < 200; turn++) await nextTurn();
});

/** Gives the apps that start from now on empty storage, free locks and a network. */
export function useNewProfile(): void {
  const classes = Object.entries(fake).filter(([name]) => name.startsWith('IDB'));
  Object.assign(globalThis, Object.fromEntries(classes), { indexedDB: new fake.IDBFactory() });
  Object.defineProperties(navigator, {
    locks: { value: createLocks(), configurable: true },
    onLine: { value: true, configurable: true },
  });
}

/** Exclusive Web Locks, granted in the order asked. */
function createLocks(): object {
  const queues = new Map<string, Promise<unknown>>();
  return {
    request(name: string, { signal }: LockOptions, hold: (lock: Lock) => unknown) {
      const held = Promise.allSettled([queues.get(name)]).then(() => {
        signal?.throwIfAborted();
        return hold({ name, mode: 'exclusive' });
      });
      queues.set(name, held);
      return held;
    },
  };
}
