import { Action, ActionReducer } from '@ngrx/store';
import { tableOf } from '../adapter/entity-state';
import { merge } from '../adapter/equality';
import { mapRows } from '../table/table';
import { AllActions } from './actions';
import { cacheHandlers } from './cache-handlers';
import { Config } from './config';
import { forgetOldAbsences } from './confirmed-rows';
import { lifecycleHandlers } from './lifecycle-handlers';
import { loadHandlers } from './load-handlers';
import { EntityFeatureState } from './models';
import { changedFields, forgetOldNews } from './news';
import { show } from './pending-edits';
import { pushHandlers } from './push-handlers';
import { saveHandlers } from './save-handlers';
import { searchHandlers } from './search-handlers';
import { lookUp, syncOf } from './sync-state';
import { Transaction } from './transaction';

export function createFeatureReducer<T>(
  config: Config<T>,
  actions: AllActions<T>,
  initialState: EntityFeatureState<T>,
  appReducer?: ActionReducer<EntityFeatureState<T>>,
): ActionReducer<EntityFeatureState<T>> {
  const handlers = new Map(
    [
      lifecycleHandlers,
      cacheHandlers,
      loadHandlers,
      pushHandlers,
      saveHandlers,
      searchHandlers,
    ].flatMap((list) => list(actions)),
  );

  function reduce(state: EntityFeatureState<T>, action: Action): EntityFeatureState<T> {
    const handler = handlers.get(action.type);
    if (!handler) return state;
    try {
      const tx = new Transaction(config, state);
      handler(tx, action);
      forgetOldNews(tx);
      forgetOldAbsences(tx);
      return tx.commit();
    } catch (error) {
      // An error that leaves a reducer ends the store, for every feature of the app.
      console.error(error);
      return state;
    }
  }

  /** What the app's reducers do to a row with pending edits must outlast those edits. */
  function keepAppChanges(
    before: EntityFeatureState<T>,
    after: EntityFeatureState<T>,
  ): EntityFeatureState<T> {
    const pending = tableOf(syncOf(after).pending);
    if (!pending.size) return after;
    const tx = new Transaction(config, after);
    mapRows(pending, ({ id, entity: row }) => {
      const old = lookUp(before, id);
      const now = lookUp(after, id);
      if (old === now) return;
      const confirmed =
        old && now ? row.confirmed && merge(row.confirmed, changedFields(old, now)) : now;
      show(tx, id, { ...row, confirmed });
    });
    return tx.commit();
  }

  return (state = initialState, action) => {
    const ours = reduce(state, action);
    const theirs = appReducer ? appReducer(ours, action) : ours;
    return theirs === ours ? ours : keepAppChanges(ours, theirs);
  };
}
