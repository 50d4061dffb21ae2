/* eslint-disable no-restricted-imports -- the types of all hooks meet here, and no code does */
import type { Action } from '@ngrx/store';
import type { Observable } from 'rxjs';
import type { CommandOptions } from '../saving/saving-actions';
import type { Answered } from '../saving/verdict';
import type { Write, WriteContext } from '../saving/write';
import type { WriteSet } from '../saving/write-set';
import type { Handler } from '../state/handler';
import type { SaveOutcome } from '../state/models';
import type { EntityId } from '../table/table';
import type { Binding } from './binding';
import type { OwnerChange } from './bindings';
import type { Listener } from './listener';

/** A feed's opaque mark. */
export type Position = string | number;

/** A read under way. Without an `id` or the `key` of a result set, it is for the list. */
export interface ReadJob {
  readonly read: {
    readonly request: string;
    readonly id?: EntityId;
    readonly key?: string;
    started(quiet: boolean): Action;
  };
  readonly awaited: boolean;
}

/** What a part is told of a read that it wraps. */
export interface ReadStep {
  readonly job: ReadJob;
  /** Whether the replies of a rendering server are at hand. */
  readonly mayBeRendered: boolean;
  /** Has the read made again, unseen, once it has ended. */
  markStale(): void;
}

/** Sends some writes. It never errors: each write gets a verdict, though not always all at once. */
export type SendWrites<T> = (writes: readonly Write<T>[]) => Observable<Answered<T>[]>;

/** Looks after a write that outlives the page. It sees to the write's `delay`, and ends its promise. */
export interface Keeper {
  /** Whether no tab has tried to send it, as far as this one knows. */
  isUnsent(): boolean;
  /** Discards the write unless a tab has tried to send it. Resolves to whether it did. */
  takeBack(): Promise<boolean>;
}

/** One capability of a running feature, built in or added. It has only the hooks that it needs. */
export interface Part<T> {
  /** Joins the feature's reducer for good, under this name. */
  readonly reducer?: { readonly name: string; readonly handlers: readonly Handler<T>[] };
  /** What it does once an action of some type has been reduced. */
  readonly listeners?: readonly Listener[];
  /** Follows `listeners`, for an action of any type. */
  afterAction?(action: Action): void;
  /** The user or the scope begins to change. The slice is still the old one's. */
  leave?(change: OwnerChange<T>): void;
  /** The slice has passed to the next user or scope. */
  enter?(change: OwnerChange<T>): void;
  /** That user or scope can be read for, and a feed has said that it is connecting. */
  resume?(): void;
  /** The feed is back after a gap, and is about to resync. */
  reconnect?(): void;
  /** It has been removed. */
  stop?(): void;

  /** Dispatches what it has buffered, so that nothing older lands on a newer reply. */
  flush?(): void;
  /** Whether it has yet to bring the slice up to date. */
  isBusy?(): boolean;
  /** The feed's position, if the slice has all that the feed has told up to there. */
  position?(): Position | undefined;
  /** Holds the feed back until it emits the position to start from, if it has one. */
  startPosition?(): Observable<Position | undefined>;
  /** Emits the action that ends a read: its own, or the one that `ask` emits. */
  wrapRead?(step: ReadStep, ask: () => Observable<Action>): Observable<Action>;
  /** Sees each record of a reply first. A bad record's error leaves that one out. */
  checkRecord?(record: unknown): void;
  /** Makes an entity of a read's record, by way of `parse`. */
  wrapParse?(record: unknown, parse: (record: unknown) => T): T;
  /** For a hint: a field of a pushed record that looks as it does before the back end's `map`. */
  unmappedFieldIn?(record: unknown): string | undefined;

  /** Only a back end has this. It gives what the writes of a binding are sent with. */
  contextOf?(binding: Binding<T>): WriteContext<T>;
  /** Only a back end has this. It reads rows again, unseen. */
  refreshRows?(ids: readonly EntityId[]): void;
  /** Sees the writes of an action before they show, and returns those to go on with. */
  accept?(writes: readonly Write<T>[], action: Action & CommandOptions): readonly Write<T>[];
  /** Sees a set each time that it gets a status. */
  observe?(set: WriteSet<T>): void;
  /** Asked when a set could be sent. One that is held waits until the scheduler is offered it again. */
  holds?(set: WriteSet<T>): boolean;
  /** Has a write's row read first. If a `'required'` read fails, so does the write. */
  needsRow?(write: Write<T>, request: { isBulk: boolean }): 'required' | 'wanted' | false;
  /** The last look before the request. What it throws refuses that write. */
  check?(write: Write<T>): void;
  /** Makes the request by way of `send`. Innermost is a part with `keeperOf`, and then the oldest. */
  wrapRequest?(writes: readonly Write<T>[], send: SendWrites<T>): Observable<Answered<T>[]>;
  /** Whether a write is to wait again in spite of its verdict. */
  postpones?(answered: Answered<T>): boolean;
  keeperOf?(write: Write<T>): Keeper | undefined;
  /** Whoever awaits a write is about to learn what became of it. */
  resolved?(write: Write<T>, outcome: SaveOutcome<T>): void;
}
