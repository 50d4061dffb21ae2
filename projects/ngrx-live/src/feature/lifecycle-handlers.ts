import { AllActions } from './actions';
import { messageFor } from './config';
import { Handler, handle } from './handler';
import { refuse } from './save-handlers';
import { INITIAL_SYNC, Load } from './sync-state';

const settled = (load: Load): Load =>
  load.status === 'loading' ? { ...load, status: load.time === null ? 'idle' : 'loaded' } : load;

export function lifecycleHandlers<T>({ actions, syncActions }: AllActions<T>): Handler<T>[] {
  return [
    handle(actions.select, (tx, { id }) => (tx.selectedId = id ?? null)),

    handle(syncActions.backendChanged, (tx, { remote }) => tx.set({ remote })),

    // A restored state may tell of requests that ended with the run that saved it.
    handle(syncActions.init, (tx, { run }) => {
      const { open, news, doubts, remote, connection } = INITIAL_SYNC;
      tx.set({ run, open, news, doubts, remote, connection, list: settled(tx.sync.list) });
      tx.selectedId ??= null;
      for (const { id, entity: load } of tx.rows('loads')) {
        if (load.status !== 'loading') continue;
        if (load.time === null) tx.register('loads').remove(id);
        else tx.register('loads').put(id, settled(load));
      }
      for (const { id, entity: set } of tx.rows('resultSets')) {
        if (set.status === 'loading') {
          tx.register('resultSets').put(id, { ...set, status: 'idle', showing: false });
        }
      }
      // A write is never repeated unasked. Its error keeps the changes for another try.
      const message = messageFor(tx.config.name, 'was restored before this write was confirmed.');
      refuse(
        tx,
        [...tx.rows('pending')].flatMap(({ entity: row }) =>
          row.edits.map(({ optimistic, ...edit }) => ({ ...edit, message, status: 0, body: null })),
        ),
      );
    }),
  ];
}
