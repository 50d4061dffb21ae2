import { map, Observable } from 'rxjs';
import { devOnly, withAdvice } from '../adapter/advice';
import { Client, Progress } from '../runtime/client';
import { PartialList } from '../runtime/entity-backend';
import { Runtime } from '../runtime/runtime';
import { messageFor } from '../state/config';
import { List, readPagedList } from './paged-list';
import { ReadingActions } from './reading-actions';

function isPartialList(reply: unknown): reply is PartialList {
  return (reply as PartialList | null)?.isPartial === true;
}

/** Reads the list, in one request or page by page. Either way it is one read for law 8. */
export function readList<T>(
  runtime: Runtime<T, ReadingActions<T>>,
  client: Client<T>,
  progress: Progress,
): Observable<List<T>> {
  const { config, bindings, groups } = runtime;
  const paging = client.backend.listPaging;
  const reportLack = (text: string): void => {
    if (!runtime.sync.list.isPartial)
      runtime.report('load the list', new Error(messageFor(config.name, text)));
  };
  if (paging) {
    return readPagedList(config, client, progress, {
      paging,
      onLack: reportLack,
      onProgress: (done) => {
        if (progress.awaited) bindings.dispatch(groups.syncActions.loadProgressed(done));
      },
    });
  }
  return client.read('list', undefined, progress).pipe(
    map((reply) => {
      if (!isPartialList(reply)) return client.entities(reply);
      const { records, total } = reply;
      const cause = `got only a page of its list, with ${records.length} of ${total ?? 'more'} rows.`;
      reportLack(withAdvice(cause, devOnly('Pass `pagedList` to withRest() to load them all.')));
      return { ...client.entities(records), isPartial: true };
    }),
  );
}
