import { AbstractControl, FormGroup } from '@angular/forms';
import type { EntityError } from 'ngrx-live';

function isWithin(control: AbstractControl | null, others: ReadonlySet<AbstractControl>): boolean {
  return !!control && (others.has(control) || isWithin(control.parent, others));
}

/** Puts the server's errors for fields on their controls, each as the error `server`. */
export class ServerErrors {
  readonly #form: FormGroup;
  readonly #blamed = new Set<AbstractControl>();

  constructor(form: FormGroup) {
    this.#form = form;
  }

  /** Returns whether the controls now tell all of the error. The `spared` ones get none of it. */
  show({ fields = {} }: EntityError, spared: ReadonlySet<AbstractControl>): boolean {
    const entries = Object.entries(fields);
    let placed = 0;
    for (const [field, messages] of entries) {
      // Servers name a nested field `a.b`, `a/b` or `a[0].b`.
      const control =
        this.#form.get([field]) ?? this.#form.get(field.split(/[./[\]]+/).filter(Boolean));
      // Neither an unnamed error nor a disabled control would be seen.
      if (!control?.enabled || control === this.#form || isWithin(control, spared)) continue;
      control.setErrors({ ...control.errors, server: [messages].flat().join(' ') });
      control.markAsTouched();
      this.#blamed.add(control);
      placed++;
    }
    return placed > 0 && placed === entries.length;
  }

  /** They must not keep the form from being sent again: the cure may be in another field. */
  clear(): void {
    for (const control of this.#blamed)
      if (control.hasError('server')) control.updateValueAndValidity();
    this.#blamed.clear();
  }
}
