import type { Action } from '@ngrx/store';
import type { EntityId } from 'ngrx-live';
import {
  Answered,
  hint,
  knownRow,
  OwnerChange,
  Part,
  SendWrites,
  userChanged,
  Write,
  WriteSet,
} from 'ngrx-live/internal';
import type { Observable } from 'rxjs';
import { canStore, entryOf } from './entries';
import { FeatureCache } from './feature-cache';
import { requestKept } from './kept-request';
import { KeptSet } from './kept-set';
import { KeptWrite } from './kept-write';
import { KeptWrites } from './kept-writes';
import { checkDelete, needsCurrentRow } from './late-writes';
import { discard, Match, retry, wipe } from './outbox-commands';
import { Entry, hasEnded, inOrder, isLive } from './outbox-format';
import { outboxReducer, OutboxView } from './outbox-view';
import { followParents } from './parent-entries';
import { OfflineContext, userOf } from './offline-context';
import { Sender } from './sender';
import { isOfRow, supersedes } from './superseding';

interface HeardAction extends Action {
  readonly id?: EntityId;
  readonly status?: string;
  /** With this, a form clears only a refusal of its own. */
  readonly ɵeditId?: number;
}

/** The outbox as one feature and its current user have it (law 14). */
export class FeatureOutbox<T> implements Part<T> {
  readonly reducer: Part<T>['reducer'];

  readonly #offline: OfflineContext<T>;
  /** The keys of the entries whose turns have just ended. */
  readonly #toReview = new Set<string>();
  readonly #writes: KeptWrites<T>;
  readonly #view: OutboxView<T>;
  #user: string | null = null;
  /** There is none for nobody. */
  #sender?: Sender<T>;
  /** How many wipes of a user without a name are under way. */
  #wipes = 0;

  constructor(offline: OfflineContext<T>, cache: FeatureCache<T>) {
    this.#offline = offline;
    const { engine, tab } = offline;
    const { bindings, lifetime } = engine;
    this.#writes = new KeptWrites(offline, cache, (key) => this.#reviewSoon(key));
    this.reducer = outboxReducer(engine.config.name);
    this.#view = new OutboxView(offline);
    lifetime.add(tab.changes.subscribe((entries) => bindings.step(() => this.#take(entries))));
    const resync = (): void => bindings.dispatch(engine.groups.actions.resync());
    lifetime.add(tab.log.gaps.subscribe(() => bindings.step(resync)));
    lifetime.add(() => this.#sender?.stop());
    this.#takeAll();
  }

  afterAction({ type, id, status, ɵeditId: editId }: HeardAction): void {
    const { actions, apiActions, syncActions } = this.#offline.engine.groups;
    if (type === apiActions.connectionChanged.type && status === 'live') this.#sender?.hurry();
    if (type === syncActions.init.type) this.#writes.showAgain();
    if (type === syncActions.backendChanged.type) this.#takeAll();
    if (type === actions.clearSaveError.type && id !== undefined) {
      const row = { id, scope: this.#offline.engine.bindings.current.owner.scope };
      this.#command(
        discard,
        (entry) =>
          entry.status === 'refused' &&
          entry.editId === (editId ?? entry.editId) &&
          isOfRow(this.#offline, entry, row),
      );
    }
  }

  leave({ to, clearing }: OwnerChange<T>): void {
    if (clearing === 'reset' && to.key.user === undefined) this.#wipeNameless();
  }

  enter(): void {
    this.#takeAll();
  }

  keeperOf(write: Write<T>): KeptWrite<T> | undefined {
    return this.#writes.of(write);
  }

  observe(set: WriteSet<T>): void {
    if (set.status === 'waiting' && !this.keeperOf(set.writes[0])) this.#keep(set.writes);
    else this.#writes.observe(set);
  }

  holds({ writes }: WriteSet<T>): boolean {
    return !!this.keeperOf(writes[0])?.set.isHeld();
  }

  needsRow(write: Write<T>): 'required' | 'wanted' | false {
    const { entry, set } = this.keeperOf(write) ?? {};
    if (entry && set?.isLate && needsCurrentRow(this.#offline, write, entry)) return 'required';
    // The oldest entries do not tell whether an upsert had a row.
    return (
      write.operation === 'upsert' &&
      write.rowExists === undefined &&
      !knownRow(write) &&
      !!write.context.client.backend.get &&
      'wanted'
    );
  }

  check(write: Write<T>): void {
    const { entry, set } = this.keeperOf(write) ?? {};
    if (entry) followParents(this.#offline, write, entry);
    if (entry && set?.isLate) checkDelete(this.#offline, write, entry);
  }

  wrapRequest(writes: readonly Write<T>[], send: SendWrites<T>): Observable<Answered<T>[]> {
    const members = writes.flatMap((write) => this.keeperOf(write) ?? []);
    return members.length ? requestKept(this.#offline, members, send) : send(writes);
  }

  postpones({ write, verdict }: Answered<T>): boolean {
    return !!this.keeperOf(write)?.postpones(verdict);
  }

  /** Stores the writes of a set that was just made, or else refuses them. */
  #keep(writes: readonly Write<T>[]): void {
    const { maxWrites } = this.#offline.settings;
    const [{ context }] = writes;
    this.#followUser();
    const sender = this.#sender;
    const set = sender && new KeptSet(this.#offline, sender, context);
    const setKey = writes.length > 1 ? this.#offline.tab.platform.randomKey() : undefined;
    for (const write of writes) {
      if (write.refusal) continue;
      const isFull = this.#writes.size + this.#view.refused.size >= maxWrites;
      const text = `its outbox is full, with ${maxWrites} writes. Discard some, or raise \`maxWrites\`.`;
      if (set && !isFull) this.#store(set, write, setKey);
      else context.scheduler.amend(write, { refusal: set ? new Error(text) : userChanged() });
    }
    // The app has taken a write from the user, and so likely has a session again.
    if (sender?.isUnauthorized && !context.binding.hasEnded) this.#reauthorize();
  }

  #store(set: KeptSet<T>, write: Write<T>, setKey?: string): void {
    const offline = this.#offline;
    const { scheduler, binding } = write.context;
    // Later writes have no keeper yet.
    const keysOf = (others: readonly Write<T>[]): string[] =>
      others
        .flatMap((other) => this.keeperOf(other) ?? [])
        .filter((kept) => kept.set !== set)
        .map(({ key }) => key);
    const parents = keysOf(scheduler.parentsOf(write));
    const previous = keysOf(scheduler.rowOf(binding, write.id)).at(-1);
    const entry = entryOf(offline, write, {
      ...(previous && write.operation === 'remove' && { follows: previous }),
      ...(setKey && { set: setKey }),
      ...(parents.length && { parents }),
    });
    const isStorable = canStore(offline, entry);
    if ((typeof ngDevMode === 'undefined' || ngDevMode) && !isStorable) {
      const text =
        'cannot store a write that holds a function or a class instance. For entities, give withOffline() `revive`.';
      hint(offline.engine.config, 'unstorable write', text);
    }
    // Another tab would send a stored write ahead of one that it does not know.
    const followsVolatile = !!previous && offline.tab.log.isVolatile(previous);
    offline.tab.add(entry, { isStorable: isStorable && !followsVolatile });
    this.#writes.add(set, write, entry);
    this.#supersede(entry);
  }

  /** A retry of a refused write must not put it over the user's own correction. */
  #supersede(entry: Entry<T>): void {
    for (const old of this.#view.refused.values()) {
      // Not by their order: a retry goes to the end, and so may another tab's older write.
      const isEarlier = !entry.order || old.time < entry.time;
      if (!isEarlier || !supersedes(this.#offline, entry, old)) continue;
      this.#command(discard, ({ key, status }) => key === old.key && status === 'refused');
    }
  }

  /** Applies a command to entries of the current user. */
  #command(command: typeof retry, match: Match): void {
    const user = this.#user;
    void this.#offline.tab.log.change(command((entry) => this.#isOf(user, entry) && match(entry)));
  }

  #isOf(user: string | null, { feature, owner }: Entry): boolean {
    return feature === this.#offline.engine.config.name && userOf(owner) === user;
  }

  /** The user's entries. During a wipe there are none. */
  #oursAmong(entries: readonly Entry<T>[]): Entry<T>[] {
    return this.#wipes ? [] : entries.filter((entry) => this.#isOf(this.#user, entry));
  }

  #reauthorize(): void {
    this.#command(retry, ({ status }) => status === 'unauthorized');
  }

  #followUser(): void {
    const user = userOf(this.#offline.engine.bindings.current.key);
    if (user === this.#user) return;
    this.#user = user;
    this.#view.clear();
    this.#sender?.stop();
    this.#sender = undefined;
    if (user === null) return;
    this.#sender = new Sender(this.#offline, user, this.#writes.inFlight, (key) =>
      this.#writes.recover(key),
    );
    this.#reauthorize();
  }

  /** Without `withUser`, nothing would tell when the user who is leaving comes back. */
  #wipeNameless(): void {
    this.#wipes++;
    this.#view.clear();
    this.#sender?.stop();
    this.#command(wipe, () => true);
    this.#user = null;
    void this.#offline.tab.log.sync().then(() => {
      this.#wipes--;
      this.#takeAll();
    });
  }

  /** For a slice, or a back end, that knows nothing of the outbox yet. */
  #takeAll(): void {
    const { engine, tab } = this.#offline;
    engine.bindings.step(() => {
      const backend = engine.parts.find((part) => part.contextOf);
      if (backend) this.#writes.contextOf = backend.contextOf;
      this.#followUser();
      if (!tab.log.isRead) return;
      this.#take(
        tab.log.all().filter((entry) => !hasEnded(entry)),
        { isAll: true },
      );
    });
  }

  #take(changed: readonly Entry[], { isAll = !this.#offline.tab.log.isRead } = {}): void {
    const { engine, tab } = this.#offline;
    this.#followUser();
    const view = this.#view;
    const sender = this.#sender;
    const writes = this.#writes;
    const entries = changed.filter(({ feature }) => feature === engine.config.name) as Entry<T>[];
    const ours = this.#oursAmong(entries);
    // A user who has just made a write, or asked for another try, should not wait for a timer.
    const isUrgent = ours.some(
      ({ key, status, error }) =>
        status === 'waiting' && !error && view.entries.get(key)?.error !== null,
    );
    const unheard = ours.filter(({ key, result }) => result && !writes.shows(key));
    // A saved entry no longer tells its changes.
    const saved = ours.flatMap(({ key, result }) => (result && view.entries.get(key)) ?? []);
    const inDoubt = ours.filter((entry) => this.#endsInDoubt(entry));
    // It has waited for this run, or for the user's retry, and so may the writes behind it.
    const hasWaited = ({ key, status }: Entry<T>): boolean =>
      isAll
        ? isLive({ status }) && !writes.has(key)
        : status === 'waiting' &&
          (view.refused.has(key) || view.entries.get(key)?.status === 'uncertain');
    if (ours.some(hasWaited)) tab.backlog.begin();
    view.take(ours);
    for (const entry of saved) this.#supersede(entry);
    if (sender) {
      sender.follow(ours);
      writes.reconcile(sender, ours);
      writes.offerChildrenOf(changed);
      sender.recoverOrphans();
      if (isUrgent) sender.pace.hurry();
    }
    if (tab.log.isRead) this.#readAgain(unheard, inDoubt);
    for (const entry of entries) writes.answer(entry);
  }

  /** Whether a try of a write that has ended may have had an effect which this tab does not show. */
  #endsInDoubt(entry: Entry<T>): boolean {
    const { key, operation, status, attempts, sender } = entry;
    const isOldNews = this.#view.refused.get(key)?.attempts === attempts;
    if (!entry.hadUnclearTry || isLive(entry) || isOldNews) return false;
    // The verdict is that of one request, and another may have taken effect too.
    const wasRepeated = attempts > 1;
    if (status !== 'saved') return wasRepeated || !this.#writes.shows(key);
    return wasRepeated && (operation === 'create' || sender !== this.#offline.tab.id);
  }

  /** The `unheard` were saved by another tab, and this one never heard of them or had given them up. */
  #readAgain(unheard: readonly Entry<T>[], inDoubt: readonly Entry<T>[]): void {
    const { bindings, groups } = this.#offline.engine;
    const isOnShow = ({ owner }: Entry<T>): boolean => bindings.current.belongsTo(owner);
    const ids = [...unheard, ...inDoubt].filter(isOnShow).map(({ id, result }) => result?.id ?? id);
    // Only the list has a row whose id no reply has told.
    const mayHaveTwin = inDoubt.some((entry) => entry.operation === 'create' && isOnShow(entry));
    if (mayHaveTwin) bindings.dispatch(groups.actions.resync());
    if (ids.length) bindings.dispatch(groups.syncActions.invalidated({ ids }));
  }

  /** The writes of a set end their turns one by one, and are looked at together. */
  #reviewSoon(key: string): void {
    if (this.#toReview.add(key).size > 1) return;
    void Promise.resolve().then(() => this.#offline.engine.bindings.step(() => this.#review()));
  }

  #review(): void {
    const sender = this.#sender;
    const { log, backlog } = this.#offline.tab;
    const entries = inOrder([...this.#toReview].flatMap((key) => log.get(key) ?? [])) as Entry<T>[];
    this.#toReview.clear();
    const ours = this.#oursAmong(entries);
    if (sender) this.#writes.reconcile(sender, ours);
    for (const entry of entries) this.#writes.answer(entry);
    sender?.noteEnd();
    backlog.advance();
  }
}
