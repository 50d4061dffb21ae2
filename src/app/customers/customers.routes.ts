import { Routes } from '@angular/router';
import { provideEffects } from '@ngrx/effects';
import { provideState } from '@ngrx/store';
import { provideEntityFeature, withRest } from 'ngrx-live';
import { withRouteSelection } from 'ngrx-live/router';
import { loadAccounts } from './accounts/account.effects';
import { orders } from './accounts/orders.state';
import { staff } from './accounts/users.state';
import { CustomersScreen } from './customers-screen';
import { customers } from './customers.state';

export default [
  {
    path: '',
    title: 'Customers',
    component: CustomersScreen,
    providers: [
      provideEntityFeature(
        customers,
        withRest('/api/customers'),
        // Other screens have an `:id` too.
        withRouteSelection('id', { route: 'customers/:id' }),
      ),
      provideState(orders),
      provideState(staff),
      provideEffects({ loadAccounts }),
    ],
    children: [
      { path: '', children: [] },
      { path: ':id', children: [] },
    ],
  },
] satisfies Routes;
