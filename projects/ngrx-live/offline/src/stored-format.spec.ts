import { readFileSync } from 'node:fs';
import { openDB } from 'idb';
import { settled, useBrowser } from '../../test/offline-browser';

const browser = useBrowser();
const stored = JSON.parse(readFileSync('projects/ngrx-live/test/offline-format-1.json', 'utf8'));

/** Lays the databases out by hand, as format 1 has them. */
async function storeFormat1() {
  const outbox = await openDB('ngrx-live outbox', 1, {
    upgrade: (database) =>
      void database
        .createObjectStore('writes', { keyPath: 'key' })
        .createIndex('revision', 'revision'),
  });
  for (const record of stored.outbox) await outbox.put('writes', record);
  const cache = await openDB('ngrx-live cache', 1, {
    upgrade: (database) => ['heads', 'parts'].forEach((name) => database.createObjectStore(name)),
  });
  for (const name of ['heads', 'parts']) {
    for (const [key, value] of stored[name]) await cache.put(name, value, key);
  }
  return outbox;
}

it('opens a cache and an outbox of format 1 whole, and leaves a later format alone', async () => {
  const outbox = await storeFormat1();
  const offline = { idempotent: true, maxAge: Infinity };
  const tab = await browser().open({ user: 'ann', offline });
  await settled();

  expect(tab.collection.all()).toEqual([
    { id: 1, name: 'done' },
    { id: 3, name: 'parent' },
    { id: -1798000000000002, name: 'child', price: 3 },
  ]);
  expect(tab.outbox.refused()).toMatchObject([{ id: 3, error: { status: 403 } }]);
  const create = await tab.request('create');
  expect(create).toMatchObject({ args: [{ name: 'child', price: 3 }], idempotencyKey: 'b2-1' });
  create.reply({ id: 4, name: 'child', price: 3 });
  expect((await tab.request('command')).args).toEqual([1, 'complete', { note: 'n' }]);
  expect(await outbox.get('writes', 'of a later release')).toEqual(stored.outbox.at(-1));
});
