import { setImmediate as nextTurn } from 'node:timers/promises';
import { FeedEvent, withBackend, withLiveUpdates } from 'ngrx-live';
import { Subject } from 'rxjs';
import type { Job, Samples } from '../cell';
import { openLive } from '../contenders/live';
import { SignalConsumers } from '../contenders/signal-consumers';
import { settledHeap, soak } from '../worker/memory';
import { Model, overTheWire } from './model';
import type { Offer } from './offer';
import { demand, demandList } from './referee';
import { fill } from './stage';

const PAGE = { index: 0, size: 25 };
const SEARCHES = 10_000;
const PUSHES = 1000;

/** Each search finds entities that no other has, beside those that were loaded before. */
export async function distinctSearches(job: Job): Promise<Samples> {
  const model = new Model(job.rows, job.ids);
  let found: Offer[] = [];
  const backend = withBackend<Offer>(() => ({
    search: async () => ({ entities: overTheWire(found), total: found.length }),
  }));
  const collection = openLive({ plugins: [backend], dropForgotten: true });
  const { feature, store } = collection;
  const baseline = await settledHeap();
  const { referee } = fill(collection, model);
  let shown: readonly Offer[] = [];
  store.select(feature.selectSearch()).subscribe(({ entities }) => (shown = entities));

  const { growth } = await soak(job, {
    steps: SEARCHES,
    baseline,
    async step(index) {
      found = Array.from({ length: PAGE.size }, () => model.newOffer());
      store.dispatch(feature.actions.search({ query: `query ${index}`, page: PAGE }));
      await nextTurn();
      demandList(shown, found);
    },
  });
  referee.checkAllSeen();
  return { 'search-growth': [growth] };
}

/** Counts how often pushes to other rows wake an observable and a signal of a result set. */
export async function pushesOutside(job: Job): Promise<Samples> {
  // Node has no frames. With these, each push is a frame of its own.
  Object.assign(globalThis, {
    requestAnimationFrame: setImmediate,
    cancelAnimationFrame: clearImmediate,
  });
  const model = new Model(job.rows, job.ids);
  const feed = new Subject<FeedEvent<Offer>>();
  const page = (): Offer[] => overTheWire(model.rows.slice(0, PAGE.size));
  const backend = withBackend<Offer>(() => ({
    search: async () => ({ entities: page(), total: job.rows }),
  }));
  const collection = openLive({ plugins: [backend, withLiveUpdates(() => feed)] });
  const { feature, store } = collection;
  const { referee } = fill(collection, model);
  const consumers = new SignalConsumers();

  async function push(position: number, whole: boolean): Promise<void> {
    const { id, changes } = model.reprice(position);
    feed.next(
      whole
        ? { type: 'set', entities: [overTheWire(model.rows[position])] }
        : { type: 'patch', updates: [{ id: id as string, changes }] },
    );
    await nextTurn();
    consumers.flush();
    referee.checkSeen(position);
  }

  feed.next({ type: 'status', status: 'live' });
  store.dispatch(feature.actions.search({ query: 'open', page: PAGE }));
  await nextTurn();
  let wakes = 0;
  store.select(feature.selectSearch()).subscribe(() => wakes++);
  consumers.add(collection.injected().searchResult(), () => wakes++);

  wakes = 0;
  await push(0, false);
  demand(wakes === 2, 'a push inside the result set did not wake both subscribers once');

  wakes = 0;
  for (let round = 0; round < PUSHES; round++) {
    const position = model.rowFor(round);
    if (position >= PAGE.size) await push(position, round % 3 === 0);
  }
  demandList(collection.read(feature.selectSearch()).entities, page());
  referee.checkRows();
  return { 'search-wakes': [wakes] };
}
