import { Component } from '@angular/core';
import { Routes } from '@angular/router';
import { injectCollection } from 'ngrx-live';
import { offers } from './offers/offers.state';

@Component({
  selector: 'app-offer-page',
  template: `
    <p id="offer">{{ offers.selected()?.name }}</p>
    <p id="connection">{{ offers.connection() }}</p>
  `,
})
export class OfferPage {
  protected readonly offers = injectCollection(offers);
}

export const routes: Routes = [{ path: 'offers/:instrument', component: OfferPage }];
