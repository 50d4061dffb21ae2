import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { RouterLink } from '@angular/router';
import { Offer } from '../offer';
import { Change } from '../price/change';

@Component({
  selector: 'app-top-movers',
  imports: [Change, RouterLink],
  template: `
    <h2 id="top-movers">Top movers</h2>
    <ol class="plain-list">
      @for (offer of offers(); track offer.instrument) {
        <li>
          <a [routerLink]="['/offers', offer.instrument]">
            <b>{{ offer.instrument }}</b>
            <span class="muted small truncated">{{ offer.name }}</span>
            <app-change [offer]="offer" />
          </a>
        </li>
      }
    </ol>
  `,
  styleUrl: './top-movers.scss',
  host: { role: 'region', 'aria-labelledby': 'top-movers' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class TopMovers {
  readonly offers = input.required<readonly Offer[]>();
}
