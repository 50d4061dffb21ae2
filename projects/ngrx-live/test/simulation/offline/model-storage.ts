/** As in `connection.ts`, in ms. */
const PATIENCE = 5000;

/** Like `structuredClone`, for plain data, and several times as fast. */
export function clone(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(clone);
  const copy = {};
  for (const name in value) copy[name] = clone(value[name]);
  return copy;
}

/** One database. Its transactions run one at a time: each waits, decides, commits, and is told. */
class ModelDatabase {
  private queue = [];

  constructor(
    private name,
    private world,
  ) {}

  /** What the first transaction can do next. A frozen tab holds up those behind its own. */
  nextEvent() {
    const [first] = this.queue;
    if (first?.commit) return { name: `${this.name} commits`, tab: first.tab, run: this.commit };
    return first?.tab.isRunning && { name: `${this.name} reads`, tab: first.tab, run: this.decide };
  }

  isHeldUpBy(tab) {
    return this.queue.some((each) => each.tab === tab && !each.commit);
  }

  /** What a tab that has gone had decided may yet be committed. */
  close(tab) {
    const survives = ({ commit, isRescue }) =>
      isRescue || (commit && this.world.random.chance(0.5));
    this.queue = this.queue.filter((each) => each.tab !== tab || survives(each));
  }

  /** `decide` reads, and gives the function that commits. */
  protected run(tab, decide) {
    return new Promise((resolve, reject) => {
      const transaction = { tab, decide, resolve, reject, timer: undefined };
      transaction.timer = setTimeout(() => this.abort(transaction), PATIENCE);
      this.queue.push(transaction);
    });
  }

  /** It needs no more of its tab. */
  protected runBlind(tab, commit) {
    return new Promise((resolve, reject) =>
      this.queue.push({ tab, commit, resolve, reject, isRescue: true }),
    );
  }

  private decide = () => {
    const [first] = this.queue;
    clearTimeout(first.timer);
    if (first.tab.hasBrokenStorage && this.world.random.chance(0.7)) this.abort(first);
    else first.commit = first.decide();
  };

  private commit = () => {
    const [first] = this.queue;
    if (first.tab.hasBrokenStorage) return this.abort(first);
    this.queue.shift();
    const result = first.commit();
    first.tab.post(this.name, () => first.resolve(result));
  };

  private abort(transaction) {
    this.queue = this.queue.filter((other) => other !== transaction);
    this.world.note(`${this.name} fails`, transaction.tab.name);
    if (this.name === 'outbox') this.world.ledger.onStorageFailure(transaction.tab);
    transaction.tab.post(this.name, () => transaction.reject(new Error('Storage has failed.')));
  }
}

export class ModelOutbox extends ModelDatabase {
  records = new Map();

  constructor(
    world,
    private onStored,
  ) {
    super('outbox', world);
  }

  /** The `OutboxStorage` of one tab. */
  of(tab) {
    return {
      transact: (since, decide) =>
        this.run(tab, () => {
          const news = [...this.records.values()].filter(
            ({ revision }) => revision > since || revision < 0,
          );
          const changes = clone(decide(clone(news.sort((a, b) => a.revision - b.revision))));
          return () => {
            tab.hasStartedBlind ??= false;
            this.store(changes);
          };
        }),
      rescue: (record) => {
        const put = [clone(record)];
        return this.runBlind(tab, () => this.store({ put, remove: [] }));
      },
    };
  }

  private store({ put, remove }) {
    for (const key of remove) this.records.delete(key);
    for (const record of put) {
      this.records.set(record.key, record);
      this.onStored(record);
    }
  }
}

export class ModelCache extends ModelDatabase {
  caches = new Map();

  constructor(world) {
    super('cache', world);
  }

  /** The `CacheStorage` of one tab. */
  of(tab) {
    const { caches } = this;
    return {
      read: (key) => this.run(tab, () => () => clone(caches.get(`${key}`) ?? null)),
      write: (key, decide) =>
        this.run(tab, () => {
          const old = caches.get(`${key}`);
          const write = decide(clone(old?.head), -Infinity);
          if (!write) return () => undefined;
          const kept = write.replaces ? undefined : old;
          const parts = [...(kept?.parts ?? []), ...clone([...write.parts])];
          const head = { ...clone(write.head), parts: parts.length };
          const answers = clone(write.answers) ?? kept?.answers;
          return () => void caches.set(`${key}`, { key, head, parts, answers });
        }),
      remove: (match) =>
        this.run(tab, () => {
          const gone = [...caches.values()].filter(({ head, key }) => match(head, key));
          return () => gone.forEach(({ key }) => caches.delete(`${key}`));
        }),
    };
  }
}
