import { WriteContext, tableOf, toEntityError } from 'ngrx-live/internal';
import { catchError, defer, EMPTY, Observable, of, throwError } from 'rxjs';
import { failureOf } from './failure';

/** Emits if the server answers a read, with whatever verdict, and else errors. It is empty if nothing can be read. */
export function probe<T>({ engine, binding, client }: WriteContext<T>): Observable<unknown> {
  return defer(() => {
    const { get, list } = client.operations;
    const rows = tableOf(binding.state).chunks[0] ?? [];
    const row = rows.find(({ id }) => !engine.temporaryIds.mentions(id));
    if (get && row) return client.call('get', row.id);
    return list ? client.call('list') : EMPTY;
  }).pipe(
    catchError((thrown: unknown) => {
      const failure = failureOf(
        toEntityError(engine.config.name, 'save', thrown),
        thrown,
        client.options,
      );
      return failure === 'verdict' || failure === 'failed' ? of(null) : throwError(() => thrown);
    }),
  );
}
