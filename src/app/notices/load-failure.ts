import { ChangeDetectionStrategy, Component, computed, input, output } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { reasonFor, ServerError } from '../network/server-error';
import { Notice } from './notice';

@Component({
  selector: 'app-load-failure',
  imports: [MatButton, Notice],
  template: `
    <app-notice role="alert" icon="alert" [heading]="heading()">
      <p>{{ reason() }}</p>
      <button type="button" matButton="outlined" (click)="retry.emit()">Try again</button>
      <ng-content />
    </app-notice>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class LoadFailure {
  readonly heading = input.required<string>();
  readonly error = input.required<ServerError>();
  readonly retry = output();
  protected readonly reason = computed(() => reasonFor(this.error()));
}
