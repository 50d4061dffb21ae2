import { ChangeDetectionStrategy, Component, input, linkedSignal } from '@angular/core';
import { Offer } from '../offer';
import { PricePipe } from './price-pipe';

interface Flash {
  readonly direction: 'up' | 'down';
  /** Alternates, since a CSS animation starts again only when its name changes. */
  readonly again: boolean;
}

/** A price that flashes when it moves. */
@Component({
  selector: 'app-price',
  imports: [PricePipe],
  template: '{{ offer()[side()] | price }}',
  styleUrl: './price.scss',
  host: {
    class: 'number',
    '[attr.data-flash]': 'flash()?.direction',
    '[class.again]': 'flash()?.again',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class Price {
  readonly offer = input.required<Offer>();
  readonly side = input.required<'bid' | 'ask'>();

  protected readonly flash = linkedSignal<Offer, Flash | null>({
    source: this.offer,
    computation: (offer, previous) => {
      // The board reuses its rows, and another offer's price is no move.
      if (previous?.source.instrument !== offer.instrument) return null;
      const move = offer[this.side()] - previous.source[this.side()];
      if (move === 0) return previous.value;
      return { direction: move > 0 ? 'up' : 'down', again: !previous.value?.again };
    },
  });
}
