import { createActionGroup, emptyProps, props } from '@ngrx/store';
import { ServerError } from '../../network/server-error';
import { Order } from './order';
import { User } from './user';

export const accountPageActions = createActionGroup({
  source: 'Account Page',
  events: { Opened: emptyProps(), Retried: emptyProps() },
});

export const accountApiActions = createActionGroup({
  source: 'Account API',
  events: {
    'Load Succeeded': props<{ orders: Order[]; users: User[] }>(),
    'Load Failed': props<{ error: ServerError }>(),
  },
});
