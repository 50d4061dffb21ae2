import { createSelector } from '@ngrx/store';
import { createIndex, selectorFamily } from 'ngrx-live';
import type { Job, Samples } from '../cell';
import { LiveCollection, openLive } from '../contenders/live';
import { settledHeap, soak } from '../worker/memory';
import { Model } from './model';
import { Id, isListed, Offer, topOf } from './offer';
import { demand, demandList } from './referee';
import { fill, Stage } from './stage';

const STEPS = 1_000_000;

/** The state before the latest action may be held, so two quiet actions end each lap. */
function moveOn({ model, collection }: Stage<LiveCollection>): void {
  const unwatched = model.rows.findIndex((_, position) => !model.isWatched(position));
  collection.update(model.reprice(unwatched));
  collection.update(model.reprice(unwatched));
}

/** Each step is a remove and an insert, under live signals, a view and an index. */
export async function churn(job: Job): Promise<Samples> {
  const model = new Model(job.rows, job.ids);
  const collection = openLive({ signals: true });
  const { feature, store, read } = collection;
  const baseline = await settledHeap();
  const stage = fill(collection, model);
  let top: readonly Offer[] = [];
  let listed = 0;
  collection.watchTop((offers) => (top = offers));
  store.select(createIndex(feature, isListed).selectCount(true)).subscribe((n) => (listed = n));

  const { growth, kept } = await soak(job, {
    steps: STEPS,
    baseline,
    step(index, expectGone) {
      const position = model.rowFor(index);
      const id = model.idAt(position);
      expectGone?.(read(feature.selectState), read(feature.selectById(id)) as Offer);
      collection.remove(id);
      collection.insert(model.replace(position));
    },
    endLap: () => moveOn(stage),
  });
  stage.referee.checkRows();
  demandList(top, topOf(model.rows));
  demand(listed === model.rows.filter(isListed).length, 'the index has another count');
  return { 'churn-growth': [growth], 'churn-kept': [kept] };
}

/** Each step makes a family's selector over `selectById` for a new id, uses it, and drops it. */
export async function droppedSelectors(job: Job): Promise<Samples> {
  const model = new Model(job.rows, job.ids, 0);
  const collection = openLive({});
  const { feature, store, read } = collection;
  const baseline = await settledHeap();
  const stage = fill(collection, model);
  const selectPrice = selectorFamily((id: Id) =>
    createSelector(feature.selectById(id), (offer) => offer?.price),
  );

  const { growth, kept } = await soak(job, {
    steps: STEPS,
    baseline,
    step(_, expectGone) {
      const { id } = model.newOffer();
      const selector = selectPrice(id);
      let emitted = false;
      store
        .select(selector)
        .subscribe(() => (emitted = true))
        .unsubscribe();
      demand(emitted, 'a selector did not emit');
      if (!expectGone) return;
      expectGone(selector, feature.selectById(id), read(feature.selectState));
      collection.update(model.reprice(model.anyRow()));
    },
    endLap: () => moveOn(stage),
  });
  stage.referee.checkRows();
  return { 'selectors-growth': [growth], 'selectors-kept': [kept] };
}
