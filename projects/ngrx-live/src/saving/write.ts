import { Observable } from 'rxjs';
import { Binding } from '../runtime/binding';
import { Client } from '../runtime/client';
import { Attempt } from '../runtime/entity-backend';
import { Runtime } from '../runtime/runtime';
import { withDetailsOf } from '../state/details';
import { SaveOperation, SaveOutcome } from '../state/models';
import { confirmedIn } from '../state/sync-state';
import { EntityId } from '../table/table';
import { Keeper } from './outbox';
import { SavingActions } from './saving-actions';
import { WriteQueue } from './write-queue';

/** One edit on its way to the back end. */
export interface Write<T> {
  id: EntityId;
  /** As they are to be sent: a new entity has no temporary id here. */
  changes: Partial<T>;
  body?: unknown;
  readonly command?: string;
  readonly editId: number;
  readonly operation: SaveOperation;
  /** Whether it is to show before it is confirmed, if it can. */
  readonly optimistic: boolean;
  /** Whether it is the create of the temporary id in `id`. */
  readonly ownsId: boolean;
  /** Whether its row was there as it was made. An upsert then means an update, in any tab. */
  rowExists?: boolean;
  /** The row that the user meant to change: as confirmed then, with their own writes since. */
  base: T | null;
  /** Its fields as the user saw them, for a write whose `base` has missed their earlier writes. */
  readonly seen?: Partial<T>;
  /** Whether its row may have changed unheard, as while the app was offline. */
  isLate?: boolean;
  /** With this, it gives way to another's change to these fields or its own, whatever `onConflict` says. */
  readonly guard?: readonly string[];
  /** Whether its row is to be read first, unless it is known in full, for an observer's sake. */
  wantsRow?: boolean;
  /** Whether it is a delete that found its row gone already. */
  foundGone?: boolean;
  /** It is not sent before this time, in ms since the epoch. */
  notBefore?: number;
  /** The row, if it was read for this write. */
  fetched?: T | null;
  /** Whether it waits for more than its turn. */
  isHeld?: boolean;
  /** Why it is not to be sent. */
  refusal?: unknown;
  /** Only with an outbox. */
  keeper?: Keeper<T>;
  /** The request that its keeper has noted. While it stands, the write is sent in just that form. */
  attempt?: Attempt<T>;
  /** Tells whoever awaits it. The binding is the one whose slice has the outcome. */
  finish: (outcome: SaveOutcome<T>, binding: Binding<T> | null) => void;
}

/** What each step of the pipeline works with. There is one for each binding. */
export interface SavingContext<T> {
  readonly runtime: Runtime<T, SavingActions<T>>;
  readonly binding: Binding<T>;
  readonly client: Client<T>;
  readonly queue: WriteQueue<Write<T>>;
  /** Reads rows again, unseen. */
  readonly refreshRows: (ids: readonly EntityId[]) => void;
}

/** A write's row as the server last gave it. */
export function knownRow<T>(
  { runtime, binding }: SavingContext<T>,
  { id, fetched = null }: Write<T>,
): T | null {
  const confirmed = confirmedIn(binding.state, id);
  // A list may have brought the row's summary since it was read.
  if (confirmed && fetched) return withDetailsOf(runtime.config, confirmed, fetched);
  return confirmed ?? fetched;
}

/** Emits `value` once the binding's slice holds all that was dispatched so far. */
export function inNextStep<T, V>({ runtime }: SavingContext<T>, value: V): Observable<V> {
  return new Observable((subscriber) =>
    runtime.bindings.step(() => {
      subscriber.next(value);
      subscriber.complete();
    }),
  );
}
