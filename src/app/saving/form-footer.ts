import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { FormSaver } from './form-saver';

/** A form's refusal and its submit button. The button stays enabled, and so keeps the focus. */
@Component({
  selector: 'app-form-footer',
  imports: [MatButton],
  template: `
    @if (saver().problem(); as problem) {
      <p role="alert">{{ problem }}</p>
    }
    <ng-content />
    <button type="submit" matButton="filled">{{ saver().saving() ? 'Saving…' : label() }}</button>
  `,
  styles: `
    :host {
      display: flex;
      flex-wrap: wrap;
      justify-content: flex-end;
      gap: 16px 8px;
    }

    p {
      flex-basis: 100%;
      padding: 10px 12px;
      border-radius: 8px;
      background: var(--bad-tint);
      color: var(--bad);
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FormFooter {
  readonly saver = input.required<FormSaver>();
  readonly label = input('Save');
}
