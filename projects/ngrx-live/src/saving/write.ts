import { Observable } from 'rxjs';
import { Binding } from '../runtime/binding';
import { Client } from '../runtime/client';
import { Engine } from '../runtime/engine';
import { Attempt } from '../runtime/entity-backend';
import type { Keeper, Part } from '../runtime/part';
import { withDetailsOf } from '../state/details';
import { SaveOperation, SaveOutcome } from '../state/models';
import { confirmedIn } from '../state/sync-state';
import { EntityId } from '../table/table';
import { SavingActions } from './saving-actions';
import type { Scheduler } from './scheduler';

/** What the writes of one user and scope are sent with, by one back end. */
export interface WriteContext<T> {
  readonly engine: Engine<T, SavingActions<T>>;
  readonly scheduler: Scheduler;
  readonly binding: Binding<T>;
  readonly client: Client<T>;
  /** The back end's own parts. Its writes keep them when its route has gone. */
  readonly parts: readonly Part<T>[];
  /** Reads rows again, unseen. */
  readonly refreshRows: (ids: readonly EntityId[]) => void;
}

/** What may become other while a write is under way. `Scheduler.amend` makes its next value. */
export interface Amendable<T> {
  /** As they are to be sent: a new entity has no temporary id here. */
  readonly changes: Partial<T>;
  readonly body?: unknown;
  /** Whether its row is there by its turn. An upsert then means an update, in any tab. */
  readonly rowExists?: boolean;
  /** The row that the user meant to change: as confirmed then, with their own writes since. */
  readonly base: T | null;
  /** It is not sent before this time, in ms since the epoch. */
  readonly notBefore?: number;
  /** The row, if it was read for this try. */
  readonly fetched?: T | null;
  /** While this stands, the write is sent in just that form. */
  readonly attempt?: Attempt<T>;
  /** Whether its create leaves the id to the server, though the row shows under one. */
  readonly dropsId?: boolean;
  /** Why it is not to be sent. */
  readonly refusal?: unknown;
}

/** One edit of one row, on its way to the back end. */
export interface Write<T> extends Amendable<T> {
  /** The same in each value of one write. */
  readonly key: object;
  readonly context: WriteContext<T>;
  readonly editId: number;
  readonly operation: SaveOperation;
  readonly command?: string;
  readonly id: EntityId;
  /** Whether it is the create of the temporary id in `id`. */
  readonly ownsId: boolean;
  /** Whether it is to show before it is confirmed, if it can. */
  readonly optimistic: boolean;
  /** Its fields as the user saw them, for a write whose `base` has missed their earlier writes. */
  readonly seen?: Partial<T>;
  /** With this, it gives way to another's change to these fields or its own, whatever `onConflict` says. */
  readonly guard?: readonly string[];
  /** Ends its share of a promise. The binding is the one whose slice has the outcome. */
  readonly onOutcome?: (outcome: SaveOutcome<T>, binding: Binding<T> | null) => void;
}

export function partsOf<T>({ engine, parts }: WriteContext<T>): Part<T>[] {
  return [...engine.parts, ...parts];
}

/** A write as it is now. */
export function latest<T>(write: Write<T>): Write<T> {
  return write.context.scheduler.latest(write);
}

export function keeperOf<T>(write: Write<T>): Keeper | undefined {
  return write.context.engine.parts.map((part) => part.keeperOf?.(write)).find(Boolean);
}

/** Tells whoever awaits a write what became of it. */
export function resolve<T>(
  write: Write<T>,
  outcome: SaveOutcome<T>,
  binding: Binding<T> | null,
): void {
  for (const part of partsOf(write.context)) part.resolved?.(latest(write), outcome);
  write.onOutcome?.(outcome, binding);
}

/** A write's row as the server last gave it. */
export function knownRow<T>({ context, id, fetched = null }: Write<T>): T | null {
  const confirmed = confirmedIn(context.binding.state, id);
  // A list may have brought the row's summary since it was read.
  if (confirmed && fetched) return withDetailsOf(context.engine.config, confirmed, fetched);
  return confirmed ?? fetched;
}

/** Emits `value` once the binding's slice holds all that was dispatched so far. */
export function inNextStep<T, V>({ engine }: WriteContext<T>, value: V): Observable<V> {
  return new Observable((subscriber) =>
    engine.bindings.step(() => {
      subscriber.next(value);
      subscriber.complete();
    }),
  );
}
