import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import type { ConnectionStatus } from 'ngrx-live';
import { ConnectionBadge } from '../network/connection-badge';

@Component({
  selector: 'app-screen-header',
  imports: [ConnectionBadge],
  template: `
    <div>
      <div class="title">
        <h1>{{ heading() }}</h1>
        @if (connection(); as status) {
          <app-connection-badge [status]="status" />
        }
      </div>
      <p class="muted">{{ summary() }}</p>
    </div>
    <ng-content />
  `,
  styles: `
    :host,
    .title {
      display: flex;
      flex-wrap: wrap;
      align-items: center;
      gap: 12px;
    }

    :host {
      justify-content: space-between;
    }
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ScreenHeader {
  readonly heading = input.required<string>();
  readonly summary = input('');
  readonly connection = input<ConnectionStatus>();
}
