import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { Offer } from '../offer';
import { Change } from '../price/change';
import { Price } from '../price/price';

@Component({
  selector: 'app-offer-row',
  imports: [Change, Price],
  template: `
    @if (offer(); as offer) {
      <span class="pair">
        <b>{{ offer.instrument }}</b>
        <span class="muted truncated">{{ offer.name }}</span>
      </span>
      <app-price side="bid" [offer]="offer" />
      <app-price side="ask" [offer]="offer" />
      <app-change [offer]="offer" />
    }
  `,
  styleUrl: './offer-row.scss',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class OfferRow {
  readonly offer = input.required<Offer | null>();
}
