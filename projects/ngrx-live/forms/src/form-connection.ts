import type { Signal } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import type { EntityError, EntityStatus } from 'ngrx-live';

/** What came of a save. With `withOffline`, one that cannot go now is `'waiting'` in the outbox. */
export type FormOutcome = 'saved' | 'waiting' | 'invalid' | 'refused';

/** A form over a live entity. */
export interface FormConnection<T> {
  /** The entity, or `null`. After a create, it is the new one. */
  readonly entity: Signal<T | null>;
  /** It is `'loaded'` once the entity is there with its details, and `'idle'` for a new one. */
  readonly status: Signal<EntityStatus>;
  /** Whether a save of this form is under way. One that waits in the outbox is not. */
  readonly saving: Signal<boolean>;
  /** Why the entity failed to load, or why the last save failed, unless the controls tell all of that. */
  readonly error: Signal<EntityError | null>;
  /** The edited fields that someone else has changed too, with their values. A save overwrites those. */
  readonly conflicts: Signal<Partial<T>>;
  /**
   * Saves the edited fields, or without an id creates the entity. `extra` is for fields that have no
   * control. It never rejects: a refusal is shown on the controls, or in `error`.
   */
  readonly save: (extra?: Partial<T>) => Promise<FormOutcome>;
  /** Drops the edits. After a create, the form is blank again for the next. */
  readonly reset: () => void;
}

/**
 * Controls that are each named for a field of `T`, and can hold it. A control may hold less than its
 * field, as a nested group does, or more, as text does for a union.
 */
export type ControlsFor<T, Controls> = {
  readonly [Name in keyof Controls]: Name extends keyof T
    ? [Controls[Name]] extends [{ getRawValue(): infer Value }]
      ? [NonNullable<Value>] extends [NonNullable<T[Name]>]
        ? AbstractControl
        : [NonNullable<T[Name]>] extends [NonNullable<Value>]
          ? AbstractControl
          : never
      : AbstractControl
    : never;
};
