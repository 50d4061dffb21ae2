import { isObject } from '../adapter/equality';
import { Change, isId } from '../adapter/operations';
import { EntityId } from '../table/table';
import { Check } from './action-group';
import { Config } from './config';

/** The props of any write or cache action, for one entity or for many. */
export interface Payload<T> {
  readonly entity?: T;
  readonly entities?: readonly T[];
  readonly id?: EntityId;
  readonly ids?: readonly EntityId[];
  readonly changes?: Partial<T>;
  readonly updates?: readonly Change<T>[];
}

export function entitiesIn<T>(props: Payload<T>): readonly T[] {
  return props.entities ?? [props.entity as T];
}

export function updatesIn<T>(props: Payload<T>): readonly Change<T>[] {
  return props.updates ?? [props as Change<T>];
}

export function idsIn<T>(props: Payload<T>): readonly EntityId[] {
  return props.ids ?? [props.id as EntityId];
}

type PayloadChecks = Record<'ids' | 'entities' | 'newEntities' | 'updates', Check<object>>;

function all<Item>(items: readonly Item[], isValid: (item: Item) => boolean): boolean {
  return Array.isArray(items) && items.every(isValid);
}

/** The check for each kind of payload. `idOf` throws an error of its own for a bad id. */
export function payloadChecks<T>({ idOf, idField }: Config<T>): PayloadChecks {
  const isUpdate = ({ id, changes }: Change<T>): boolean =>
    isId(id) &&
    isObject(changes) &&
    (!idField || !(idField in changes) || isId(idOf(changes as T)));
  return {
    ids: (props) => (all(idsIn(props), isId) ? null : 'an id'),
    newEntities: (props) => (all(entitiesIn(props), isObject) ? null : 'an entity'),
    entities: (props) =>
      all(entitiesIn<T>(props), (entity) => isId(idOf(entity))) ? null : 'entities',
    updates: (props) => (all(updatesIn<T>(props), isUpdate) ? null : 'an id and changes'),
  };
}
