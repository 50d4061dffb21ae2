import { effect } from '@angular/core';
import { FormGroup } from '@angular/forms';

/** Keeps the fields that the user has not edited in step with an entity, pushes included. */
export function followUnedited(form: FormGroup, entity: () => object | undefined): void {
  effect(() => {
    for (const [field, value] of Object.entries(entity() ?? {})) {
      const control = form.get(field);
      if (control?.pristine) control.setValue(value);
    }
  });
}

/** Sending only these leaves someone else's change to another field standing. */
export function editedValues<Form extends FormGroup>(form: Form): Form['value'] {
  return Object.fromEntries(Object.entries(form.value).filter(([field]) => form.get(field)?.dirty));
}
