import type { Job, Samples } from '../cell';
import { sample } from '../worker/sample';
import { Offer, topOf } from './offer';
import { demandList } from './referee';
import { setStage } from './stage';

const BATCH = 1000;

export async function top50(job: Job): Promise<Samples> {
  const { model, collection, referee } = await setStage(job);
  let top: readonly Offer[] = [];
  collection.watchTop((offers) => (top = offers));

  const samples = await sample(job, (round, clock) => {
    const changes = Array.from({ length: BATCH }, (_, at) =>
      model.reprice(at ? model.anyRow() : model.watchedRow()),
    );
    clock.start();
    collection.updateMany(changes);
    clock.stop('top-50');
    referee.checkAllSeen();
    // Sorting the model after each batch would use up the cell's time.
    if (round === 0) demandList(top, topOf(model.rows));
  });
  demandList(top, topOf(model.rows));
  referee.checkRows();
  return samples;
}
