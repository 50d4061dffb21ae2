import { openDB } from 'idb';
import { readFileSync } from 'node:fs';

interface StoredTable {
  name: string;
  keyPath: string | string[] | null;
  indexes: { name: string; keyPath: string | string[] }[];
  records: { key: IDBValidKey; value: unknown }[];
}

interface StoredDatabase {
  name: string;
  version: number;
  tables: StoredTable[];
}

/** All that IndexedDB holds, whatever its layout. */
export async function readDatabases(): Promise<StoredDatabase[]> {
  const found: StoredDatabase[] = [];
  for (const { name = '', version = 0 } of await indexedDB.databases()) {
    const database = await openDB(name);
    const tables = [...database.objectStoreNames].map(async (name) => {
      const { store } = database.transaction(name);
      const indexes = [...store.indexNames].map((name) => ({
        name,
        keyPath: store.index(name).keyPath,
      }));
      const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()]);
      const records = keys.map((key, at) => ({ key, value: values[at] }));
      return { name, keyPath: store.keyPath, indexes, records };
    });
    found.push({ name, version, tables: await Promise.all(tables) });
    database.close();
  }
  return found;
}

/** Puts back what `readDatabases` gave under the release. */
export async function restoreDatabases(file: string): Promise<void> {
  const text = readFileSync(`released/0.2/stored/${file}.json`, 'utf8');
  for (const { name, version, tables } of withUndefined(JSON.parse(text)) as StoredDatabase[]) {
    const database = await openDB(name, version, {
      upgrade(created) {
        for (const { name, keyPath, indexes, records } of tables) {
          const store = created.createObjectStore(name, { keyPath });
          for (const index of indexes) store.createIndex(index.name, index.keyPath);
          for (const { key, value } of records) void store.put(value, keyPath ? undefined : key);
        }
      },
    });
    database.close();
  }
}

/** IndexedDB keeps `undefined`, for which the files have this text. */
function withUndefined(value: unknown): unknown {
  if (value === '(undefined)') return undefined;
  if (Array.isArray(value)) return value.map(withUndefined);
  if (!value || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, withUndefined(each)]));
}
