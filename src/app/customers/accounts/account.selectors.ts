import { createSelector } from '@ngrx/store';
import { createIndex, selectorFamily } from 'ngrx-live';
import { Customer } from '../customer';
import { orders } from './orders.state';
import { staff } from './users.state';

// An index reads state that it did not make: a stock `EntityState`, or a plain array.
const ordersByCustomer = createIndex(orders.selectOrdersState, (order) => order.customerId);
const usersById = createIndex(staff.selectUsers, (user) => user.id);

/** A customer's orders and manager. Another customer's order does not wake it. */
export const selectAccount = selectorFamily(({ id, managerId }: Customer) =>
  createSelector(
    ordersByCustomer.selectAll(id),
    usersById.selectFirst(managerId),
    (orders, manager) => ({
      orders,
      manager,
      openCount: orders.filter((order) => order.status === 'open').length,
    }),
  ),
);
