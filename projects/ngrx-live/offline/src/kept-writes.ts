import { Binding, outboxSlotOf, SavingContext, show, Write } from 'ngrx-live/internal';
import { Awaiting } from './awaiting';
import { endedWith, Outcome, writeOf } from './entries';
import { NO_ANSWER } from './failure';
import { FeatureCache } from './feature-cache';
import { isRepeatable } from './idempotence';
import { KeptHost, KeptWrite } from './kept-write';
import { keyToKeep } from './key-lifetime';
import { Entry, hasEnded, isLive } from './outbox-format';
import { Parts } from './parts';
import { Sender } from './sender';

/**
 * The writes that a feature's pipeline has for the outbox. Each tab has all of the user's live
 * entries as writes, and so shows them. The tab that sends one notes the verdict in the outbox, and
 * the others settle it from there.
 */
export class KeptWrites<T> implements KeptHost<T> {
  readonly inFlight = new Set<string>();

  private readonly kept = new Map<string, KeptWrite<T>>();
  private readonly unplaced = new Set<KeptWrite<T>>();
  /** The writes that have ended here, and that the outbox has yet to hear of. */
  private readonly ending = new Map<string, { readonly isShownSaved: boolean }>();
  private readonly awaiting: Awaiting<T>;
  /** No write here has a later place in the outbox. */
  private lastOrder = 0;

  constructor(
    readonly parts: Parts<T>,
    private readonly cache: FeatureCache<T>,
    readonly review: (key: string) => void,
  ) {
    this.awaiting = new Awaiting(parts);
  }

  get size(): number {
    return this.kept.size;
  }

  /** Whether the slice has a write, as pending or as just saved. */
  has(key: string): boolean {
    return this.kept.has(key) || !!this.ending.get(key)?.isShownSaved;
  }

  isFromCache(): boolean {
    return this.cache.isShowing;
  }

  forget(kept: KeptWrite<T>): void {
    this.unplaced.delete(kept);
    if (this.kept.get(kept.key) === kept) this.kept.delete(kept.key);
    if (!this.kept.size) this.lastOrder = 0;
  }

  /** Takes a write that was just made here. */
  add(sender: Sender<T>, context: SavingContext<T>, write: Write<T>, entry: Entry<T>): void {
    this.awaiting.add(entry.key, write);
    this.unplaced.add(this.track(sender, context, write, entry));
  }

  /** Makes the pipeline have just those of these entries that are live. They come in order. */
  reconcile(sender: Sender<T>, entries: readonly Entry<T>[]): void {
    const arrivals: Entry<T>[] = [];
    const adoptArrivals = (): void => this.adopt(sender, arrivals.splice(0));
    for (const entry of entries) {
      // Its user has left and come back while it travels. The new slice and queue must have it too.
      const old = this.kept.get(entry.key);
      if (old?.context.binding.hasEnded) this.forget(old);
      // Arrivals that are adopted together get one place, so one that goes among older writes goes alone.
      const goesAlone = entry.order < this.lastOrder;
      if (goesAlone || this.kept.has(entry.key)) adoptArrivals();
      const kept = this.kept.get(entry.key);
      const isCurrent = isLive(entry) && kept?.round === entry.round;
      if (kept && isCurrent) this.follow(kept, entry);
      else kept?.end(entry);
      if (isLive(entry) && !isCurrent && !this.ending.has(entry.key)) arrivals.push(entry);
      if (goesAlone) adoptArrivals();
    }
    adoptArrivals();
  }

  /** Ends the promise of an entry that has its verdict, unless this tab may yet hear a better one. */
  answer(entry: Entry<T>): void {
    if (!isLive(entry) && !this.inFlight.has(entry.key)) this.awaiting.answer(entry);
  }

  /** Ends the try of a write whose tab has gone. */
  recover(key: string): void {
    const { log } = this.parts.tab;
    const kept = this.kept.get(key);
    const seen = log.get(key);
    if (!kept || !seen) return;
    const mayRepeat = !!seen.attempt || isRepeatable(this.parts, kept.context, kept.write);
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
    const { current } = this.parts.runtime.bindings;
    const shown = [...this.kept.values()].filter(({ context }) => context.binding === current);
    const writes = shown.map(({ write }) => write);
    if (shown.length) show(shown[0].context, writes);
  }

  private track(
    sender: Sender<T>,
    context: SavingContext<T>,
    write: Write<T>,
    entry: Entry<T>,
  ): KeptWrite<T> {
    const kept = new KeptWrite(this, sender, context, write, entry);
    this.kept.set(entry.key, kept);
    write.finish = (outcome, binding) => this.finish(kept, outcome, binding);
    return kept;
  }

  private follow(kept: KeptWrite<T>, entry: Entry<T>): void {
    this.unplaced.delete(kept);
    this.lastOrder = Math.max(this.lastOrder, entry.order);
    kept.follow(entry);
  }

  private adopt(sender: Sender<T>, entries: readonly Entry<T>[]): void {
    const { runtime } = this.parts;
    const { pipeline } = outboxSlotOf<T>(runtime);
    if (!pipeline || !entries.length) return;
    const before = this.writesAfter(entries[0]);
    const byContext = new Map<SavingContext<T>, Write<T>[]>();
    const adopted = entries.map((entry) => {
      const context = pipeline.contextOf(runtime.bindings.of(entry.owner));
      const write = writeOf(this.parts, entry);
      if (!byContext.has(context)) byContext.set(context, []);
      byContext.get(context)?.push(write);
      // Its last round may have ended in this very step, and freed its id.
      const isFree = entry.ownsId && runtime.temporaryIds.isFreeFor(entry.feature, entry.id);
      if (isFree) runtime.temporaryIds.claim(entry.id);
      this.awaiting.note(entry.key, undefined);
      return [this.track(sender, context, write, entry), entry] as const;
    });
    for (const [context, writes] of byContext) pipeline.adopt(context, writes, before);
    for (const [kept, entry] of adopted) this.follow(kept, entry);
  }

  /** The writes that were here before an entry, and come after it in the outbox. */
  private writesAfter({ order }: Entry<T>): Write<T>[] {
    const { log } = this.parts.tab;
    const isLater = ({ key }: KeptWrite<T>): boolean =>
      !this.inFlight.has(key) && (log.get(key)?.order ?? Infinity) > order;
    const later = order < this.lastOrder ? [...this.kept.values()].filter(isLater) : this.unplaced;
    return Array.from(later, ({ write }) => write);
  }

  private finish(kept: KeptWrite<T>, outcome: Outcome<T>, binding: Binding<T> | null): void {
    const { key, round, write, context } = kept;
    const { log, id: tabId } = this.parts.tab;
    // The outbox itself has ended it.
    if (kept.isOver) return this.awaiting.finish(key, outcome, binding);
    this.awaiting.note(key, [outcome, binding]);
    kept.close();
    const isSaved = !('message' in outcome);
    this.ending.set(key, { isShownSaved: isSaved && !context.binding.hasEnded });
    const stored = log.update<T>(key, (entry) => {
      const isOthers = entry.status === 'sending' && entry.sender !== tabId;
      const stands = isSaved
        ? !hasEnded(entry)
        : isLive(entry) && entry.round === round && !isOthers;
      if (!stands) return null;
      const keyed = !isSaved && !outcome.cancelled && keyToKeep(entry, outcome, kept);
      return { ...endedWith(this.parts, outcome), ...keyed };
    });
    if (isSaved) this.cache.noteSaved(context.binding, write, outcome);
    if (isSaved && !write.ownsId && `${outcome.id}` !== `${write.id}`) this.redirect(outcome.id);
    void stored.then(() => {
      this.ending.delete(key);
      // The tab has slept until the outbox forgot the entry, so nothing else will end its promise.
      if (!log.get(key)) this.awaiting.finishAsNoted(key);
      kept.endTurn();
    });
  }

  /** The server has replaced an id that the app had chosen, and the row's other writes have followed. */
  private redirect(id: Write<T>['id']): void {
    for (const { key, write } of this.kept.values()) {
      if (write.id !== id) continue;
      const { changes } = write;
      void this.parts.tab.log.update<T>(key, (entry) => (isLive(entry) ? { id, changes } : null));
    }
  }
}
