import {
  Entry,
  FORMATS,
  hasEnded,
  OutboxChanges,
  OutboxRecord,
  PRUNE_KEY,
  PruneMark,
  Rescue,
} from './outbox-format';

/** What one tab knows of the outbox. */
export interface Mirror {
  readonly entries: Map<string, Entry>;
  /** The entries that storage lacks, or has in an older state. */
  readonly unstored: Set<string>;
  /** Those of them that it cannot hold. */
  readonly volatile: Set<string>;
  /** Those that this tab has made. */
  readonly own: Set<string>;
  /** Those that it has left to the other tabs as it was frozen or left, before they had a place. */
  readonly rescued: Set<string>;
  revision: number;
  lastOrder: number;
}

/** How long an ended entry is kept for the other tabs, in ms. */
const AFTERLIFE = 3_600_000;

const UNKNOWN_END = {
  message: 'ngrx-live: a write has left the outbox unheard. Whether it was saved is not known.',
  status: null,
  body: null,
};

/** The changes of one transaction to a mirror. They apply only once it has been committed. */
export class Draft {
  /** The new state of each entry that has one. */
  readonly changed = new Map<string, Entry>();
  /** The entries that are to be forgotten. */
  readonly dropped: string[] = [];
  revision: number;
  lastOrder: number;
  /** Whether writes may have come and gone that this tab has never heard of. */
  hasGap = false;

  readonly #mirror: Mirror;
  readonly #written = new Set<string>();
  readonly #spentRescues: string[] = [];
  #mark?: Omit<PruneMark, 'revision'>;

  constructor(mirror: Mirror) {
    this.#mirror = mirror;
    this.revision = mirror.revision;
    this.lastOrder = mirror.lastOrder;
  }

  /** The keys of the entries that this tab has changed. */
  get writtenKeys(): ReadonlySet<string> {
    return this.#written;
  }

  get(key: string): Entry | undefined {
    return this.changed.get(key) ?? this.#mirror.entries.get(key);
  }

  all(): Entry[] {
    return [...new Map([...this.#mirror.entries, ...this.changed]).values()];
  }

  put(entry: Entry): void {
    this.changed.set(entry.key, entry);
    this.#written.add(entry.key);
  }

  /** Like `put`, behind all other writes. */
  append(entry: Entry): void {
    this.put({ ...entry, order: ++this.lastOrder });
  }

  /** Gives a new entry of this tab's its place, unless another tab has done that. */
  addOwn(entry: Entry): void {
    if (this.get(entry.key)) return;
    if (this.#hasEndedElsewhere(entry)) this.#drop(entry);
    else this.append(entry);
  }

  /** Takes what other tabs have stored. With `isAll`, what is not among the records is gone. */
  takeNews(records: readonly OutboxRecord[], { isAll }: { isAll: boolean }): void {
    if (isAll) this.revision = 0;
    const rescues = records.filter((record): record is Rescue => 'rescued' in record);
    for (const record of records) {
      if ('rescued' in record) continue;
      this.revision = Math.max(this.revision, record.revision);
      // A later release may be at work in another tab. Its entries are left to it.
      if ('format' in record && FORMATS.includes(record.format)) this.#takeEntry(record);
    }
    if (isAll) this.#takeAbsences(records);
    const { entries, unstored, volatile } = this.#mirror;
    for (const key of unstored) {
      if (!this.changed.has(key) && !volatile.has(key)) this.put(entries.get(key) as Entry);
    }
    for (const { key, rescued } of rescues) {
      for (const entry of rescued) if (!this.get(entry.key)) this.append(entry);
      this.#spentRescues.push(key);
    }
  }

  /** Forgets the entries that ended long ago, unless another still needs to know their ids. */
  prune(now: number): void {
    const all = this.all();
    const open = all.filter((entry) => !hasEnded(entry));
    const needed = new Set(open.flatMap(({ mentions, parents = [] }) => [...mentions, ...parents]));
    const isOld = (entry: Entry): boolean =>
      hasEnded(entry) &&
      (entry.endTime ?? 0) < now - AFTERLIFE &&
      !needed.has(`${entry.id}`) &&
      !needed.has(entry.key);
    // Storage has yet to hear of such an end, and would give the write back as live.
    const isUntold = ({ key, revision }: Entry): boolean =>
      revision > 0 && this.#mirror.unstored.has(key);
    const old = all.filter((entry) => isOld(entry) && !isUntold(entry));
    for (const { key } of old) this.dropped.push(key);
    if (old.some(({ revision }) => revision)) this.#mark = { key: PRUNE_KEY, upTo: this.revision };
  }

  /** Numbers what was written, and gives it for storing. */
  toChanges(): OutboxChanges {
    const put: OutboxRecord[] = [];
    const dropped = new Set(this.dropped);
    for (const key of this.#written) {
      if (this.#mirror.volatile.has(key) || dropped.has(key)) continue;
      const entry = { ...(this.changed.get(key) as Entry), revision: ++this.revision };
      this.changed.set(key, entry);
      put.push(entry);
    }
    // It has the highest revision, so that none is ever given twice.
    if (this.#mark) put.push({ ...this.#mark, revision: ++this.revision });
    return { put, remove: [...dropped, ...this.#spentRescues] };
  }

  #takeEntry(entry: Entry): void {
    this.lastOrder = Math.max(this.lastOrder, entry.order);
    const known = this.#mirror.entries.get(entry.key);
    const { key, revision, attempts } = entry;
    if (known?.revision === revision) return;
    // That the server has taken a write outranks whatever another tab has made of it since.
    if (known?.status !== 'saved') this.changed.set(key, entry);
    // That tab's request may have taken effect too.
    else if (attempts > known.attempts) this.put({ ...known, attempts, hadUnclearTry: true });
  }

  #takeAbsences(records: readonly OutboxRecord[]): void {
    const keysIn = (record: OutboxRecord): string[] =>
      'rescued' in record ? record.rescued.map(({ key }) => key) : [record.key];
    const present = new Set(records.flatMap(keysIn));
    const prunedUpTo = records.find((record) => 'upTo' in record)?.upTo ?? 0;
    this.hasGap = prunedUpTo > this.#mirror.revision;
    for (const entry of this.#mirror.entries.values()) {
      if (present.has(entry.key) || (!entry.revision && !this.#hasEndedElsewhere(entry))) continue;
      // Otherwise the browser has deleted the database, and only the tabs that are open know.
      const wasPruned = entry.revision <= prunedUpTo;
      if (!wasPruned && (hasEnded(entry) || this.#mirror.own.has(entry.key))) this.put(entry);
      else this.#drop(entry);
    }
  }

  /** For an entry that storage lacks: whether another tab has taken up its rescue, and forgotten it again. */
  #hasEndedElsewhere({ key }: Entry): boolean {
    return this.hasGap && this.#mirror.rescued.has(key);
  }

  #drop(entry: Entry): void {
    this.dropped.push(entry.key);
    if (hasEnded(entry)) return;
    this.changed.set(entry.key, { ...entry, status: 'discarded', error: UNKNOWN_END });
  }
}
