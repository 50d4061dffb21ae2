import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { seedArticles } from '../articles/seed-articles';
import { seedCourses } from '../courses/seed-courses';
import { seedCustomers } from '../customers/seed-customers';
import { seedOffers } from '../offers/seed-offers';
import { seedQuestions } from '../questions/seed-questions';
import { Database } from './database';
import { FORMAT_VERSION, SCHEMA } from './schema';

/** Opens the demo's database, and creates and seeds it if it is new. */
export function openDatabase(path: string): Database {
  try {
    mkdirSync(dirname(path), { recursive: true });
    const db = new Database(path);
    db.exec('PRAGMA cache_size = -65536');
    // Checked under the write lock, since two instances may start on one new file.
    db.transaction(() => {
      if (isNew(db)) create(db);
    });
    // Only now, so that a file that is refused is left as it was.
    useWriteAheadLog(db);
    return db;
  } catch (cause) {
    const reason = (cause as Error).message;
    throw new Error(`Cannot open ${path}: ${reason}. Set DATABASE to another file.`, { cause });
  }
}

function isNew(db: Database): boolean {
  const version = db.value<number>('PRAGMA user_version');
  if (version === FORMAT_VERSION) return false;
  if (version > FORMAT_VERSION) {
    throw new Error(`its format is version ${version}, newer than this server's ${FORMAT_VERSION}`);
  }
  if (db.first('SELECT 1 FROM sqlite_schema')) throw new Error('it belongs to another program');
  return true;
}

function create(db: Database): void {
  db.exec(SCHEMA);
  for (const seed of [seedOffers, seedCustomers, seedCourses, seedArticles, seedQuestions])
    seed(db);
  db.exec(`PRAGMA user_version = ${FORMAT_VERSION}`);
}

function useWriteAheadLog(db: Database, attempts = 5): void {
  try {
    db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
  } catch (error) {
    if (attempts === 1) throw error;
    // This switch does not wait for another instance's lock, as an empty transaction does.
    db.transaction(() => undefined);
    useWriteAheadLog(db, attempts - 1);
  }
}
