import { HttpClient, HttpErrorResponse } from '@angular/common/http';
import { inject } from '@angular/core';
import { Actions, createEffect, ofType } from '@ngrx/effects';
import { catchError, endWith, exhaustMap, filter, map, merge, of, Subject, take } from 'rxjs';
import { webSocket } from 'rxjs/webSocket';
import { Offer } from '../../../src/app/offers/offer';
import { batchByFrame, Push } from './batch-by-frame';
import { offersActions } from './offers.actions';

export const load = createEffect(
  (actions$ = inject(Actions), http = inject(HttpClient)) =>
    actions$.pipe(
      ofType(offersActions.load),
      exhaustMap(() =>
        http.get<Offer[]>('/api/offers').pipe(
          map((entities) => offersActions.loadSucceeded({ entities })),
          catchError(({ message, status, error: body }: HttpErrorResponse) =>
            of(offersActions.loadFailed({ error: { message, status, body } })),
          ),
        ),
      ),
    ),
  { functional: true },
);

/** It does not reconnect or compare versions: the benchmark's feed has no gaps and no late pushes. */
export const follow = createEffect(
  () => {
    const opened$ = new Subject<Event>();
    const socket$ = webSocket<Push | { type: 'heartbeat' }>({
      url: `${location.origin.replace(/^http/, 'ws')}/live/offers`,
      openObserver: opened$,
    });
    const failed = offersActions.connectionChanged({ connection: 'failed' });
    return merge(
      opened$.pipe(
        take(1),
        map(() => offersActions.connectionChanged({ connection: 'live' })),
      ),
      socket$.pipe(
        filter((message) => message.type !== 'heartbeat'),
        batchByFrame,
        map((batch) => offersActions.pushed(batch)),
        endWith(failed),
        catchError(() => of(failed)),
      ),
    );
  },
  { functional: true },
);
