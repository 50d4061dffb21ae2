import type { Observable } from 'rxjs';
import { Binding } from '../runtime/binding';
import { Attempt } from '../runtime/entity-backend';
import { Verdict } from './verdict';
import { SavingContext, Write } from './write';

// What the pipeline asks of `ngrx-live/offline`, which it does not import.

/** Looks after one write in an outbox. */
export interface Keeper<T> {
  /** Whether the write may be sent now. If not, the keeper offers it to the queue again later. */
  takeTurn(): boolean;
  /** Gives the write its `attempt`, and emits once that is stored. It errors if it is not to go. */
  beforeRequest(attempt: Attempt<T>): Observable<unknown>;
  /** What an error of its request stands for, given the tries before. */
  interpret(thrown: unknown): unknown;
  /** Whether the write goes on waiting in spite of this verdict. If not, it is settled. */
  postpones(verdict: Verdict): boolean;
  /** Whether no tab has tried to send it, as far as this one knows. */
  isUnsent(): boolean;
  /** Discards the write unless a tab has tried to send it. Resolves to whether it did. */
  takeBack(): Promise<boolean>;
  /** Takes the write out of the pipeline of a user who has gone, without ending it. */
  leave(): void;
}

/** Keeps the writes of one feature. */
export interface Outbox<T> {
  /** Gives each write that was just accepted a `keeper`, or else a `refusal`. */
  keep(context: SavingContext<T>, writes: readonly Write<T>[]): void;
}

/** What an outbox asks of the pipeline. */
export interface OpenPipeline<T> {
  contextOf(binding: Binding<T>): SavingContext<T>;
  adopt(context: SavingContext<T>, writes: readonly Write<T>[], before: readonly Write<T>[]): void;
}

/** The two come with different plugins, in either order. */
export interface OutboxSlot<T> {
  outbox?: Outbox<T>;
  pipeline?: OpenPipeline<T>;
}

const slots = new WeakMap<object, unknown>();

/** Where a running feature's pipeline and outbox find each other. */
export function outboxSlotOf<T>(runtime: SavingContext<T>['runtime']): OutboxSlot<T> {
  if (!slots.has(runtime)) slots.set(runtime, {});
  return slots.get(runtime) as OutboxSlot<T>;
}
