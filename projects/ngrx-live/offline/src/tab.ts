import { DestroyRef, inject, InjectionToken, NgZone } from '@angular/core';
import { Store } from '@ngrx/store';
import { expectForeignIds, temporaryIdsOf } from 'ngrx-live/internal';
import { BehaviorSubject, filter, interval, merge, Subject, Subscription } from 'rxjs';
import { Backlog } from './backlog';
import { PLATFORM } from './browser-platform';
import { Network } from './network';
import { Entry, isLive } from './outbox-format';
import { OutboxLog } from './outbox-log';

/** A tab may be killed between storing a write and telling of it, so the others look this often, in ms. */
const POLL_INTERVAL = 15_000;

/** What the features of one app share: the outbox, and the temporary ids in it. */
export class Tab {
  readonly platform = inject(PLATFORM);
  readonly id = this.platform.randomKey();
  readonly log: OutboxLog;
  readonly network: Network;
  readonly backlog = new Backlog();
  /** What each feature's outbox has of the scheduler's writes, by their keys. */
  readonly kept = new WeakMap<object, { readonly entry?: Entry }>();
  /** Emits the entries that have changed. The temporary ids of their creates are known by then. */
  readonly changes = new Subject<readonly Entry[]>();
  /** Resolves once the writes of earlier runs are known. */
  readonly ready: Promise<void>;
  /** `false` while the tab is frozen or left. */
  readonly awake = new BehaviorSubject(true);

  readonly #temporaryIds = temporaryIdsOf(inject(Store));
  /** For each temporary id, the key of its latest create. After a refusal, another may take the id. */
  readonly #creates = new Map<string, string>();

  constructor() {
    const { platform } = this;
    const zone = inject(NgZone);
    const log = new OutboxLog(
      platform,
      () => platform.cache.remove(() => true),
      (run) => zone.runOutsideAngular(run),
    );
    this.log = log;
    const lifetime = new Subscription();
    inject(DestroyRef).onDestroy(() => lifetime.unsubscribe());
    this.network = new Network(platform, lifetime);
    lifetime.add(log.changes.subscribe((entries) => this.#take(entries)));
    lifetime.add(
      platform.awake$.subscribe((isAwake) => {
        if (isAwake) void log.sync();
        else log.rescue();
        this.awake.next(isAwake);
      }),
    );
    const news$ = platform.messages$.pipe(filter(({ type }) => type === 'changed'));
    zone.runOutsideAngular(() =>
      lifetime.add(merge(news$, interval(POLL_INTERVAL)).subscribe(() => void log.sync())),
    );
    this.ready = log.sync().then(expectForeignIds(this.#temporaryIds));
  }

  /** Adds an entry of this tab's. Unless it `isStorable`, it stays in memory. */
  add(entry: Entry, { isStorable }: { isStorable: boolean }): void {
    const { log } = this;
    // After a reload, nothing would tell the real id of a parent that is not stored.
    const isStored = (id: string): boolean => {
      const parent = this.#creates.get(id);
      return parent === undefined ? !log.isRead : !log.isVolatile(parent);
    };
    const hasStoredParents =
      entry.mentions.every(isStored) && !entry.parents?.some((key) => log.isVolatile(key));
    log.add(entry, { isVolatile: !isStorable || !hasStoredParents });
    if (entry.ownsId) this.#creates.set(`${entry.id}`, entry.key);
  }

  /** A child may be in another feature than its parent, and that one may not even be loaded. */
  #take(entries: readonly Entry[]): void {
    const creates = entries.filter(({ ownsId }) => ownsId);
    const unheard = creates.filter(({ id, key }) => this.#creates.get(`${id}`) !== key);
    for (const entry of creates) {
      if (isLive(entry) || entry.result) this.#creates.set(`${entry.id}`, entry.key);
      this.#temporaryIds.remember(entry.feature, entry.id);
    }
    // Their creates may have been forgotten while the tab that made these writes slept.
    for (const id of entries.flatMap(({ mentions }) => mentions))
      this.#temporaryIds.remember('', id);
    for (const entry of creates) if (isLive(entry)) this.#claim(entry);
    for (const entry of unheard) this.#settle(entry);
    // A server error is the write's own affair. Any other failure says that the writes have to wait.
    if (entries.some((entry) => isLive(entry) && entry.error && !entry.serverErrors))
      this.backlog.begin();
    // A feature that shows a create ends it itself, once its slice has the real id.
    this.changes.next(entries);
    for (const entry of creates) this.#settle(entry);
    this.backlog.advance();
  }

  #claim({ feature, id }: Entry): void {
    if (this.#temporaryIds.isFreeFor(feature, id)) this.#temporaryIds.claim(id);
  }

  #settle(entry: Entry): void {
    const { id, key, result } = entry;
    if (isLive(entry) || (this.#creates.get(`${id}`) ?? key) !== key) return;
    this.#claim(entry);
    this.#temporaryIds.settle(id, `${result?.id}` === `${id}` ? undefined : result?.id);
  }
}

export const TAB = /* @__PURE__ */ new InjectionToken<Tab>('ngrx-live tab', {
  factory: () => new Tab(),
});
