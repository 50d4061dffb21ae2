import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { MatProgressSpinner } from '@angular/material/progress-spinner';

@Component({
  selector: 'app-loading',
  imports: [MatProgressSpinner],
  template: `
    <mat-spinner diameter="32" [attr.aria-label]="label()" />
    <p aria-hidden="true">{{ label() }}…</p>
  `,
  styleUrl: './notice.scss',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Loading {
  readonly label = input.required<string>();
}
