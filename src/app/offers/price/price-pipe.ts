import { Pipe, PipeTransform } from '@angular/core';

@Pipe({ name: 'price' })
export class PricePipe implements PipeTransform {
  /** The market quotes six significant digits. Trailing zeros keep a ticking price from jumping. */
  transform(price: number): string {
    if (price < 1e-4) return price.toExponential(5);
    return price < 1e5 ? price.toPrecision(6) : price.toFixed(0);
  }
}
