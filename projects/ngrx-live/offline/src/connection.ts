import { DBSchema, IDBPDatabase, openDB } from 'idb';

/** How long the browser may take to open a database, or to begin a transaction, in ms. */
const PATIENCE = 5000;

/** A browser may leave a request unanswered for good, as behind another tab that is frozen. */
export function inTime<V>(request: Promise<V>): Promise<V> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error('IndexedDB does not answer.')), PATIENCE);
    request.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

interface Transaction {
  readonly done: Promise<void>;
  abort(): void;
}

/** Returns whether it was in time. One that is being committed goes on, and needs no more of its tab. */
function abort(transaction: Transaction): boolean {
  try {
    transaction.abort();
    return true;
  } catch {
    return false;
  }
}

/** A database that is opened on first use, and again after any failure. */
export class Connection<Schema extends DBSchema> {
  /** The database, for what cannot wait. */
  current?: IDBPDatabase<Schema>;

  readonly #name: string;
  readonly #create: (database: IDBPDatabase<Schema>) => void;
  #opening?: Promise<IDBPDatabase<Schema>>;
  readonly #running = new Set<Transaction>();
  readonly #interrupted = new WeakSet<Transaction>();
  #pause?: { readonly ended: Promise<void>; end(): void };

  constructor(name: string, create: (database: IDBPDatabase<Schema>) => void) {
    this.#name = name;
    this.#create = create;
  }

  /** Runs the work of a transaction, so that it takes effect whole or not at all. It may run twice. */
  async transact<Tx extends Transaction, V>(
    begin: (database: IDBPDatabase<Schema>) => Tx,
    work: (transaction: Tx) => Promise<V>,
  ): Promise<V> {
    let transaction: Tx | undefined;
    try {
      const database = this.current ?? (await inTime((this.#opening ??= this.#open())));
      while (this.#pause) await this.#pause.ended;
      transaction = begin(database);
      this.#running.add(transaction);
      const [result] = await Promise.all([work(transaction), transaction.done]);
      return result;
    } catch (error) {
      if (transaction && this.#interrupted.has(transaction))
        return await this.transact(begin, work);
      if (transaction) abort(transaction);
      if (this.current) this.close();
      throw error;
    } finally {
      if (transaction) this.#running.delete(transaction);
    }
  }

  /** A frozen tab cannot finish a transaction, and all other tabs would wait behind that. */
  setAwake(isAwake: boolean): void {
    if (isAwake) {
      this.#pause?.end();
      this.#pause = undefined;
    } else if (!this.#pause) {
      let end = (): void => undefined;
      const ended = new Promise<void>((resolve) => (end = resolve));
      this.#pause = { ended, end };
      for (const transaction of this.#running)
        if (abort(transaction)) this.#interrupted.add(transaction);
    }
  }

  /** Its transactions run to their end. */
  close(): void {
    void this.#opening?.then(
      (database) => database.close(),
      () => undefined,
    );
    this.#opening = this.current = undefined;
  }

  #open(): Promise<IDBPDatabase<Schema>> {
    const opening = openDB<Schema>(this.#name, 1, {
      upgrade: this.#create,
      // It stays `current`, so that its next use fails and tells its user that it may be gone.
      blocking: () => void opening.then((database) => database.close()),
    });
    opening.then(
      (database) => this.#opening === opening && (this.current = database),
      () => this.#opening === opening && (this.#opening = undefined),
    );
    return opening;
  }
}
