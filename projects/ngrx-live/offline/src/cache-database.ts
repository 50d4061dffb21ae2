import { DBSchema, IDBPTransaction } from 'idb';
import {
  Answers,
  CacheHead,
  CacheKey,
  CachePart,
  CacheStorage,
  CacheWrite,
  StoredCache,
} from './cache-format';
import { pack, PackedPart, unpack } from './cache-packing';
import { Connection, inTime } from './connection';

/** Among a cache's parts, the answers have this number. */
const ANSWERS = -1;

interface Schema extends DBSchema {
  /** Beside each head, a wipe's time stands under `[user, feature]`. */
  heads: { key: string[]; value: CacheHead | number };
  parts: { key: (string | number)[]; value: CachePart | PackedPart | Answers };
}

type Transaction = IDBPTransaction<Schema, ['heads', 'parts'], 'readwrite'>;

/** The keys that begin so. In IndexedDB's order, an array comes after any number or text. */
function under(prefix: readonly (string | number)[]): IDBKeyRange {
  return IDBKeyRange.bound(prefix, [...prefix, []]);
}

/** The caches of all features, users and scopes in IndexedDB. */
export class CacheDatabase implements CacheStorage {
  readonly connection = new Connection<Schema>('ngrx-live cache', (database) => {
    database.createObjectStore('heads');
    database.createObjectStore('parts');
  });

  read(key: CacheKey): Promise<StoredCache | null> {
    return this.connection.transact(
      (database) => database.transaction(['heads', 'parts']),
      async (transaction) => {
        const parts = transaction.objectStore('parts');
        const [head, answers, rest] = await Promise.all([
          inTime(transaction.objectStore('heads').get(key)),
          parts.get([...key, ANSWERS]),
          parts.getAll(IDBKeyRange.bound([...key, 0], [...key, []])),
        ]);
        if (!head) return null;
        return { head, answers, parts: (rest as PackedPart[]).map(unpack) } as StoredCache;
      },
    );
  }

  write(
    key: CacheKey,
    decide: (head: CacheHead | undefined, wipedAt: number) => CacheWrite | null,
  ): Promise<void> {
    return this.#change(async (transaction) => {
      const heads = transaction.objectStore('heads');
      const parts = transaction.objectStore('parts');
      const [head, wipedAt = -Infinity] = (await inTime(
        Promise.all([heads.get(key), heads.get(key.slice(0, 2))]),
      )) as [CacheHead?, number?];
      const write = decide(head, wipedAt);
      if (!write) return;
      if (write.replaces) await parts.delete(under(key));
      let count = write.replaces ? 0 : (head?.parts ?? 0);
      if (write.answers) await parts.put(write.answers, [...key, ANSWERS]);
      // Waiting for a part ends the task. Nothing waits for the last, so a small write takes one.
      let lastPart: Promise<unknown> | undefined;
      for (const part of write.parts) {
        if (lastPart) await lastPart;
        lastPart = parts.put(pack(part), [...key, count++]);
      }
      const puts = [lastPart, heads.put({ ...write.head, parts: count }, key)];
      transaction.commit();
      await Promise.all(puts);
    });
  }

  remove(match: (head: CacheHead, key: CacheKey) => boolean): Promise<void> {
    return this.#change(async (transaction) => {
      const heads = transaction.objectStore('heads');
      const [keys, values] = await inTime(Promise.all([heads.getAllKeys(), heads.getAll()]));
      for (const [index, key] of keys.entries()) {
        const head = values[index];
        if (typeof head === 'number' || !match(head, key as CacheKey)) continue;
        await Promise.all([heads.delete(key), transaction.objectStore('parts').delete(under(key))]);
      }
    });
  }

  wipe(user: string, feature: string): Promise<void> {
    const time = Date.now();
    return this.#change(async (transaction) => {
      const heads = transaction.objectStore('heads');
      const all = under([user, feature]);
      await inTime(Promise.all([heads.delete(all), transaction.objectStore('parts').delete(all)]));
      await heads.put(time, [user, feature]);
    });
  }

  #change(work: (transaction: Transaction) => Promise<void>): Promise<void> {
    // What a power cut takes of it can be read again.
    const options = { durability: 'relaxed' } as const;
    return this.connection.transact(
      (database): Transaction => database.transaction(['heads', 'parts'], 'readwrite', options),
      work,
    );
  }
}
