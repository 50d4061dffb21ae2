import type {
  Comparer,
  EntityAdapter,
  EntityMap,
  EntityMapOne,
  EntityState,
  IdSelector,
  Predicate,
} from '@ngrx/entity';
import { Draft } from '../table/draft';
import { EntityId, mapRows, Table } from '../table/table';
import { entitySelectors } from './entity-selectors';
import { tableOf, withTable } from './entity-state';
import {
  addMany,
  Change,
  checkedId,
  IdOf,
  replaceAll,
  setMany,
  updateMany,
  upsertMany,
} from './operations';

type Operation<T, A> = <S extends EntityState<T>>(argument: A, state: S) => S;

/**
 * Replaces the function of this name in `@ngrx/entity`. A write costs what it touches, not the
 * size of the collection. Either adapter accepts the other's state.
 *
 * @example
 * const adapter = createEntityAdapter<Offer>({ selectId: (offer) => offer.instrument });
 */
export function createEntityAdapter<T>(
  options: { selectId?: IdSelector<T>; sortComparer?: false | Comparer<T> } = {},
): EntityAdapter<T> {
  const selectId = options.selectId ?? ((entity: T) => (entity as { id: string }).id);
  const sortComparer = options.sortComparer ?? false;
  const idOf = checkedId<T>(selectId);

  const replacing =
    <A>(change: (table: Table<T>, argument: A) => Table<T>): Operation<T, A> =>
    (argument, state) => {
      const table = tableOf(state);
      const next = change(table, argument);
      return next === table ? state : withTable(state, next);
    };

  const editing = <A>(
    edit: (draft: Draft<T>, idOf: IdOf<T>, argument: A, table: Table<T>) => void,
  ): Operation<T, A> =>
    replacing((table, argument) => {
      const draft = new Draft(table, sortComparer);
      edit(draft, idOf, argument, table);
      return draft.commit();
    });

  const one =
    <A>(many: Operation<T, A[]>): Operation<T, A> =>
    (argument, state) =>
      many([argument], state);

  const add = editing<T[]>(addMany);
  const set = editing<T[]>(setMany);
  const upsert = editing<T[]>(upsertMany);
  const update = editing<Change<T>[]>(updateMany);
  const setAll = replacing<T[]>((table, entities) =>
    replaceAll(table, idOf, sortComparer, entities),
  );
  const remove = editing<EntityId[] | Predicate<T>>((draft, _, which, table) => {
    if (Array.isArray(which)) for (const id of which) draft.remove(id);
    else mapRows(table, (row) => which(row.entity) && draft.remove(row.id));
  });

  return {
    selectId,
    sortComparer,
    getInitialState: (extra?: object) => ({ ids: [], entities: {}, ...extra }),
    getSelectors: <V>(selectState = (state: V) => state as EntityState<T>) =>
      entitySelectors(selectState),
    addOne: one(add),
    addMany: add,
    setOne: one(set),
    setMany: set,
    setAll,
    upsertOne: one(upsert),
    upsertMany: upsert,
    updateOne: one(update),
    updateMany: update,
    removeOne: one<EntityId>(remove),
    removeMany: remove,
    removeAll: (state) => setAll([], state),
    mapOne: editing<EntityMapOne<T>>((draft, _, { id, map }) => {
      const entity = draft.get(id);
      if (entity !== undefined) updateMany(draft, idOf, [{ id, changes: map(entity) }]);
    }),
    map: editing<EntityMap<T>>((draft, _, map, table) => {
      const updates: Change<T>[] = [];
      mapRows(table, ({ id, entity }) => {
        const changes = map(entity);
        if (changes !== entity) updates.push({ id, changes });
      });
      updateMany(draft, idOf, updates);
    }),
  };
}
