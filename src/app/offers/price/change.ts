import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { changeOf, Offer } from '../offer';

const PERCENT = new Intl.NumberFormat('en', {
  style: 'percent',
  minimumFractionDigits: 2,
  signDisplay: 'exceptZero',
});

/** The move since the open. */
@Component({
  selector: 'app-change',
  template: '{{ text() }}',
  styles: `
    :host {
      color: var(--muted);
      font-weight: 500;
      white-space: nowrap;
    }

    :host(.up) {
      color: var(--good);
    }

    :host(.down) {
      color: var(--bad);
    }
  `,
  host: {
    class: 'number',
    '[class.up]': 'text().startsWith("+")',
    '[class.down]': 'text().startsWith("-")',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Change {
  readonly offer = input.required<Offer>();
  protected readonly text = computed(() => PERCENT.format(changeOf(this.offer())));
}
