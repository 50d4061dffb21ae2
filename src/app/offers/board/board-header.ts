import { ChangeDetectionStrategy, Component, model } from '@angular/core';
import { Icon } from '../../icon/icon';
import { BoardSort, Column } from '../board-query';

const COLUMNS: readonly { key: Column; label: string }[] = [
  { key: 'instrument', label: 'Pair' },
  { key: 'bid', label: 'Bid' },
  { key: 'ask', label: 'Ask' },
  { key: 'change', label: 'Change' },
];

@Component({
  selector: 'app-board-header',
  imports: [Icon],
  template: `
    @for (column of columns; track column.key) {
      @let own = sort()?.column === column.key ? sort() : null;
      <button type="button" [attr.aria-pressed]="!!own" (click)="cycle(column.key)">
        {{ column.label }}
        @if (own) {
          <app-icon [name]="own.descending ? 'down' : 'up'" />
          <span class="cdk-visually-hidden">{{ own.descending ? 'descending' : 'ascending' }}</span>
        }
      </button>
    }
  `,
  styleUrl: './board-header.scss',
  host: { role: 'group', 'aria-label': 'Sort by' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BoardHeader {
  readonly sort = model.required<BoardSort | null>();
  protected readonly columns = COLUMNS;

  /** Ascending, descending, then back to the market's own order. */
  protected cycle(column: Column): void {
    this.sort.update((sort) => {
      if (sort?.column !== column) return { column, descending: false };
      return sort.descending ? null : { column, descending: true };
    });
  }
}
