import { createEntityFeature } from 'ngrx-live';
import { Customer } from './customer';

export const customers = createEntityFeature<Customer>({ name: 'customers' });
