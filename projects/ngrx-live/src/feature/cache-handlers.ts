import { addMany, setMany, updateMany, upsertMany } from '../adapter/operations';
import { AllActions, entitiesIn, idsIn, Payload, updatesIn } from './actions';
import { ConfirmedRows, overwriteAll } from './confirmed-rows';
import { Handler, handle } from './handler';
import { noteFields } from './news';
import { IDLE } from './sync-state';
import { Transaction } from './transaction';

type Write<T> = (rows: ConfirmedRows<T>, props: Payload<T>, tx: Transaction<T>) => void;

/** Writes that need no server: the cache actions, and users' writes when there is no back end. */
export function cacheHandlers<T>({ actions, cacheActions }: AllActions<T>): Handler<T>[] {
  const add: Write<T> = (rows, props, tx) => addMany(rows, tx.config.idOf, entitiesIn(props));
  const set: Write<T> = (rows, props, tx) => setMany(rows, tx.config.idOf, entitiesIn(props));
  const upsert: Write<T> = (rows, props, tx) => upsertMany(rows, tx.config.idOf, entitiesIn(props));
  const remove: Write<T> = (rows, props) => idsIn(props).forEach((id) => rows.remove(id));
  const update: Write<T> = (rows, props, tx) => {
    const updates = updatesIn(props);
    if (tx.size('open')) {
      // The row may be on its way.
      for (const { id, changes } of updates) if (!rows.get(id)) noteFields(tx, id, changes, null);
    }
    updateMany(rows, tx.config.idOf, updates);
  };

  const writing = (write: Write<T>, ...creators: { type: string }[]): Handler<T>[] =>
    creators.map(({ type }, index) => [
      type,
      // The first two creators are cache actions. The others are users' writes.
      (tx, action) =>
        (index < 2 || !tx.sync.remote) && write(new ConfirmedRows(tx), action as Payload<T>, tx),
    ]);

  const cache = cacheActions;
  return [
    handle(cache.setAll, (tx, { entities }) => overwriteAll(tx, entities)),
    handle(cache.removeAll, (tx) => {
      overwriteAll(tx, []);
      for (const { id } of tx.rows('saveErrors')) tx.register('saveErrors').remove(id);
      const { list } = tx.sync;
      if (list !== IDLE)
        tx.set({ list: list.status === 'loading' ? { ...list, time: null } : IDLE });
    }),
    ...writing(set, cache.setOne, cache.setMany),
    ...writing(add, cache.addOne, cache.addMany, actions.create, actions.createMany),
    ...writing(upsert, cache.upsertOne, cache.upsertMany, actions.upsert),
    ...writing(update, cache.updateOne, cache.updateMany, actions.update, actions.updateMany),
    ...writing(remove, cache.removeOne, cache.removeMany, actions.remove, actions.removeMany),
  ];
}
