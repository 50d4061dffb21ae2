import {
  BTreeIndex,
  createCollection,
  createLiveQueryCollection,
  eq,
  SyncConfig,
} from '@tanstack/db';
import { byPrice, Change, Id, Offer, TOP } from '../workloads/offer';
import type { Collection, Setup } from './collection';

type Sync = Parameters<SyncConfig<Offer, Id>['sync']>[0];

/** Writes come through `sync`, its path for server data, which skips optimistic transactions. */
export function openTanstack({ sorted }: Setup): Collection {
  let sync: Sync;
  const offers = createCollection<Offer, Id>({
    getKey: (offer) => offer.id,
    compare: sorted ? byPrice : undefined,
    startSync: true,
    sync: {
      rowUpdateMode: 'partial',
      sync(params) {
        sync = params;
        params.markReady();
      },
    },
  });

  function commit(write: () => void): void {
    sync.begin();
    write();
    if (sync.commit() !== true) throw new Error('TanStack DB put off a commit.');
  }
  const insert = (value: Offer): void => sync.write({ type: 'insert', value });
  const update = ({ id, changes }: Change): void =>
    sync.write({ type: 'update', value: { id, ...changes } as Offer });

  return {
    setAll: (all) =>
      commit(() => {
        sync.truncate();
        all.forEach(insert);
      }),
    insert: (offer) => commit(() => insert(offer)),
    remove: (key) => commit(() => sync.write({ type: 'delete', key })),
    update: (change) => commit(() => update(change)),
    updateMany: (changes) => commit(() => changes.forEach(update)),
    watch(id, listener) {
      listener(offers.get(id));
      // This is quicker than a live query for each id.
      offers.subscribeChanges(() => listener(offers.get(id)), {
        where: (offer) => eq(offer.id, id),
        includeInitialState: false,
      });
    },
    watchAll(listener) {
      listener(offers.toArray);
      offers.subscribeChanges(() => listener(offers.toArray), { includeInitialState: false });
    },
    watchTop(listener) {
      // Its docs advise this kind of index for large collections with many writes.
      offers.createIndex((offer) => offer.price, { indexType: BTreeIndex });
      const top = createLiveQueryCollection((query) =>
        query
          .from({ offer: offers })
          .where(({ offer }) => eq(offer.listed, true))
          .orderBy(({ offer }) => offer.price)
          .limit(TOP),
      );
      top.subscribeChanges(() => listener(top.toArray), { includeInitialState: true });
    },
    rows: () => offers.toArray,
  };
}
