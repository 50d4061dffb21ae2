import { DatePipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, input, output } from '@angular/core';
import { MatIconButton } from '@angular/material/button';
import type { EntityError, EntityId, EntityStatus } from 'ngrx-live';
import { Icon } from '../../icon/icon';
import { LoadFailure } from '../../notices/load-failure';
import { Loading } from '../../notices/loading';
import { Notice } from '../../notices/notice';
import { Offer } from '../offer';
import { Change } from '../price/change';
import { Price } from '../price/price';
import { PricePipe } from '../price/price-pipe';
import { PriceChart } from './price-chart';

@Component({
  selector: 'app-offer-pane',
  imports: [
    Change,
    DatePipe,
    Icon,
    LoadFailure,
    Loading,
    MatIconButton,
    Notice,
    Price,
    PriceChart,
    PricePipe,
  ],
  templateUrl: './offer-pane.html',
  styleUrl: './offer-pane.scss',
  host: { role: 'region', 'aria-label': 'Selected offer' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class OfferPane {
  readonly instrument = input.required<EntityId | null>();
  readonly offer = input.required<Offer | null>();
  readonly status = input.required<EntityStatus>();
  readonly error = input.required<EntityError | null>();
  readonly retry = output();
  readonly closed = output();
}
