import { createAction } from '@ngrx/store';
import { isObject } from '../adapter/equality';
import { Change, isId } from '../adapter/operations';
import { EntityId } from '../table/table';
import { Creator, EntityActions, EntityApiActions, EntityCacheActions } from './action-types';
import { Config, messageFor } from './config';
import { Page } from './models';
import { Edit } from './sync-state';

/** How plugins tell the reducer what they have begun. `quiet` work shows no loading status. */
export interface SyncActions<T> {
  /** The feature was registered, or its state was replaced from outside. */
  readonly init: Creator<{ run: number }>;
  readonly backendChanged: Creator<{ remote: boolean }>;
  readonly loadOneStarted: Creator<{ id: EntityId; quiet: boolean }>;
  readonly searchStarted: Creator<{ key: string; quiet: boolean }>;
  readonly requestDropped: Creator<{ request: string }>;
  readonly saveQueued: Creator<{ edits: readonly Edit<T>[] }>;
  readonly saveStarted: Creator<{ editIds: readonly number[] }>;
}

export interface AllActions<T> {
  readonly actions: EntityActions<T, unknown>;
  readonly cacheActions: EntityCacheActions<T>;
  readonly apiActions: EntityApiActions<T>;
  readonly syncActions: SyncActions<T>;
}

/** The props of any write or cache action. */
export interface Payload<T> {
  readonly entity?: T;
  readonly entities?: readonly T[];
  readonly id?: EntityId;
  readonly ids?: readonly EntityId[];
  readonly changes?: Partial<T>;
  readonly updates?: readonly Change<T>[];
}

export const entitiesIn = <T>(props: Payload<T>): readonly T[] =>
  props.entities ?? [props.entity as T];
export const updatesIn = <T>(props: Payload<T>): readonly Change<T>[] =>
  props.updates ?? [props as Change<T>];
export const idsIn = <T>(props: Payload<T>): readonly EntityId[] =>
  props.ids ?? [props.id as EntityId];

export function createActions<T>({ name, idOf, idField }: Config<T>): AllActions<T> {
  // Bad input fails here, at the caller. An error in a reducer would end the app's store.
  function checkerOf(event: string): (props: Payload<T> & { page?: Page }) => void {
    const demand = (valid: unknown, what: string): void => {
      if (!valid) throw new Error(messageFor(name, `needs ${what} for ${event}().`));
    };
    if (/^(set|add|upsert)/.test(event)) return (props) => entitiesIn(props).forEach(idOf);
    if (/^create/.test(event))
      return (props) => demand(entitiesIn(props).every(isObject), 'an entity');
    if (/^(remove(?!All)|loadOne)/.test(event))
      return (props) => demand(idsIn(props).every(isId), 'an id');
    if (/^update/.test(event)) {
      return (props) => {
        for (const { id, changes } of updatesIn(props)) {
          demand(isId(id) && isObject(changes), 'an id and changes');
          if (idField && idField in changes) idOf(changes as T);
        }
      };
    }
    return ({ page }) => {
      if (!page) return;
      const { index, size } = page;
      const whole = Number.isInteger(index) && Number.isInteger(size);
      demand(whole && index >= 0 && size > 0, 'a page index from 0 and a size from 1');
    };
  }

  function group<G>(suffix: string, events: string, checked?: boolean): G {
    const creators = events.split(' ').map((event) => {
      const title = event[0].toUpperCase() + event.slice(1).replace(/[A-Z]/g, ' $&');
      const check = checked && checkerOf(event);
      const creator = createAction(`[${name}${suffix}] ${title}`, (props: object = {}) => {
        if (check) check(props);
        return props as { id?: EntityId };
      });
      return [event, creator];
    });
    return Object.fromEntries(creators);
  }

  return {
    actions: group(
      '',
      'load loadOne select create upsert update remove createMany updateMany removeMany ' +
        'clearSaveError search searchMore refreshSearch clearSearch resync connect disconnect',
      true,
    ),
    cacheActions: group(
      ' Cache',
      'setAll setOne setMany addOne addMany upsertOne upsertMany updateOne updateMany ' +
        'removeOne removeMany removeAll',
      true,
    ),
    apiActions: group(
      ' API',
      'loadStarted loadSucceeded loadFailed loadOneSucceeded loadOneFailed saveSucceeded ' +
        'saveFailed searchSucceeded searchFailed pushed connectionChanged resyncFailed errorReported',
    ),
    syncActions: group(
      ' Sync',
      'init backendChanged loadOneStarted searchStarted requestDropped saveQueued saveStarted',
    ),
  };
}
