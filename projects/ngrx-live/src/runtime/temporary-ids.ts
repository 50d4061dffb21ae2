import type { EntityState } from '@ngrx/entity';
import type { Store } from '@ngrx/store';
import { concat, defer, EMPTY, merge, Observable, of, Subject } from 'rxjs';
import { tableOf } from '../adapter/entity-state';
import { EntityId, keyOf } from '../table/table';
import { parentRefused } from './errors';
import { mapValues } from './map-values';

/** A temporary id is a negative count of microseconds, which nothing else is likely to equal. */
const CANDIDATE = /-\d{16}/g;

interface Entry {
  /** Empty for an id that was only guessed to be temporary. */
  readonly feature: string;
  /** As it was handed out: a number, or text. */
  readonly id: EntityId;
  /** `'free'` until a create takes it, and again if that create brings no real id. */
  status: 'free' | 'pending' | 'saved';
  realId?: EntityId;
  /** Where it was seen, while it is not known whether it is another run's. */
  readonly guess?: 'alone' | 'in a name';
}

/** `isInName` tells that it follows a letter, a digit or a dash, as in `order-1798065016286000`. */
type Replace = (id: EntityId, isInName?: boolean) => EntityId;

/** Replaces whatever may be a temporary id in data. What has none keeps its reference. */
function replaceCandidates<V>(data: V, replace: Replace): V {
  return mapValues(data, (value) => {
    if (typeof value === 'number') return value < 0 ? replace(value) : value;
    const whole = replace(value);
    if (whole !== value) return whole;
    return value.replace(
      CANDIDATE,
      (text, at: number) => `${replace(text, /[\p{L}\w-]/u.test(value.charAt(at - 1)))}`,
    );
  });
}

/** The kind of temporary id that suits a collection. */
export function kindOfIds<T>(state: EntityState<T>): 'number' | 'text' {
  return typeof tableOf(state).chunks[0]?.[0].id === 'number' ? 'number' : 'text';
}

/** The ids that new entities have until the server gives its own, for all features of a store. */
export class TemporaryIds {
  /** Emits when a create has ended, and its id is real or is never going to be. */
  readonly settled = new Subject<void>();

  readonly entries = new Map<string, Entry>();
  /** Hears of what may be a temporary id, while those of other runs are being read. */
  onUnknown?: (id: EntityId, isInName?: boolean) => void;

  /** For each id, who waits for it. A list of all waiters would be walked for each create. */
  readonly #waiters = new Map<string, Subject<never>>();
  // Unique across reloads too, as the edits of an earlier run may have been restored.
  #lastNumber = Date.now() * 1000;

  /** Numbers edits and temporary ids alike. */
  nextNumber(skip = 0): number {
    return (this.#lastNumber += 1 + skip);
  }

  /** A negative number suits comparers of numeric ids, and as text it suits those of both kinds. */
  create(feature: string, kind: 'number' | 'text', number = this.nextNumber()): EntityId {
    const id = kind === 'number' ? -number : `-${number}`;
    this.remember(feature, id);
    return id;
  }

  /** Keeps an id from every server, such as one that an earlier run made. */
  remember(feature: string, id: EntityId): void {
    if (!this.entries.get(keyOf(id))?.feature)
      this.entries.set(keyOf(id), { feature, id, status: 'free' });
  }

  has(id: EntityId): boolean {
    return this.entries.has(keyOf(id));
  }

  /** Whether a create of this feature may take an id. */
  isFreeFor(feature: string, id: EntityId): boolean {
    const entry = this.entries.get(keyOf(id));
    return entry?.status === 'free' && entry.feature === feature;
  }

  /** Gives a free id to a create. */
  claim(id: EntityId): void {
    const entry = this.entries.get(keyOf(id));
    if (entry) entry.status = 'pending';
  }

  /** Ends the create of an id, with the server's id or with none. */
  settle(id: EntityId, realId?: EntityId): void {
    const key = keyOf(id);
    const entry = this.entries.get(key);
    if (entry?.status !== 'pending') return;
    Object.assign(entry, { status: realId === undefined ? 'free' : 'saved', realId });
    this.#wake(key);
    this.settled.next();
  }

  /** Data, with the real id in place of each temporary one that has got it. */
  revise<V>(value: V): V {
    if (!this.entries.size) return value;
    return replaceCandidates(value, (mention) => {
      const { id, realId } = this.entries.get(keyOf(mention)) ?? {};
      if (realId === undefined) return mention;
      // Whoever made text of a numeric id wants text of the real one.
      return typeof mention === 'string' && typeof id === 'number' ? `${realId}` : realId;
    });
  }

  /** Whether data mentions an id that no create is going to make real. */
  mentionsLost(value: unknown): boolean {
    return this.#mentionedIn(value, 'free').length > 0;
  }

  /** Why data cannot be sent, if it `mentionsLost`. */
  refusalFor(value: unknown): Error | undefined {
    const lost = this.entries.get(this.#mentionedIn(value, 'free')[0]);
    return lost && parentRefused(lost.id, 'temporary id');
  }

  /** Whether data mentions any temporary id, even one that has become real. */
  mentions(value: unknown): boolean {
    return !this.isReal(value) || this.revise(value) !== value;
  }

  /** Whether data waits only to learn if a part of a name is another run's temporary id. */
  isUndecided(value: unknown): boolean {
    return this.pendingIn(value).some((id) => this.entries.get(id)?.guess === 'in a name');
  }

  /** Whether data is free of temporary ids, once it is revised. */
  isReal(value: unknown): boolean {
    return !this.mentionsPending(value) && !this.mentionsLost(value);
  }

  mentionsPending(value: unknown): boolean {
    return this.pendingIn(value).length > 0;
  }

  /** The ids in data whose creates are under way, as text. */
  pendingIn(value: unknown): string[] {
    return this.#mentionedIn(value, 'pending');
  }

  /** Emits `value` with real ids, as soon as it has them all. It errors if it never will. */
  whenReal<V>(value: V): Observable<V> {
    const creates = this.pendingIn(value).map((id) => this.#endOfCreate(id));
    const revised$ = defer(() => {
      const refusal = this.refusalFor(value);
      if (refusal) throw refusal;
      return of(this.revise(value));
    });
    return this.mentionsLost(value) ? revised$ : concat(merge(...creates), revised$);
  }

  /** Lets all go on that waits for an id which is no longer pending. */
  wakeAll(): void {
    for (const key of this.#waiters.keys()) {
      if (this.entries.get(key)?.status !== 'pending') this.#wake(key);
    }
    this.settled.next();
  }

  #wake(key: string): void {
    const waiters = this.#waiters.get(key);
    this.#waiters.delete(key);
    waiters?.complete();
  }

  #endOfCreate(id: string): Observable<never> {
    return defer(() => {
      if (this.entries.get(id)?.status !== 'pending') return EMPTY;
      const waiters = this.#waiters.get(id) ?? new Subject<never>();
      this.#waiters.set(id, waiters);
      return waiters;
    });
  }

  #mentionedIn(value: unknown, status: Entry['status']): string[] {
    const ids = new Set<string>();
    if (!this.entries.size && !this.onUnknown) return [];
    replaceCandidates(value, (mention, isInName) => {
      if (!this.has(mention)) this.onUnknown?.(mention, isInName);
      if (this.entries.get(keyOf(mention))?.status === status) ids.add(keyOf(mention));
      return mention;
    });
    return [...ids];
  }
}

const byStore = new WeakMap<Store, TemporaryIds>();

/** The temporary ids of a store. */
export function temporaryIdsOf(store: Store): TemporaryIds {
  const ids = byStore.get(store) ?? new TemporaryIds();
  byStore.set(store, ids);
  return ids;
}
