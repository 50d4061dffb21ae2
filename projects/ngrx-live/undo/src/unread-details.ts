import type { Update } from '@ngrx/entity';
import type { Action } from '@ngrx/store';
import { confirmedIn, pickFields } from 'ngrx-live/internal';
import { Change, Fields, idOf, Target } from './change';
import { expectAlso, giveWay } from './pending-inverse';

/**
 * A change may be of a row whose details were never read. Their first values are then the ones that
 * its inverse expects, unless they come as a patch, which says that someone has changed them.
 */
export class UnreadDetails {
  readonly #target: Target;
  readonly #isKept: (change: Change) => boolean;
  readonly #names = new Map<Change, readonly string[]>();

  constructor(target: Target, isKept: (change: Change) => boolean) {
    this.#target = target;
    this.#isKept = isKept;
  }

  watch(change: Change): void {
    const { before, after } = change;
    const matters = (name: string): boolean => before === null || name in (before ?? {});
    const { detailFields } = this.#target.engine.config;
    const names = detailFields.filter((name) => after && !(name in after) && matters(name));
    if (names.length) this.#names.set(change, names);
    else this.#names.delete(change);
  }

  /** Call it when an action has been reduced. */
  follow(action: Action & { updates?: readonly Update<Fields>[] }): void {
    const { state, groups } = this.#target.engine;
    const patches = (action.type === groups.apiActions.pushed.type && action.updates) || [];
    for (const [change, names] of this.#names) {
      if (!this.#isKept(change)) this.#names.delete(change);
      const id = idOf(change);
      const isRead = (name: string, value: unknown): boolean =>
        names.includes(name) && value !== undefined;
      const details = pickFields<Fields>(confirmedIn(state, id) ?? {}, isRead);
      if (!Object.keys(details).length) continue;
      const isPatched = patches.some(
        (patch) => `${patch.id}` === `${id}` && names.some((name) => name in patch.changes),
      );
      if (isPatched) giveWay(change);
      expectAlso(change, details);
      this.watch(change);
    }
  }
}
