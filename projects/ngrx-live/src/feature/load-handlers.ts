import { AllActions } from './actions';
import { learn, learnAll } from './confirmed-rows';
import { Handler, handle } from './handler';
import { closeRequest, doubt, newsOf, openRequest, reconcile } from './news';
import { IDLE } from './sync-state';

export const LIST = 'list';
export const oneRequest = (id: unknown): string => `one ${id}`;

export function loadHandlers<T>({ apiActions, syncActions }: AllActions<T>): Handler<T>[] {
  return [
    handle(apiActions.loadStarted, (tx, { quiet }) => {
      openRequest(tx, LIST);
      if (!quiet) tx.set({ list: { ...tx.sync.list, status: 'loading', error: null } });
    }),

    handle(apiActions.loadSucceeded, (tx, { entities, rejectedIds, time }) => {
      learnAll(tx, entities, closeRequest(tx, LIST), rejectedIds);
      tx.set({ list: { status: 'loaded', error: null, time } });
    }),

    handle(apiActions.loadFailed, (tx, { error }) => {
      closeRequest(tx, LIST);
      tx.set({ list: { ...tx.sync.list, status: 'failed', error } });
    }),

    handle(syncActions.loadOneStarted, (tx, { id, quiet }) => {
      const loads = tx.register('loads');
      openRequest(tx, oneRequest(id));
      if (!quiet) loads.put(id, { ...(loads.get(id) ?? IDLE), status: 'loading', error: null });
    }),

    handle(apiActions.loadOneSucceeded, (tx, { id, entity, time }) => {
      const began = closeRequest(tx, oneRequest(id));
      const ownId = entity ? tx.config.idOf(entity) : id;
      const row = reconcile(tx, ownId, entity ?? undefined, began);
      // What overruled the reply may be a list that leaves rows out, or a push that came late.
      const isAwaited = tx.get('loads', id)?.status === 'loading';
      if (entity ? isAwaited && !row && newsOf(tx, ownId).whole < began : row) doubt(tx, [ownId]);
      learn(tx, ownId, row, began);
      tx.register('loads').put(id, { status: 'loaded', error: null, time });
    }),

    handle(apiActions.loadOneFailed, (tx, { id, error }) => {
      const loads = tx.register('loads');
      closeRequest(tx, oneRequest(id));
      loads.put(id, { ...(loads.get(id) ?? IDLE), status: 'failed', error });
    }),

    handle(syncActions.requestDropped, (tx, { request }) => closeRequest(tx, request)),
  ];
}
