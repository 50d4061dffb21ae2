import { Action, ActionReducer } from '@ngrx/store';
import { tableOf } from '../adapter/entity-state';
import { merge } from '../adapter/equality';
import { liveHandlers } from '../live/live-reducer';
import { readingHandlers } from '../reading/reading-reducer';
import { ActionKind } from '../runtime/action-gate';
import type { Definition } from '../runtime/runtime';
import { runtimeHandlers } from '../runtime/runtime-reducer';
import { savingHandlers } from '../saving/saving-reducer';
import { trackMembers } from '../search/membership';
import { DEFAULT_KEY } from '../search/result-set';
import { searchHandlers } from '../search/search-reducer';
import { forgetOldAbsences } from '../state/absences';
import { Config } from '../state/config';
import { changedFields } from '../state/fields';
import { Handler } from '../state/handler';
import { EntityFeatureState } from '../state/models';
import { forgetOldNews } from '../state/news';
import { Clearing } from '../state/owner';
import { showRow } from '../state/pending-edits';
import { lookUp, syncOf } from '../state/sync-state';
import { Transaction } from '../state/transaction';
import { AllActions, kindsOf } from './actions';
import { cacheHandlers } from './cache-reducer';

/** A feature's handlers, by the type of action. The built-in parts come first. */
export class Handlers<T> {
  readonly byType = new Map<string, Handler<T>[1][]>();
  /** An action that only a part handles is the library's own. */
  readonly kinds: Map<string, ActionKind>;
  readonly #names = new Set<string>();

  constructor(groups: AllActions<T>) {
    this.kinds = kindsOf(groups);
    const builtIn = [
      runtimeHandlers,
      cacheHandlers,
      readingHandlers,
      searchHandlers,
      savingHandlers,
      liveHandlers,
    ];
    this.add({ name: '', handlers: builtIn.flatMap((handlersOf) => handlersOf<T>(groups)) });
  }

  readonly add: Definition<T, unknown>['extend'] = ({ name, handlers }) => {
    if (this.#names.has(name)) return;
    this.#names.add(name);
    for (const [type, handler] of handlers) {
      if (!this.kinds.has(type)) this.kinds.set(type, 'own');
      this.byType.set(type, [...(this.byType.get(type) ?? []), handler]);
    }
  };
}

/** What the app's reducers do to a row with pending edits must outlast those edits. */
function keepAppChanges<T>(
  config: Config<T>,
  before: EntityFeatureState<T>,
  after: EntityFeatureState<T>,
): EntityFeatureState<T> {
  if (!tableOf(syncOf(after).pending).size) return after;
  const tx = new Transaction(config, after);
  for (const { id, entity: row } of tx.rows('pending')) {
    const old = lookUp(before, id);
    const now = lookUp(after, id);
    if (old === now) continue;
    const confirmed =
      old && now ? row.confirmed && merge(row.confirmed, changedFields(old, now)) : now;
    showRow(tx, id, { ...row, confirmed });
  }
  return tx.commit();
}

/** Whether an action only brings rows or lets them go, and which result set it has answered. */
function causeOf<T>(
  { actions, apiActions, syncActions }: AllActions<T>,
  { type, key = DEFAULT_KEY }: Action & { key?: string },
): { isRead: boolean; answeredKey?: string } {
  if (type === apiActions.searchSucceeded.type) return { isRead: true, answeredKey: key };
  const reads = [
    apiActions.loadSucceeded,
    apiActions.loadOneSucceeded,
    actions.clearSearch,
    syncActions.ownerChanged,
  ];
  return { isRead: reads.some((read) => read.type === type) };
}

export function createFeatureReducer<T>(
  config: Config<T>,
  groups: AllActions<T>,
  { byType }: Handlers<T>,
  initialState: EntityFeatureState<T>,
  appReducer?: ActionReducer<EntityFeatureState<T>>,
): ActionReducer<EntityFeatureState<T>> {
  function reduce(state: EntityFeatureState<T>, action: Action): EntityFeatureState<T> {
    const handlers = byType.get(action.type);
    if (!handlers) return state;
    try {
      const tx = new Transaction(config, state);
      for (const handler of handlers) handler(tx, action);
      forgetOldNews(tx);
      forgetOldAbsences(tx);
      return tx.commit();
    } catch (error) {
      // An error that leaves a reducer ends the store, for every feature of the app.
      console.error(error);
      return state;
    }
  }

  /** The app's own fields are the user's data too. */
  function isNewUser(action: Action & { clearing?: Clearing }): boolean {
    return action.type === groups.syncActions.ownerChanged.type && action.clearing === 'user';
  }

  return (state = initialState, action) => {
    const ours = reduce(isNewUser(action) ? initialState : state, action);
    const theirs = appReducer ? appReducer(ours, action) : ours;
    const after = theirs === ours ? ours : keepAppChanges(config, ours, theirs);
    if (after === state || typeof config.search.live !== 'function') return after;
    return trackMembers(config, { before: state, after }, causeOf(groups, action));
  };
}
