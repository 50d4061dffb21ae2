import { Routes } from '@angular/router';
import { OffersScreen } from './offers-screen';
import { provideOffers } from './offers.state';

export default [
  {
    path: '',
    component: OffersScreen,
    providers: [provideOffers()],
    // The detail pane shows the store's selection, so these need no component.
    children: [
      { path: '', title: 'Offers', children: [] },
      { path: ':instrument', title: ({ params }) => params['instrument'], children: [] },
    ],
  },
] satisfies Routes;
