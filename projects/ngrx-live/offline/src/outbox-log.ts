import { Subject } from 'rxjs';
import { Draft, Mirror } from './outbox-draft';
import { Entry, inOrder, OutboxRecord, RESCUE_REVISION } from './outbox-format';
import { Platform } from './platform';

/** A change to the outbox. It may be run more than once, each time on a newer draft. */
export type Change = (draft: Draft) => void;

/** How often ended entries are looked over, in ms. */
const PRUNE_INTERVAL = 600_000;

/** After storage has failed, changes are kept in memory alone for this long, in ms. */
const REST = 2000;

/** Whether entries have been deleted whose ends this tab has not heard of. */
function hasMissedEnds(news: readonly OutboxRecord[], since: number): boolean {
  return since > 0 && news.some((record) => 'upTo' in record && record.upTo > since);
}

/**
 * The outbox of all features and users, as one tab has it. Each transaction first takes what other
 * tabs have stored, so a change always sees the newest state of its entry. The changes of one moment
 * share a transaction. If storage fails, they apply in memory, and are stored once it works again.
 */
export class OutboxLog {
  /** Emits the entries that have changed, in order, after each transaction. */
  readonly changes = new Subject<readonly Entry[]>();
  /** Emits when other tabs may have had writes saved that this one will never hear of. */
  readonly gaps = new Subject<void>();
  /** Whether the last transaction was stored. */
  isWorking: boolean;
  /** Whether what was stored before has been read, or cannot be. */
  isRead = false;

  readonly #platform: Platform;
  /** Makes room in storage, at the cost of what can be read again. */
  readonly #makeRoom: () => Promise<unknown>;
  readonly #outsideZone: (run: () => void) => void;
  readonly #mirror: Mirror = {
    entries: new Map(),
    unstored: new Set(),
    volatile: new Set(),
    own: new Set(),
    rescued: new Set(),
    revision: 0,
    lastOrder: 0,
  };
  /** New entries that are not in the mirror yet. */
  readonly #unplaced = new Map<string, Entry>();
  readonly #outdatedKeys = new Set<string>();
  #queued: { readonly change: Change; readonly done: () => void }[] = [];
  #isBusy = false;
  #failedAt = -Infinity;
  #prunedAt = -Infinity;

  constructor(
    platform: Platform,
    makeRoom: () => Promise<unknown>,
    outsideZone: (run: () => void) => void,
  ) {
    this.#platform = platform;
    this.#makeRoom = makeRoom;
    this.#outsideZone = outsideZone;
    // Without locks two tabs could send one write, so each keeps its own to itself.
    this.isWorking = !!platform.locks;
  }

  get(key: string): Entry | undefined {
    return this.#mirror.entries.get(key);
  }

  all(): Entry[] {
    return inOrder(this.#mirror.entries.values());
  }

  /** Whether storage has an entry as it is now. */
  isStored(key: string): boolean {
    return !this.#mirror.unstored.has(key);
  }

  /** Whether another tab, or the next run, may know of an entry. */
  isShared(key: string): boolean {
    return !!this.get(key)?.revision || this.#mirror.rescued.has(key);
  }

  /** The entries that storage has in an older state, from which another run would go on. */
  outdated(): Entry[] {
    return Array.from(this.#outdatedKeys).flatMap((key) => this.get(key) ?? []);
  }

  /** Whether storage is never to have an entry. */
  isVolatile(key: string): boolean {
    return this.#mirror.volatile.has(key);
  }

  /** Adds a new entry. One that `isVolatile` stays in this tab's memory. */
  add(entry: Entry, { isVolatile }: { isVolatile: boolean }): void {
    this.#mirror.own.add(entry.key);
    if (isVolatile) this.#mirror.volatile.add(entry.key);
    this.#unplaced.set(entry.key, entry);
    void this.change((draft) => draft.addOwn(entry));
  }

  /** Gives an entry the fields that `decide` returns for its newest state, if it returns any. */
  update<T>(key: string, decide: (entry: Entry<T>) => Partial<Entry<T>> | null): Promise<void> {
    return this.change((draft) => {
      const entry = draft.get(key) as Entry<T> | undefined;
      const fields = entry && decide(entry);
      if (fields) draft.put({ ...entry, ...fields });
    });
  }

  /** Resolves once the change has been applied and told, be it stored or not. */
  change(change: Change): Promise<void> {
    return new Promise((done) => {
      this.#queued.push({ change, done });
      if (this.#isBusy) return;
      this.#isBusy = true;
      this.#outsideZone(() => void Promise.resolve().then(() => this.#work()));
    });
  }

  /** Takes what other tabs have stored. */
  sync(): Promise<void> {
    return this.change(() => undefined);
  }

  /** The tab is closing, and will not live to see a transaction through. */
  rescue(): void {
    const platform = this.#platform;
    const mirror = this.#mirror;
    const rescued = [...this.#unplaced.values()].filter(
      ({ key }) => !mirror.volatile.has(key) && !mirror.rescued.has(key),
    );
    // They would go without the writes before them, which may be their parents.
    const hasGap = [...mirror.unstored].some(
      (key) => !mirror.volatile.has(key) && !this.isShared(key),
    );
    if (!rescued.length || !platform.locks || hasGap) return;
    for (const { key } of rescued) mirror.rescued.add(key);
    platform.outbox
      .rescue({ key: platform.randomKey(), revision: RESCUE_REVISION, rescued })
      .catch(() => rescued.forEach(({ key }) => mirror.rescued.delete(key)));
    platform.post({ type: 'changed' });
  }

  async #work(): Promise<void> {
    const batch = this.#queued;
    this.#queued = [];
    const run: Change = (draft) => {
      for (const { change } of batch) change(draft);
      if (Date.now() - this.#prunedAt >= PRUNE_INTERVAL) draft.prune(Date.now());
    };
    const stored = await this.#store(run);
    const draft = stored ?? new Draft(this.#mirror);
    if (!stored) run(draft);
    this.#apply(draft, { isStored: !!stored });
    for (const { done } of batch) done();
    // Whoever was told may have another change, which can join the next transaction.
    await Promise.resolve();
    if (this.#queued.length) void this.#work();
    else this.#isBusy = false;
  }

  /** Gives the draft that was stored, or `null`. */
  async #store(run: Change): Promise<Draft | null> {
    if (!this.#platform.locks || Date.now() - this.#failedAt < REST) return null;
    try {
      // After a failure the database may be a new one.
      const draft = await this.#transact(this.isWorking ? this.#mirror.revision : 0, run).catch(
        async (error: unknown) => {
          if ((error as Error | null)?.name === 'QuotaExceededError') await this.#makeRoom();
          return null;
        },
      );
      return draft ?? (await this.#transact(0, run));
    } catch {
      this.#failedAt = Date.now();
      return null;
    }
  }

  /** Gives `null` if all must be read first. */
  async #transact(since: number, run: Change): Promise<Draft | null> {
    let draft: Draft | null = null;
    let hasWritten = false;
    await this.#platform.outbox.transact(since, (news) => {
      if (hasMissedEnds(news, since)) return { put: [], remove: [] };
      draft = new Draft(this.#mirror);
      draft.takeNews(news, { isAll: since === 0 });
      run(draft);
      const changes = draft.toChanges();
      hasWritten = changes.put.length > 0;
      return changes;
    });
    if (hasWritten) this.#platform.post({ type: 'changed' });
    return draft;
  }

  #apply(draft: Draft, { isStored }: { isStored: boolean }): void {
    const { entries, unstored, volatile, own, rescued } = this.#mirror;
    for (const [key, entry] of draft.changed) {
      entries.set(key, entry);
      this.#unplaced.delete(key);
      if (draft.writtenKeys.has(key) && (!isStored || volatile.has(key))) unstored.add(key);
      else unstored.delete(key);
      if (unstored.has(key) && this.isShared(key)) this.#outdatedKeys.add(key);
      else this.#outdatedKeys.delete(key);
    }
    for (const key of draft.dropped) {
      for (const keys of [entries, unstored, volatile, own, rescued, this.#outdatedKeys])
        keys.delete(key);
    }
    this.#mirror.revision = draft.revision;
    this.#mirror.lastOrder = draft.lastOrder;
    if (Date.now() - this.#prunedAt >= PRUNE_INTERVAL) this.#prunedAt = Date.now();
    this.isWorking = isStored;
    this.changes.next(inOrder(draft.changed.values()));
    if (draft.hasGap && this.isRead) this.gaps.next();
    this.isRead = true;
  }
}
