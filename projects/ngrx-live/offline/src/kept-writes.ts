import type { EntityId, SaveResult } from 'ngrx-live';
import {
  Answered,
  Binding,
  Ending,
  inSets,
  makesNewRow,
  Part,
  show,
  withId,
  Write,
  WriteSet,
} from 'ngrx-live/internal';
import { Awaiting } from './awaiting';
import { endedWith, verdictOf, writeOf } from './entries';
import { NO_ANSWER } from './failure';
import { FeatureCache } from './feature-cache';
import { isRepeatable } from './idempotence';
import { KeptSet } from './kept-set';
import { KeptHost, KeptWrite } from './kept-write';
import { keyToKeep } from './key-lifetime';
import { rebaseDelete } from './late-writes';
import { Entry, hasEnded, isLive } from './outbox-format';
import { OfflineContext, userOf } from './offline-context';
import { Sender } from './sender';
import { isOfRow } from './superseding';

/** Neighbours that are of one write set stay together. */
function bySet<T>(entries: readonly Entry<T>[]): Entry<T>[][] {
  const sets: Entry<T>[][] = [];
  for (const entry of entries) {
    const last = sets.at(-1);
    if (entry.set && last?.[0].set === entry.set) last.push(entry);
    else sets.push([entry]);
  }
  return sets;
}

/**
 * The writes that the scheduler has of a feature's outbox. Each tab has all of the user's live entries
 * as writes, and so shows them. The tab that sends one notes the verdict in the outbox, and the others
 * settle it from there.
 */
export class KeptWrites<T> implements KeptHost<T> {
  readonly inFlight = new Set<string>();
  /** That of the latest back end. It goes on sending when its route has gone. */
  contextOf?: Part<T>['contextOf'];

  readonly #kept = new Map<string, KeptWrite<T>>();
  readonly #unplaced = new Set<KeptWrite<T>>();
  readonly #children = new Set<KeptWrite<T>>();
  /** The writes that have ended here, and that the outbox has yet to hear of. */
  readonly #ending = new Map<string, { readonly savedIn?: Binding<T> }>();
  readonly #awaiting: Awaiting<T>;
  readonly #cache: FeatureCache<T>;
  /** No write here has a later place in the outbox. */
  #lastOrder = 0;

  constructor(
    readonly offline: OfflineContext<T>,
    cache: FeatureCache<T>,
    readonly review: (key: string) => void,
  ) {
    this.#cache = cache;
    this.#awaiting = new Awaiting(offline);
  }

  get size(): number {
    return this.#kept.size;
  }

  has(key: string): boolean {
    return this.#kept.has(key) || this.#ending.has(key);
  }

  /**
   * Whether the slice on show has a write, as pending or as just saved. One scope may have two slices,
   * if one of them began with a temporary id.
   */
  shows(key: string): boolean {
    const binding = this.#kept.get(key)?.set.context.binding ?? this.#ending.get(key)?.savedIn;
    return binding === this.offline.engine.bindings.current;
  }

  of({ key }: Pick<Write<T>, 'key'>): KeptWrite<T> | undefined {
    return this.offline.tab.kept.get(key) as KeptWrite<T> | undefined;
  }

  forget(kept: KeptWrite<T>): void {
    this.#unplaced.delete(kept);
    this.#children.delete(kept);
    if (this.#kept.get(kept.key) === kept) this.#kept.delete(kept.key);
    if (!this.#kept.size) this.#lastOrder = 0;
  }

  /** Takes a write that was just made here. */
  add(set: KeptSet<T>, write: Write<T>, entry: Entry<T>): void {
    this.#awaiting.add(entry.key, write);
    this.#unplaced.add(this.#track(set, write, entry));
  }

  /** Follows a set of kept writes through the scheduler. */
  observe(set: WriteSet<T>): void {
    const members = set.writes.flatMap((write) => this.of(write) ?? []);
    if (!members.length) return;
    const [first] = members;
    if (set.status === 'settled') for (const ending of set.endings) this.#finish(ending);
    if (set.status === 'dropped') first.close();
    if (set.status === 'sending') {
      first.set.isBeingSent = true;
      first.set.isLate ||= this.#cache.isShowing;
      for (const kept of members) kept.takeTurn();
    }
    if (set.status !== 'waiting') return;
    if (first.set.isBeingSent) {
      first.set.backOff();
      for (const kept of members) if (kept.turn === 'preparing') kept.endTurn();
    } else if (members.length < first.set.size) {
      // The scheduler has made a set of its own of it.
      first.moveTo(new KeptSet(this.offline, first.set.sender, first.set.context));
    }
  }

  /** Makes the scheduler have just those of these entries that are live. They come in order. */
  reconcile(sender: Sender<T>, entries: readonly Entry<T>[]): void {
    const arrivals: Entry<T>[] = [];
    const adoptArrivals = (): void => this.#adopt(sender, arrivals.splice(0));
    for (const set of bySet(entries)) {
      for (const { key } of set) {
        // Its user has left and come back while it travels. The new slice must have it too.
        const old = this.#kept.get(key);
        if (old?.write.context.binding.hasEnded) this.forget(old);
      }
      // Arrivals that are adopted together get one place, so a set that goes among older writes goes alone.
      const goesAlone = set[0].order < this.#lastOrder;
      if (goesAlone || set.some(({ key }) => this.#kept.has(key))) adoptArrivals();
      const isCurrent = (entry: Entry<T>): boolean =>
        isLive(entry) && this.#kept.get(entry.key)?.round === entry.round;
      const [current, others] = [set.filter(isCurrent), set.filter((entry) => !isCurrent(entry))];
      this.#end(others);
      this.#follow(current);
      for (const entry of others)
        if (isLive(entry) && !this.#ending.has(entry.key)) arrivals.push(entry);
      if (goesAlone) adoptArrivals();
    }
    adoptArrivals();
  }

  /** Offers the writes again that wait for one of these entries, which may be of any feature. */
  offerChildrenOf(entries: readonly Entry[]): void {
    const ended = new Set(entries.filter((entry) => !isLive(entry)).map(({ key }) => key));
    if (!ended.size) return;
    const isFreed = ({ entry }: KeptWrite<T>): boolean =>
      !!entry?.parents?.some((key) => ended.has(key));
    for (const set of new Set([...this.#children].filter(isFreed).map(({ set }) => set)))
      set.offer();
  }

  /** Ends the promise of an entry that has its verdict, unless this tab may yet hear a better one. */
  answer(entry: Entry<T>): void {
    if (!isLive(entry) && !this.inFlight.has(entry.key)) this.#awaiting.answer(entry);
  }

  /** Ends the try of a write whose tab has gone. */
  recover(key: string): void {
    const { log } = this.offline.tab;
    const kept = this.#kept.get(key);
    const seen = log.get(key);
    if (!kept || !seen) return;
    const mayRepeat = !!seen.attempt || isRepeatable(this.offline, kept.write);
    void log.update(key, ({ status, tries }) =>
      status === 'sending' && tries === seen.tries
        ? {
            status: mayRepeat ? 'waiting' : 'uncertain',
            error: NO_ANSWER,
            serverErrors: 0,
            hadUnclearTry: true,
          }
        : null,
    );
  }

  /** For a slice that was restored from outside, and has had its pending edits undone. */
  showAgain(): void {
    const { current } = this.offline.engine.bindings;
    const writes = Array.from(this.#kept.values(), ({ write }) => write);
    show(writes.filter(({ context }) => context.binding === current));
  }

  #track(set: KeptSet<T>, write: Write<T>, entry: Entry<T>): KeptWrite<T> {
    const kept = new KeptWrite(this, set, write, entry);
    this.#kept.set(entry.key, kept);
    if (entry.parents) this.#children.add(kept);
    this.offline.tab.kept.set(write.key, kept);
    return kept;
  }

  #follow(entries: readonly Entry<T>[]): void {
    const sets = new Set<KeptSet<T>>();
    for (const entry of entries) {
      const kept = this.#kept.get(entry.key);
      if (!kept) continue;
      this.#unplaced.delete(kept);
      this.#lastOrder = Math.max(this.#lastOrder, entry.order);
      kept.follow(entry);
      if (entry.status === 'waiting') sets.add(kept.set);
    }
    for (const set of sets) set.offer();
  }

  /** Settles writes of one set as their entries say. */
  #end(entries: readonly Entry<T>[]): void {
    const answered = entries.flatMap((entry): Answered<T>[] => {
      const kept = this.#kept.get(entry.key);
      kept?.close();
      return kept ? [{ write: kept.write, verdict: verdictOf(this.offline, entry) }] : [];
    });
    answered[0]?.write.context.scheduler.settle(answered);
  }

  #adopt(sender: Sender<T>, entries: readonly Entry<T>[]): void {
    const { contextOf, offline } = this;
    if (!contextOf || !entries.length) return;
    const { bindings, temporaryIds } = offline.engine;
    const before = this.#writesAfter(entries[0]);
    const byBinding = new Map<Binding<T>, Write<T>[][]>();
    for (const together of bySet(entries)) {
      const binding = bindings.of(together[0].owner);
      const context = contextOf(binding);
      const entryOf = new Map(together.map((entry) => [writeOf(offline, context, entry), entry]));
      for (const { key, ownsId, feature, id } of together) {
        // Its last round may have ended in this very step, and freed its id.
        if (ownsId && temporaryIds.isFreeFor(feature, id)) temporaryIds.claim(id);
        this.#awaiting.note(key, undefined);
      }
      for (const writes of inSets([...entryOf.keys()])) {
        const set = new KeptSet(offline, sender, context);
        set.isLate = set.isAdopted = true;
        for (const write of writes) this.#track(set, write, entryOf.get(write) as Entry<T>);
        if (!byBinding.get(binding)?.push(writes)) byBinding.set(binding, [writes]);
      }
    }
    const orderOf = (write: Write<unknown>): number => this.of(write)?.entry?.order ?? Infinity;
    for (const sets of byBinding.values()) {
      sets[0][0].context.scheduler.add(sets, before, (a, b) => orderOf(a) > orderOf(b));
    }
    this.#follow(entries);
  }

  /** The writes that were here before an entry, and come after it in the outbox. */
  #writesAfter({ order }: Entry<T>): Write<T>[] {
    const { log } = this.offline.tab;
    const isLater = ({ key }: KeptWrite<T>): boolean =>
      !this.inFlight.has(key) && (log.get(key)?.order ?? Infinity) > order;
    const later =
      order < this.#lastOrder ? [...this.#kept.values()].filter(isLater) : this.#unplaced;
    return Array.from(later, ({ write }) => write);
  }

  #finish({ write, outcome }: Ending<T>): void {
    const kept = this.of(write);
    if (!kept) return;
    const { key, round } = kept;
    const { binding, engine, refreshRows } = write.context;
    const { log, backlog, id: tabId } = this.offline.tab;
    const isSaved = !('message' in outcome);
    const hasNewId = isSaved && !write.ownsId && `${outcome.id}` !== `${write.id}`;
    // The outbox itself has ended it.
    if (kept.isOver) {
      // After a create that was repeated, the other tab may have written to its twin of this row.
      if (hasNewId)
        engine.bindings.step(() => engine.bindings.isCurrent(binding) && refreshRows([write.id]));
      return this.#awaiting.finish(key, outcome, binding);
    }
    this.#awaiting.note(key, [outcome, binding]);
    kept.close();
    this.#ending.set(key, isSaved ? { savedIn: binding } : {});
    const stored = log.update<T>(key, (entry) => {
      const isOthers = entry.status === 'sending' && entry.sender !== tabId;
      const stands = isSaved
        ? !hasEnded(entry)
        : isLive(entry) && entry.round === round && !isOthers;
      if (!stands) return null;
      const keyed = !isSaved && !outcome.cancelled && keyToKeep(entry, outcome, kept);
      return { ...endedWith(this.offline, outcome), ...keyed };
    });
    backlog.waitFor(stored);
    if (isSaved) this.#noteSaved(kept, outcome, { hasNewId });
    void stored.then(() => {
      this.#ending.delete(key);
      // The tab has slept until the outbox forgot the entry, so nothing else will end its promise.
      if (!log.get(key)) this.#awaiting.finishAsNoted(key);
      kept.endTurn();
    });
  }

  /** Tells the cache, and the entries of the row's other writes. */
  #noteSaved(
    saved: KeptWrite<T>,
    result: SaveResult<T>,
    { hasNewId }: { hasNewId: boolean },
  ): void {
    const { binding, scheduler } = saved.write.context;
    this.#cache.noteSaved(binding, saved.write, result);
    if (hasNewId && !makesNewRow(saved.write)) this.#moveRefused(saved.write, result.id);
    for (const write of scheduler.rowOf(binding, result.id)) {
      const kept = this.of(write);
      if (!kept) continue;
      const { key } = kept;
      const { id, changes } = write;
      if (write.operation === 'remove') {
        kept.set.isLate ||= saved.set.isLate;
        kept.waitFor(rebaseDelete(this.offline, key, saved, result));
      }
      // The server has replaced an id that the app had chosen, and they have followed.
      if (hasNewId)
        void this.offline.tab.log.update<T>(key, (entry) =>
          isLive(entry) ? { id, changes } : null,
        );
    }
  }

  /** A retry is to find its row under the id that the server has changed it to. */
  #moveRefused({ id: oldId, context }: Write<T>, id: EntityId): void {
    const { offline } = this;
    const { config } = offline.engine;
    const { owner } = context.binding;
    const isMoved = (entry: Entry): boolean =>
      entry.status === 'refused' &&
      entry.feature === config.name &&
      userOf(entry.owner) === userOf(owner) &&
      isOfRow(offline, entry, { id: oldId, scope: owner.scope });
    void offline.tab.log.change((draft) => {
      for (const entry of draft.all().filter(isMoved) as Entry<T>[]) {
        if (!makesNewRow(entry))
          draft.put({ ...entry, id, changes: withId(config, entry.changes, id) });
      }
    });
  }
}
