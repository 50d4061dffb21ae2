import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { MatProgressBar } from '@angular/material/progress-bar';

/** Runs along the lower edge of its parent. It appears late, so that a quick reply causes no blink. */
@Component({
  selector: 'app-progress-line',
  imports: [MatProgressBar],
  template: '<mat-progress-bar mode="indeterminate" [attr.aria-label]="label()" />',
  styles: `
    :host {
      position: absolute;
      inset: auto 0 -2px;
      z-index: 1;
      animation: appear 0.1s 0.15s backwards;
    }

    @keyframes appear {
      from {
        opacity: 0;
      }
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ProgressLine {
  readonly label = input.required<string>();
}
