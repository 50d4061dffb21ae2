import type { EntityState } from '@ngrx/entity';
import { Draft } from '../table/draft';
import { dictionaryOf, emptyTable, EntityId, idsOf, Table } from '../table/table';

const TABLE = Symbol('table');

interface Backed<T> {
  /** `owner` tells our state from a copy that took hidden properties along, as Immer's does. */
  [TABLE]?: { readonly owner: object; readonly table: Table<T> };
}

/** Finds the table again after `{ ...state }`, and remembers adopted states. */
const tables = new WeakMap<object, Table<unknown>>();

// All states share these two getters, and so one hidden class.
const IDS = {
  enumerable: true,
  configurable: true,
  get<T>(this: Required<Backed<T>>): EntityId[] {
    return idsOf(this[TABLE].table);
  },
};
const ENTITIES = {
  enumerable: true,
  configurable: true,
  get<T>(this: Required<Backed<T>>): Record<string, T> {
    return entitiesOf(this[TABLE].table);
  },
};

/** The table as a dictionary. The first read of each version costs the whole collection. */
export function entitiesOf<T>(table: Table<T>): Record<string, T> {
  if (!table.dictionary) tables.set((table.dictionary = dictionaryOf(table)), table);
  return table.dictionary;
}

/** The table behind any entity state. One that we did not make is adopted, once. */
export function tableOf<T>(state: EntityState<T>): Table<T> {
  const backing = (state as Backed<T>)[TABLE];
  if (backing?.owner === state) return backing.table;
  const known = tables.get(state.entities) as Table<T> | undefined;
  return known && known.order.ids === state.ids ? known : adopt(state);
}

function adopt<T>({ ids, entities }: EntityState<T>): Table<T> {
  if (!Array.isArray(ids) || !entities) {
    throw new TypeError('ngrx-live: expected an entity state, with `ids` and `entities`.');
  }
  const draft = new Draft(emptyTable<T>());
  for (const id of ids) if (Object.hasOwn(entities, id)) draft.put(id, entities[id] as T);
  const table = draft.commit();
  if (table.size === ids.length) {
    table.order.ids = ids;
    table.dictionary = entities as Record<string, T>;
  }
  tables.set(entities, table);
  return table;
}

/** A copy of `state` that holds `table`. Unlike a spread, it reads neither `ids` nor `entities`. */
export function withTable<T, S extends EntityState<T>>(
  state: S,
  table: Table<T>,
  changes?: Partial<S>,
): S {
  const next = {} as S;
  Object.defineProperty(next, 'ids', IDS);
  Object.defineProperty(next, 'entities', ENTITIES);
  Object.defineProperty(next, TABLE, { value: { owner: next, table } });
  for (const key of Object.keys(state) as (keyof S)[]) {
    if (key !== 'ids' && key !== 'entities') next[key] = state[key];
  }
  return changes ? Object.assign(next, changes) : next;
}
