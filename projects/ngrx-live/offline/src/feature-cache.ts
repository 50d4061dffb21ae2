import type { Action } from '@ngrx/store';
import type { FeedPosition, SaveResult } from 'ngrx-live';
import {
  Binding,
  errorWith,
  isTooDeep,
  mapRows,
  MAX_DEPTH,
  messageFor,
  OwnerChange,
  Part,
  ReadStep,
  tableOf,
  Write,
} from 'ngrx-live/internal';
import { filter, Observable, of, skip } from 'rxjs';
import { CachePart } from './cache-format';
import { cacheKeyOf, CacheVisit } from './cache-visit';
import { isReading, later, OfflineContext } from './offline-context';
import { isStorableEntity } from './storable';

/** How long after the start the caches are swept, in ms. */
const SWEEP_DELAY = 10_000;

/** The caches of one feature. It gives each user and scope theirs, and no other (law 11). */
export class FeatureCache<T> implements Part<T> {
  readonly #offline: OfflineContext<T>;
  #visit?: CacheVisit<T>;
  /** Whether the next visit follows a reset, which must leave the slice empty. */
  #isBlank = false;

  constructor(offline: OfflineContext<T>) {
    this.#offline = offline;
    const { engine, tab, online } = offline;
    const { bindings, lifetime } = engine;
    const { cache } = tab.platform;
    lifetime.add(engine.addPart(this));
    lifetime.add(online.pipe(skip(1), filter(Boolean)).subscribe(() => this.#catchUp()));
    lifetime.add(tab.platform.hidden$.subscribe(() => void this.#visit?.saver.flush()));
    // Those of users and scopes that nobody comes back to would otherwise stay for good.
    const isExpired: Parameters<typeof cache.remove>[0] = ({ expires }) => expires < Date.now();
    lifetime.add(later(offline, SWEEP_DELAY, () => void ignoringFailure(cache.remove(isExpired))));
    bindings.step(() => this.#current());
  }

  /** Whether any row may be as it was stored. */
  get isShowing(): boolean {
    return this.#visit?.isShowing ?? false;
  }

  afterAction(action: Action): void {
    this.#visit?.hear(action);
  }

  leave({ from, to, clearing, isBareReset }: OwnerChange<T>): void {
    const { engine, tab } = this.#offline;
    if (from === to && clearing === 'nothing') return;
    // Without `withUser`, the next user would have the same cache.
    const isNameless = clearing === 'reset' && to.key.user === undefined;
    if (!isNameless) void this.#visit?.saver.flush({ isLast: true });
    this.stop();
    this.#isBlank = isBareReset || isNameless;
    if (!isNameless) return;
    void ignoringFailure(tab.platform.cache.remove((_, [, name]) => name === engine.config.name));
  }

  enter(): void {
    this.#current();
  }

  stop(): void {
    this.#visit?.end();
    this.#visit = undefined;
  }

  /** IndexedDB would overflow the stack on it. */
  checkRecord(record: unknown): void {
    if (!isTooDeep(record)) return;
    const { name, idIn } = this.#offline.engine.config;
    const id = idIn(record);
    const text = `skipped the record ${JSON.stringify(id)}. It has more than ${MAX_DEPTH} levels.`;
    throw errorWith(messageFor(name, text), { body: { id, field: '' } });
  }

  wrapRead(step: ReadStep, ask: () => Observable<Action>): Observable<Action> {
    const watched = step.mayBeRendered ? ask : () => this.#offline.tab.network.watch(ask());
    return this.#current()?.serve(step, watched) ?? watched();
  }

  startPosition(): Observable<FeedPosition | undefined> {
    return this.#current()?.startPosition() ?? of(undefined);
  }

  /** A write that is saved for a scope out of sight must still show when the user goes there offline. */
  noteSaved(binding: Binding<T>, { changes }: Write<T>, result: SaveResult<T>): void {
    const { tab, settings } = this.#offline;
    const key = binding === this.#visit?.binding ? null : cacheKeyOf(this.#offline, binding);
    if (!key) return;
    const part = this.#partFor(result, { ...changes, ...result.entity });
    if (!isStorableEntity(part, settings.revive)) return;
    const stamp = tab.platform.randomKey();
    const written = tab.platform.cache.write(key, (head) => {
      if (!head) return null;
      const added = { parts: head.added.parts + 1, rows: head.added.rows + 1 };
      const parts = [part as CachePart];
      return { head: { ...head, position: undefined, stamp, added }, replaces: false, parts };
    });
    void ignoringFailure(written);
  }

  #partFor({ operation, id }: SaveResult<T>, saved: Partial<T>): CachePart<T> {
    if (operation === 'remove') return { removed: [id] };
    if (operation === 'update') return { patches: [{ id: id as string, changes: saved }] };
    return { rows: this.#offline.engine.config.idIn(saved) === null ? [] : [saved as T] };
  }

  #current(): CacheVisit<T> | undefined {
    const { change, current } = this.#offline.engine.bindings;
    if (!change) this.#visit ??= new CacheVisit(this.#offline, current, { isBlank: this.#isBlank });
    return this.#visit;
  }

  /** The network is back. A feed makes up for its own gap, but not for reads that have failed. */
  #catchUp(): void {
    const { engine } = this.#offline;
    const { list, loads, resultSets, connection } = engine.sync;
    const statuses = [loads, resultSets].flatMap((register) =>
      mapRows(tableOf<{ status: string }>(register), ({ entity }) => entity.status),
    );
    const isBehind = [list.status, ...statuses].includes('failed') || isReading(this.#offline);
    const hasFeed = connection !== 'idle' && connection !== 'failed';
    if (isBehind || !hasFeed) engine.bindings.dispatch(engine.groups.actions.resync());
  }
}

/** The app works on without a cache. */
function ignoringFailure(work: Promise<void>): Promise<void> {
  return work.catch(() => undefined);
}
