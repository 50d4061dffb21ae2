import { Pipe, PipeTransform } from '@angular/core';
import { ValidationErrors } from '@angular/forms';

/** The forms check only that a field is filled in. Every other rule is the server's. */
@Pipe({ name: 'fieldError' })
export class FieldErrorPipe implements PipeTransform {
  transform(errors: ValidationErrors | null): string {
    return errors?.['server'] ?? 'Fill in this field.';
  }
}
