import type { Signal } from '@angular/core';
import type { Observable } from 'rxjs';
import { isId } from '../adapter/operations';
import { USER_PLUGIN } from '../runtime/plugin-host';
import { EntityId } from '../table/table';
import { OwnerPart, ownerPlugin } from './owner-plugin';
import { EntityPlugin } from './plugin';

const USER: OwnerPart<EntityId> = {
  name: USER_PLUGIN,
  unknown: { user: null, isUserUnknown: true },
  toOwner(user) {
    if (user === null || isId(user)) return { user };
    throw new Error('withUser() needs an id, as text or a number, or null.');
  },
};

/**
 * Says whose data the collection is. When the id changes, the collection empties, reads are
 * cancelled, the feed reconnects and unsent writes are rejected. For `null` nothing is sent.
 *
 * @param source Gives a signal or an observable of the user's id. It may call `inject()`.
 *
 * @example
 * withUser(() => inject(Auth).userId);
 */
export function withUser<T>(
  source: () => Signal<EntityId | null | undefined> | Observable<EntityId | null | undefined>,
): EntityPlugin<T> {
  return ownerPlugin(USER, () => ({ source: source() }));
}
