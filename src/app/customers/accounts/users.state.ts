// The account managers are a plain array, with no adapter at all.
import { createFeature, createReducer, on } from '@ngrx/store';
import { accountApiActions } from './account.actions';
import { User } from './user';

interface UsersState {
  readonly users: readonly User[];
}

export const staff = createFeature({
  name: 'staff',
  reducer: createReducer<UsersState>(
    { users: [] },
    on(accountApiActions.loadSucceeded, (_, { users }): UsersState => ({ users })),
  ),
});
