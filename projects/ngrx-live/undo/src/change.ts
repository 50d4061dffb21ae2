import type { CommandOptions, EntityCollection, EntityFeatureState, EntityId } from 'ngrx-live';
import { FeatureEngine, idFieldOf, pickFields, Write } from 'ngrx-live/internal';
import type { Successors } from './successors';

export type Fields = Record<string, unknown>;

/** A feature, as a history has it. */
export interface Target {
  readonly engine: FeatureEngine<Fields>;
  readonly collection: EntityCollection<Fields>;
  /** Shared by all features of the history. */
  readonly successors: Successors;
  /** The commands that bring rows back, by the rows' ids, until an undo has had the row read. */
  readonly restores: Map<string, Change>;
  /** The fields that the user has given a value, in any row. */
  readonly written: Set<string>;
  /** Without the feature's `idsFrom`: who has been seen to make the ids. */
  idsFrom?: 'client' | 'server';
}

export type Side = 'undo' | 'redo';

/** Where a change belongs in the history. Its inverse has the same place, on the other side. */
export interface Place {
  readonly step: number;
  readonly index: number;
  /** That of the write which made the place. A redo has it too. */
  readonly delay?: number;
}

/** What one write did to one row. Undoing and redoing are the same thing: to write its inverse. */
export interface Change {
  readonly target: Target;
  readonly place: Place;
  readonly side: Side;
  id: EntityId;
  /**
   * The written fields before and after it, or `null` where there is no row. Beside a `null` stands
   * the whole row. `before` is `undefined` while it is not known in full.
   */
  before: Fields | null | undefined;
  after: Fields | null;
  /** For a write that travelled as a command. */
  readonly commands?: { readonly own: Command; readonly inverse: Command };
  /** For a create: the row as the user's own writes have left it, if their replies told all. */
  resting?: Fields;
  /** For a create: the fields that the user has since changed by commands that are no steps. */
  commanded?: readonly string[];
  /** For a create that has brought a row back: the fields that the server did not take. */
  untaken?: Fields;
  /** Whether someone else is known to have changed its row, though `after` does not show it. */
  isTouched?: boolean;
  /** For an inverse: whether it has met someone else's change on its way, which `before` now holds. */
  holdsTheirs?: boolean;
  /** For a delete: the slice as a create was made to invert it, which got no clear answer. */
  lostAt?: EntityFeatureState<Fields>;
  /** The write that inverts it, until that has its verdict. */
  inverse?: Pending;
  /** Until the write has its verdict. */
  pending?: Pending;
}

export type Command = NonNullable<CommandOptions['inverse']>;

export interface Pending {
  readonly change: Change;
  /** As it was accepted. */
  readonly write: Write<Fields>;
  /** The change that the write is the inverse of. It returns if the write is refused. */
  readonly origin?: Change;
  /** The slice as the write was made. */
  readonly madeAt: EntityFeatureState<Fields>;
  readonly verdict: Promise<void>;
  /** Whether the history itself is ending the write. */
  isTakenBack?: boolean;
}

export const otherSide = (side: Side): Side => (side === 'undo' ? 'redo' : 'undo');

/** A row's id as it is now. */
export function idOf({ target, id }: Pick<Change, 'target' | 'id'>): EntityId {
  return target.engine.temporaryIds.revise(id);
}

/** The usual names of the fields that a server stamps at each write, and of those that it may count up. */
const STAMP =
  /^_*(etag|lock_?version|(last_?)?(updated|modified)(_?(at|on|by))?)$|^_+(v|version|rev)$/i;
const COUNTER = /^(v|version|rev|revision)$/i;

/** Without the id, the version and such stamps. A field that the user has written is no stamp. */
export function withoutBookkeeping({ engine, written }: Target, fields: Fields): Fields {
  const { idField, versionOf } = engine.config;
  const versionField = versionOf && idFieldOf(versionOf as (row: Fields) => number);
  const isStamp = (name: string, value: unknown): boolean =>
    !written.has(name) && (STAMP.test(name) || (COUNTER.test(name) && Number.isInteger(value)));
  return pickFields<Fields>(
    fields,
    (name, value) => name !== idField && name !== versionField && !isStamp(name, value),
  );
}

export function isSameRow(
  a: Pick<Change, 'target' | 'id'>,
  b: Pick<Change, 'target' | 'id'>,
): boolean {
  return a.target === b.target && `${idOf(a)}` === `${idOf(b)}`;
}

/** Whether two changes are to the same field of a row. A create or a delete is one to all fields. */
export function overlaps(a: Change, b: Change): boolean {
  if (!isSameRow(a, b)) return false;
  const [first, second] = [a, b].map(({ before, after }) => (before === null ? null : after));
  return !first || !second || Object.keys(first).some((name) => name in second);
}
