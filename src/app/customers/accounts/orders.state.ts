// State as an existing app has it: a reducer of its own on the stock adapter, with no ngrx-live.
import { createEntityAdapter, EntityState } from '@ngrx/entity';
import { createFeature, createReducer, on } from '@ngrx/store';
import { ServerError } from '../../network/server-error';
import { accountApiActions, accountPageActions } from './account.actions';
import { Order } from './order';

interface OrdersState extends EntityState<Order> {
  readonly loaded: boolean;
  readonly error: ServerError | null;
}

const adapter = createEntityAdapter<Order>({ sortComparer: (a, b) => b.placedAt - a.placedAt });

export const orders = createFeature({
  name: 'orders',
  reducer: createReducer<OrdersState>(
    adapter.getInitialState({ loaded: false, error: null }),
    on(accountPageActions.opened, accountPageActions.retried, (state): OrdersState => ({
      ...state,
      error: null,
    })),
    on(accountApiActions.loadSucceeded, (state, { orders }): OrdersState =>
      adapter.setAll(orders, { ...state, loaded: true }),
    ),
    on(accountApiActions.loadFailed, (state, { error }): OrdersState => ({ ...state, error })),
  ),
});
