import { HttpClient, HttpErrorResponse } from '@angular/common/http';
import { inject } from '@angular/core';
import { Actions, createEffect, ofType } from '@ngrx/effects';
import { catchError, exhaustMap, forkJoin, map, of } from 'rxjs';
import { accountApiActions, accountPageActions } from './account.actions';
import { Order } from './order';
import { User } from './user';

export const loadAccounts = createEffect(
  (actions$ = inject(Actions), http = inject(HttpClient)) => {
    return actions$.pipe(
      ofType(accountPageActions.opened, accountPageActions.retried),
      exhaustMap(() =>
        forkJoin({
          orders: http.get<Order[]>('/api/orders'),
          users: http.get<User[]>('/api/users'),
        }).pipe(
          map((lists) => accountApiActions.loadSucceeded(lists)),
          catchError(({ status, error }: HttpErrorResponse) =>
            // Without an answer, `error` is no body but an `Error`, which is not plain data.
            of(accountApiActions.loadFailed({ error: { status, body: status ? error : null } })),
          ),
        ),
      ),
    );
  },
  { functional: true },
);
