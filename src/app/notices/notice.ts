import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { Icon, IconName } from '../icon/icon';

/** Stands in for content that is not there, and says why. */
@Component({
  selector: 'app-notice',
  imports: [Icon],
  template: `
    <app-icon [name]="icon()" [class.bad]="icon() === 'alert'" />
    <h2>{{ heading() }}</h2>
    <ng-content />
  `,
  styleUrl: './notice.scss',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Notice {
  readonly icon = input.required<IconName>();
  readonly heading = input.required<string>();
}
