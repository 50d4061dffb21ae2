import { ChangeDetectionStrategy, Component, computed, input, linkedSignal } from '@angular/core';
import { Offer } from '../offer';
import { PricePipe } from '../price/price-pipe';

const MAX_POINTS = 90;

/** The bids that an offer has had since it was opened here. */
@Component({
  selector: 'app-price-chart',
  imports: [PricePipe],
  template: `
    <svg
      role="img"
      viewBox="0 0 100 100"
      preserveAspectRatio="none"
      attr.aria-label="Recent bids, from {{ low() | price }} to {{ high() | price }}"
    >
      <polygon attr.points="0,100 {{ line() }} 100,100" />
      <polyline [attr.points]="line()" />
    </svg>
    @if (bids().length < 2) {
      <p class="muted small">Waiting for the next price</p>
    }
  `,
  styleUrl: './price-chart.scss',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class PriceChart {
  readonly offer = input.required<Offer>();

  protected readonly bids = linkedSignal<Offer, readonly number[]>({
    source: this.offer,
    computation: ({ instrument, bid }, previous) =>
      previous?.source.instrument === instrument
        ? [...previous.value, bid].slice(-MAX_POINTS)
        : [bid],
  });
  protected readonly low = computed(() => Math.min(...this.bids()));
  protected readonly high = computed(() => Math.max(...this.bids()));

  protected readonly line = computed(() => {
    const bids = this.bids();
    const range = this.high() - this.low();
    if (range === 0) return '0,50 100,50';
    const x = (index: number): number => (100 * index) / (bids.length - 1);
    const y = (bid: number): number => 5 + (80 * (this.high() - bid)) / range;
    return bids.map((bid, index) => `${x(index).toFixed(1)},${y(bid).toFixed(1)}`).join(' ');
  });
}
