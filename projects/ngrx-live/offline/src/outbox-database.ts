import { DBSchema } from 'idb';
import { Connection, inTime } from './connection';
import {
  OutboxChanges,
  OutboxRecord,
  OutboxStorage,
  Rescue,
  RESCUE_REVISION,
} from './outbox-format';

interface Schema extends DBSchema {
  writes: { key: string; value: OutboxRecord; indexes: { revision: number } };
}

/** The outbox in IndexedDB. It is apart from the cache, so that no cache write can delay or fail it. */
export class OutboxDatabase implements OutboxStorage {
  readonly connection = new Connection<Schema>('ngrx-live outbox', (database) => {
    database.createObjectStore('writes', { keyPath: 'key' }).createIndex('revision', 'revision');
  });

  transact(since: number, decide: (news: readonly OutboxRecord[]) => OutboxChanges): Promise<void> {
    return this.connection.transact(
      // Strict, so that what is called stored outlives a power cut too.
      (database) => database.transaction('writes', 'readwrite', { durability: 'strict' }),
      async (transaction) => {
        const { store } = transaction;
        const ranges = [IDBKeyRange.lowerBound(since, true), RESCUE_REVISION];
        const reads = ranges.map((range) => store.index('revision').getAll(range));
        const { put, remove } = decide((await inTime(Promise.all(reads))).flat());
        const requests = [
          ...remove.map((key) => store.delete(key)),
          ...put.map((record) => store.put(record)),
        ];
        transaction.commit();
        await Promise.all(requests);
      },
    );
  }

  async rescue(record: Rescue): Promise<void> {
    const transaction = this.connection.current?.transaction('writes', 'readwrite');
    if (!transaction) throw new Error('IndexedDB is not open.');
    const stored = Promise.all([transaction.store.put(record), transaction.done]);
    // A page that is left hears no more events, and only these commit a transaction by themselves.
    transaction.commit();
    await stored;
  }
}
