import type { Action } from '@ngrx/store';
import type { EntityId } from 'ngrx-live';
import { hint, Outbox, SavingContext, userChanged, Write } from 'ngrx-live/internal';
import { canStore, entryOf } from './entries';
import { FeatureCache } from './feature-cache';
import { KeptWrite } from './kept-write';
import { KeptWrites } from './kept-writes';
import { discard, Match, retry, wipe } from './outbox-commands';
import { Entry, hasEnded, isLive } from './outbox-format';
import { OutboxView } from './outbox-view';
import { Parts, userOf } from './parts';
import { Sender } from './sender';
import { isOfRow, supersedes } from './superseding';

interface HeardAction extends Action {
  readonly id?: EntityId;
  readonly status?: string;
  /** With this, a form clears only a refusal of its own. */
  readonly ɵeditId?: number;
}

/** The outbox as one feature and its current user have it (law 14). */
export class FeatureOutbox<T> implements Outbox<T> {
  private readonly writes: KeptWrites<T>;
  private readonly view: OutboxView<T>;
  private user: string | null = null;
  /** There is none for nobody. */
  private sender?: Sender<T>;
  /** How many wipes of a user without a name are under way. */
  private wipes = 0;

  constructor(
    private readonly parts: Parts<T>,
    cache: FeatureCache<T>,
  ) {
    const { runtime, tab } = parts;
    const { bindings, lifetime } = runtime;
    this.writes = new KeptWrites(parts, cache, (key) => bindings.step(() => this.review(key)));
    this.view = new OutboxView(parts);
    lifetime.add(tab.changes.subscribe((entries) => bindings.step(() => this.take(entries))));
    lifetime.add(
      bindings.leaving.subscribe(({ to, clearing }) => {
        if (clearing === 'reset' && to.key.user === undefined) this.wipeNameless();
      }),
    );
    const resync = (): void => bindings.dispatch(runtime.groups.actions.resync());
    lifetime.add(tab.log.gaps.subscribe(() => bindings.step(resync)));
    lifetime.add(bindings.entered.subscribe(() => this.takeAll()));
    lifetime.add(runtime.actions$.subscribe((action) => this.hear(action)));
    lifetime.add(() => this.sender?.stop());
    this.takeAll();
  }

  keep(context: SavingContext<T>, writes: readonly Write<T>[]): void {
    const { maxWrites } = this.parts.settings;
    this.followUser();
    const sender = context.binding.hasEnded ? undefined : this.sender;
    for (const write of writes) {
      if (write.refusal) continue;
      if (!sender) {
        write.refusal = userChanged();
      } else if (this.writes.size + this.view.refused.size >= maxWrites) {
        const text = `its outbox is full, with ${maxWrites} writes. Discard some, or raise \`maxWrites\`.`;
        write.refusal = new Error(text);
      } else {
        this.store(sender, context, write);
      }
    }
    // The app has taken a write from the user, and so likely has a session again.
    if (sender?.isUnauthorized) this.reauthorize();
  }

  private store(sender: Sender<T>, context: SavingContext<T>, write: Write<T>): void {
    const { parts } = this;
    const entry = entryOf(parts, context, write);
    const isStorable = canStore(parts, entry);
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !isStorable) {
      const text =
        'cannot store a write that holds a function or a class instance. For entities, give withOffline() `revive`.';
      hint(parts.runtime.config, 'unstorable write', text);
    }
    // Another tab would send a stored write ahead of one that it does not know.
    const previous = context.queue.lastOf(write.id)?.keeper as KeptWrite<T> | undefined;
    const followsVolatile = !!previous && parts.tab.log.isVolatile(previous.key);
    parts.tab.add(entry, { isStorable: isStorable && !followsVolatile });
    this.writes.add(sender, context, write, entry);
    this.supersede(entry);
  }

  /** A retry of a refused write must not put it over the user's own correction. */
  private supersede(entry: Entry<T>): void {
    for (const old of this.view.refused.values()) {
      // Not by their order: a retry goes to the end, and so may another tab's older write.
      const isEarlier = !entry.order || old.time < entry.time;
      if (!isEarlier || !supersedes(this.parts, entry, old)) continue;
      this.command(discard, ({ key, status }) => key === old.key && status === 'refused');
    }
  }

  /** Applies a command to entries of the current user. */
  private command(command: typeof retry, match: Match): void {
    const { user } = this;
    void this.parts.tab.log.change(command((entry) => this.isOf(user, entry) && match(entry)));
  }

  private isOf(user: string | null, { feature, owner }: Entry): boolean {
    return feature === this.parts.runtime.config.name && userOf(owner) === user;
  }

  private reauthorize(): void {
    this.command(retry, ({ status }) => status === 'unauthorized');
  }

  private hear({ type, id, status, ɵeditId: editId }: HeardAction): void {
    const { parts } = this;
    const { actions, apiActions, syncActions } = parts.runtime.groups;
    if (type === apiActions.connectionChanged.type && status === 'live') this.sender?.hurry();
    if (type === syncActions.init.type) this.writes.showAgain();
    if (type === syncActions.backendChanged.type) this.takeAll();
    if (type === actions.clearSaveError.type && id !== undefined) {
      const row = { id, scope: parts.runtime.bindings.current.owner.scope };
      this.command(
        discard,
        (entry) =>
          entry.status === 'refused' &&
          entry.editId === (editId ?? entry.editId) &&
          isOfRow(parts, entry, row),
      );
    }
  }

  private followUser(): void {
    const { parts, writes } = this;
    const user = userOf(parts.runtime.bindings.current.key);
    if (user === this.user) return;
    this.user = user;
    this.view.clear();
    this.sender?.stop();
    this.sender = undefined;
    if (user === null) return;
    this.sender = new Sender(parts, user, writes.inFlight, (key) => writes.recover(key));
    this.reauthorize();
  }

  /** Without `withUser`, nothing would tell when the user who is leaving comes back. */
  private wipeNameless(): void {
    this.wipes++;
    this.view.clear();
    this.sender?.stop();
    this.command(wipe, () => true);
    this.user = null;
    void this.parts.tab.log.sync().then(() => {
      this.wipes--;
      this.takeAll();
    });
  }

  /** For a slice, or a back end, that knows nothing of the outbox yet. */
  private takeAll(): void {
    const { runtime, tab } = this.parts;
    runtime.bindings.step(() => {
      this.followUser();
      if (tab.log.isRead) this.take(tab.log.all().filter((entry) => !hasEnded(entry)));
    });
  }

  private take(changed: readonly Entry[]): void {
    const { runtime, tab } = this.parts;
    this.followUser();
    const { view, sender, writes } = this;
    const entries = changed.filter(({ feature }) => feature === runtime.config.name) as Entry<T>[];
    const ours = this.wipes ? [] : entries.filter((entry) => this.isOf(this.user, entry));
    // A user who has just made a write, or asked for another try, should not wait for a timer.
    const isUrgent = ours.some(
      ({ key, status, error }) =>
        status === 'waiting' && !error && view.entries.get(key)?.error !== null,
    );
    const unheard = ours.filter(({ key, result }) => result && !writes.has(key));
    // A saved entry no longer tells its changes.
    const saved = ours.flatMap(({ key, result }) => (result && view.entries.get(key)) ?? []);
    const inDoubt = ours.filter((entry) => this.endsInDoubt(entry));
    view.take(ours);
    for (const entry of saved) this.supersede(entry);
    if (sender) {
      sender.follow(ours);
      writes.reconcile(sender, ours);
      sender.recoverOrphans();
      if (isUrgent) sender.pace.hurry();
    }
    if (tab.log.isRead) this.readAgain(unheard, inDoubt);
    for (const entry of entries) writes.answer(entry);
  }

  /** Whether a try of a write that has ended may have had an effect which this tab does not show. */
  private endsInDoubt(entry: Entry<T>): boolean {
    const { key, operation, status, attempts, sender } = entry;
    const isOldNews = this.view.refused.get(key)?.attempts === attempts;
    if (!entry.hadUnclearTry || isLive(entry) || isOldNews) return false;
    // The verdict is that of one request, and another may have taken effect too.
    const wasRepeated = attempts > 1;
    if (status !== 'saved') return wasRepeated || !this.writes.has(key);
    return wasRepeated && (operation === 'create' || sender !== this.parts.tab.id);
  }

  /** The `unheard` were saved by another tab, and this one never heard of them or had given them up. */
  private readAgain(unheard: readonly Entry<T>[], inDoubt: readonly Entry<T>[]): void {
    const { bindings, groups } = this.parts.runtime;
    const isOnShow = ({ owner }: Entry<T>): boolean => bindings.current.belongsTo(owner);
    const ids = [...unheard, ...inDoubt].filter(isOnShow).map(({ id, result }) => result?.id ?? id);
    // Only the list has a row whose id no reply has told.
    const mayHaveTwin = inDoubt.some((entry) => entry.operation === 'create' && isOnShow(entry));
    if (mayHaveTwin) bindings.dispatch(groups.actions.resync());
    if (ids.length) bindings.dispatch(groups.syncActions.invalidated({ ids }));
  }

  private review(key: string): void {
    const { sender, writes } = this;
    const entry = this.parts.tab.log.get(key) as Entry<T> | undefined;
    const isOurs = entry && !this.wipes && this.isOf(this.user, entry);
    if (isOurs && sender) writes.reconcile(sender, [entry]);
    if (entry) writes.answer(entry);
    sender?.noteEnd();
  }
}
