import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MatButtonToggle, MatButtonToggleGroup } from '@angular/material/button-toggle';
import { DemoNetwork } from './demo-network';

@Component({
  selector: 'app-network-control',
  imports: [MatButtonToggle, MatButtonToggleGroup],
  template: `
    <span id="network-label" class="muted small">Server</span>
    <mat-button-toggle-group
      aria-labelledby="network-label"
      hideSingleSelectionIndicator
      [class]="mode()"
      [value]="mode()"
      (change)="mode.set($event.value)"
    >
      <mat-button-toggle value="normal">Normal</mat-button-toggle>
      <mat-button-toggle value="slow" title="Each request from this tab takes 1.5 seconds">
        Slow
      </mat-button-toggle>
      <mat-button-toggle value="refuse" title="Each change from this tab is refused and undone">
        Refusing
      </mat-button-toggle>
    </mat-button-toggle-group>
  `,
  styleUrl: './network-control.scss',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NetworkControl {
  protected readonly mode = inject(DemoNetwork).mode;
}
