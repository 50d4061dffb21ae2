import type { Action } from '@ngrx/store';
import { handle, Part } from 'ngrx-live/internal';
import { skip, Subscription } from 'rxjs';
import { Entry, hasEnded } from './outbox-format';
import { outboxWriteOf } from './outbox-write';
import { OfflineContext } from './offline-context';

interface OutboxChange {
  /** The outbox has these writes now, and no longer those with the keys in `gone`. */
  readonly writes: readonly { readonly key: string }[];
  readonly gone: readonly string[];
  readonly durable: boolean;
  readonly online: boolean;
}

function outboxChanged(
  feature: string,
): Action & ((change: OutboxChange) => OutboxChange & Action) {
  const type = `[${feature} Sync] Outbox Changed`;
  return Object.assign((change: OutboxChange) => ({ ...change, type }), { type });
}

/** Keeps in the slice what an `OutboxView` tells it. */
export function outboxReducer<T>(feature: string): Part<T>['reducer'] {
  const handler = handle<T, OutboxChange>(
    outboxChanged(feature),
    (tx, { writes, gone, durable, online }) => {
      for (const key of gone) tx.register('outbox').remove(key);
      // In an array, as edits are: NgRx's checks do not look there, and a write may hold a file.
      for (const write of writes) tx.register('outbox').put(write.key, [write]);
      tx.set({ durable, online });
    },
  );
  return { name: 'outbox', handlers: [handler] };
}

/** The entries of the current user that have not ended, which it keeps on show in the slice. */
export class OutboxView<T> {
  readonly entries = new Map<string, Entry<T>>();
  readonly refused = new Map<string, Entry<T>>();

  readonly #offline: OfflineContext<T>;
  readonly #unstored = new Set<string>();

  /** Only while there is something to lose: such a listener can keep a page from the back/forward cache. */
  #guard?: Subscription;

  constructor(offline: OfflineContext<T>) {
    this.#offline = offline;
    const { lifetime, bindings } = offline.engine;
    lifetime.add(offline.online.pipe(skip(1)).subscribe(() => bindings.step(() => this.take([]))));
    lifetime.add(() => this.#guard?.unsubscribe());
  }

  clear(): void {
    this.entries.clear();
    this.refused.clear();
    this.#unstored.clear();
    this.#guardPage();
  }

  take(changed: readonly Entry<T>[]): void {
    const { engine, tab } = this.#offline;
    const gone: string[] = [];
    for (const entry of changed) {
      const { key } = entry;
      const old = this.entries.get(key);
      // A write that is tried again after a refusal goes to the end.
      if (old && (hasEnded(entry) || old.order !== entry.order)) gone.push(key);
      for (const keys of [this.entries, this.refused, this.#unstored]) keys.delete(key);
      if (hasEnded(entry)) continue;
      this.entries.set(key, entry);
      if (entry.status === 'refused') this.refused.set(key, entry);
      if (!tab.log.isStored(key)) this.#unstored.add(key);
    }
    this.#guardPage();
    const writes = changed
      .filter((entry) => !hasEnded(entry))
      .map((entry) => engine.temporaryIds.revise(outboxWriteOf(this.#offline, entry)));
    const durable = tab.log.isWorking && !this.#unstored.size;
    const online = this.#offline.online.value;
    const { sync, bindings, config } = engine;
    const isShown = durable === (sync.durable ?? true) && online === (sync.online ?? true);
    if (!writes.length && !gone.length && isShown) return;
    bindings.dispatch(outboxChanged(config.name)({ writes, gone, durable, online }));
  }

  /** Has the user asked before they leave with a write that is only in memory. */
  #guardPage(): void {
    const isAtRisk = [...this.#unstored].some((key) => !this.refused.has(key));
    if (isAtRisk) {
      this.#guard ??= this.#offline.tab.platform.leaving$?.subscribe((ask) => ask());
    } else {
      this.#guard?.unsubscribe();
      this.#guard = undefined;
    }
  }
}
