import { Pipe, PipeTransform } from '@angular/core';

@Pipe({ name: 'price' })
export class PricePipe implements PipeTransform {
  /** The market quotes six significant digits. Trailing zeros keep a ticking price from jumping. */
  transform(price: number): string {
    return price.toPrecision(6);
  }
}
