import type { Measure } from '../catalogue';
import type { Job, Samples } from '../cell';
import type { Setup } from '../contenders/collection';
import { sample } from '../worker/sample';
import type { Offer } from './offer';
import { demand } from './referee';
import { setStage, Stage } from './stage';

async function timeUpdates(
  job: Job,
  measure: Measure,
  { model, collection, referee }: Stage,
  pick = (round: number): number => model.rowFor(round),
  afterEach?: () => void,
): Promise<Samples> {
  const samples = await sample(job, (round, clock) => {
    const position = pick(round);
    const change = model.reprice(position);
    clock.start();
    collection.update(change);
    clock.stop(measure);
    referee.checkSeen(position);
    afterEach?.();
  });
  referee.checkRows();
  return samples;
}

export async function oneUpdate(job: Job, measure: Measure, setup?: Setup): Promise<Samples> {
  return timeUpdates(job, measure, await setStage(job, setup));
}

/** Every update is to a watched row, whatever the number of watchers. */
export async function watchedAsSignals(job: Job, measure: Measure, ids: number): Promise<Samples> {
  const stage = await setStage(job, { signals: true }, ids);
  return timeUpdates(job, measure, stage, () => stage.model.watchedRow());
}

export async function withSelectAll(job: Job): Promise<Samples> {
  const stage = await setStage(job);
  let list: readonly Offer[] = [];
  stage.collection.watchAll((offers) => (list = offers));
  let previous = list;
  const samples = await timeUpdates(job, 'select-all', stage, undefined, () => {
    demand(list !== previous, 'the list was not emitted');
    previous = list;
  });
  stage.referee.checkRows(list);
  return samples;
}
