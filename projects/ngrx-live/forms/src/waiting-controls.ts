import { AbstractControl, FormGroup } from '@angular/forms';

/** Keeps controls disabled while their values have yet to come, so that nobody types over the unknown. */
export class WaitingControls {
  readonly #form: FormGroup;
  /** Only those that were disabled here are enabled again. */
  readonly #disabled = new Set<AbstractControl>();

  constructor(form: FormGroup) {
    this.#form = form;
  }

  set(isWaiting: (name: string) => boolean): void {
    for (const [name, control] of Object.entries(this.#form.controls))
      this.#apply(control, isWaiting(name));
  }

  #apply(control: AbstractControl, isWaiting: boolean): void {
    if (control instanceof FormGroup) {
      for (const child of Object.values(control.controls)) this.#apply(child, isWaiting);
    } else if (isWaiting && control.enabled) {
      this.#disabled.add(control);
      control.disable();
    } else if (!isWaiting && this.#disabled.delete(control)) {
      control.enable();
    }
  }
}
