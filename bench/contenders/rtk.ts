import { configureStore, createEntityAdapter, createSelector, createSlice } from '@reduxjs/toolkit';
import { byPrice, Offer, topOf } from '../workloads/offer';
import type { Collection, Listener, Setup } from './collection';

export function openRtk({ sorted }: Setup): Collection {
  const adapter = createEntityAdapter<Offer>({ sortComparer: sorted && byPrice });
  const { setAll, addOne, removeOne, updateOne, updateMany } = adapter;
  const { actions, reducer } = createSlice({
    name: 'offers',
    initialState: adapter.getInitialState(),
    reducers: { setAll, addOne, removeOne, updateOne, updateMany },
  });
  const store = configureStore({ reducer: { offers: reducer } });
  type Root = ReturnType<typeof store.getState>;
  const { selectAll, selectById } = adapter.getSelectors((root: Root) => root.offers);

  /** As `useSelector` does: select after each action, and tell of a new reference. */
  function subscribe<T>(select: (root: Root) => T, listener: Listener<T>): void {
    let last = select(store.getState());
    listener(last);
    store.subscribe(() => {
      const value = select(store.getState());
      if (value !== last) listener((last = value));
    });
  }

  return {
    setAll: (offers) => store.dispatch(actions.setAll(offers)),
    insert: (offer) => store.dispatch(actions.addOne(offer)),
    remove: (id) => store.dispatch(actions.removeOne(id)),
    update: (change) => store.dispatch(actions.updateOne(change)),
    updateMany: (changes) => store.dispatch(actions.updateMany(changes)),
    watch: (id, listener) => subscribe((root) => selectById(root, id), listener),
    watchAll: (listener) => subscribe(selectAll, listener),
    watchTop: (listener) => subscribe(createSelector([selectAll], topOf), listener),
    rows: () => selectAll(store.getState()),
  };
}
