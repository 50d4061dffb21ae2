import { signal } from '@angular/core';
import { AbstractControl, FormGroup } from '@angular/forms';
import type { EntityError, SaveError, SaveRejection } from 'ngrx-live';
import { equal } from 'ngrx-live/internal';
import { Observable, take } from 'rxjs';
import { Edits, Sent } from './edits';
import { FormOutcome } from './form-connection';
import { ServerErrors } from './server-errors';

/** One save of a form. */
export interface Save<T> {
  readonly sent: readonly Sent[];
  readonly isCreate: boolean;
  readonly written: Promise<T | null>;
  readonly stalled$: Observable<unknown>;
  /** Called with the entity, or with `null` for a refusal, unless the form has begun afresh. */
  onVerdict(saved: T | null): void;
}

/** Sees a form's saves through, and shows what comes of them. */
export class Saves<T> {
  /** How many are under way. One that waits in an outbox is not. */
  readonly count = signal(0);
  readonly error = signal<EntityError | null>(null);
  /** Rises as the form begins afresh. A save from before must then leave it alone. */
  epoch = 0;

  readonly #edits: Edits;
  readonly #drop: (refusal: SaveError<T>) => void;
  readonly #errors: ServerErrors;
  /** The latest save of each control. */
  readonly #latest = new WeakMap<AbstractControl, Save<T>>();
  /** The form's own refused writes. Its row may have others, with text that the form lacks. */
  #refusals: SaveError<T>[] = [];
  #isCreateRefused = false;

  constructor(form: FormGroup, edits: Edits, drop: (refusal: SaveError<T>) => void) {
    this.#edits = edits;
    this.#drop = drop;
    this.#errors = new ServerErrors(form);
  }

  /** Forgets all saves so far. */
  restart(): void {
    this.epoch++;
    this.#refusals = [];
    this.count.set(0);
    this.clearErrors();
  }

  clearErrors(): void {
    this.#isCreateRefused = false;
    this.error.set(null);
    this.#errors.clear();
  }

  /** The user has dealt with them. An outbox would go on offering them, and a retry could create a second entity. */
  dropRefusals(): void {
    for (const refusal of this.#refusals.splice(0)) this.#drop(refusal);
  }

  follow(save: Save<T>): Promise<FormOutcome> {
    const { epoch } = this;
    const isCurrent = (): boolean => epoch === this.epoch;
    for (const { control } of save.sent) this.#latest.set(control, save);
    this.count.update((count) => count + 1);
    const verdict = save.written.then(
      (saved): FormOutcome => {
        if (isCurrent()) this.#edits.confirm(save.sent, saved);
        if (isCurrent()) save.onVerdict(saved);
        return 'saved';
      },
      (error: SaveRejection<T>): FormOutcome => {
        if (isCurrent()) this.#refuse(save, error);
        if (isCurrent()) save.onVerdict(null);
        return 'refused';
      },
    );
    return new Promise<FormOutcome>((resolve) => {
      const watch = save.stalled$.pipe(take(1)).subscribe(() => resolve('waiting'));
      void verdict.then(resolve).finally(() => watch.unsubscribe());
    }).finally(() => isCurrent() && this.count.update((count) => count - 1));
  }

  #refuse(save: Save<T>, error: SaveRejection<T>): void {
    const { sent, isCreate } = save;
    // After an undo, the controls go back with the entity.
    if (error.cancelled && !isCreate) return;
    const standing = sent.filter(({ control }) => this.#latest.get(control) === save);
    this.#edits.restore(standing);
    // A later save has replaced all of it, or it has only fallen with the create before it.
    const isMoot = !isCreate && ((sent.length > 0 && !standing.length) || this.#isCreateRefused);
    if (!error.cancelled && error.id !== undefined) this.#refusals.push(error);
    if (error.cancelled || isMoot) return;
    this.#isCreateRefused = isCreate;
    // The server has not seen what the user has typed since.
    const retyped = sent.filter(({ control, base }) => !equal(control.getRawValue(), base.shown));
    const { message, status = null, body = null, fields } = error;
    if (!this.#errors.show(error, new Set(retyped.map(({ control }) => control)))) {
      this.error.set({ message, status, body, ...(fields && { fields }) });
    }
  }
}
