import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import type { ConnectionStatus } from 'ngrx-live';

const BADGES: Record<ConnectionStatus, { label: string; tone: string }> = {
  idle: { label: 'Not connected', tone: '' },
  connecting: { label: 'Connecting', tone: 'warn' },
  live: { label: 'Live', tone: 'good' },
  reconnecting: { label: 'Reconnecting', tone: 'warn' },
  failed: { label: 'Offline', tone: 'bad' },
};

@Component({
  selector: 'app-connection-badge',
  template: '{{ badge().label }}',
  styles: `
    :host::before {
      content: '';
      display: inline-block;
      width: 7px;
      height: 7px;
      margin: 0 6px 1px 0;
      border-radius: 50%;
      background: currentcolor;
    }
  `,
  host: { class: 'tag', role: 'status', 'aria-label': 'Connection', '[class]': 'badge().tone' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ConnectionBadge {
  readonly status = input.required<ConnectionStatus>();
  protected readonly badge = computed(() => BADGES[this.status()]);
}
