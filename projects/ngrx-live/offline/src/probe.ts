import { SavingContext, tableOf, toEntityError } from 'ngrx-live/internal';
import { catchError, defer, EMPTY, Observable, of, throwError } from 'rxjs';
import { failureOf } from './failure';

/** Emits if the server answers a read, with whatever verdict, and else errors. It is empty if nothing can be read. */
export function probe<T>({ runtime, binding, client }: SavingContext<T>): Observable<unknown> {
  return defer(() => {
    const { get, list } = client.operations;
    const rows = tableOf(binding.state).chunks[0] ?? [];
    const row = rows.find(({ id }) => !runtime.temporaryIds.mentions(id));
    if (get && row) return client.call('get', row.id);
    return list ? client.call('list') : EMPTY;
  }).pipe(
    catchError((thrown: unknown) => {
      const failure = failureOf(
        toEntityError(runtime.config.name, 'save', thrown),
        thrown,
        client.options,
      );
      return failure === 'verdict' || failure === 'failed' ? of(null) : throwError(() => thrown);
    }),
  );
}
