import { DestroyRef, inject, signal } from '@angular/core';
import { FormGroup } from '@angular/forms';
import { fieldErrorsIn, reasonFor, ServerError } from '../network/server-error';

/** Sends a form's write, and shows a refusal in the form. Make it in an injection context. */
export class FormSaver {
  private readonly destroyRef = inject(DestroyRef);

  readonly saving = signal(false);
  /** Why the last write was refused, if no field is to blame. */
  readonly problem = signal<string | null>(null);

  constructor(private readonly form: FormGroup) {}

  /** Resolves to whether the write was saved while the form was still on screen. */
  async save(write: () => Promise<unknown>): Promise<boolean> {
    if (this.form.invalid || this.saving()) return false;
    this.saving.set(true);
    this.problem.set(null);
    try {
      await write();
      this.form.markAsPristine();
      return !this.destroyRef.destroyed;
    } catch (error) {
      this.show(error as ServerError);
      return false;
    } finally {
      this.saving.set(false);
    }
  }

  private show(error: ServerError): void {
    const blamed = fieldErrorsIn(error).filter(([field]) => this.form.contains(field));
    for (const [field, server] of blamed) this.form.controls[field].setErrors({ server });
    if (blamed.length === 0) this.problem.set(reasonFor(error));
  }
}
