import type { Job } from '../cell';
import type { Collection, Setup } from '../contenders/collection';
import { loadContender } from '../contenders/load-contender';
import { Model, overTheWire } from './model';
import { Referee } from './referee';

/** A filled collection with its subscribers. */
export interface Stage<C extends Collection = Collection> {
  readonly model: Model;
  readonly collection: C;
  readonly referee: Referee;
}

export function fill<C extends Collection>(collection: C, model: Model): Stage<C> {
  collection.setAll(overTheWire(model.rows));
  return { model, collection, referee: new Referee(model, collection) };
}

export async function setStage(job: Job, setup: Setup = {}, watchers?: number): Promise<Stage> {
  const open = await loadContender(job.contender);
  return fill(open(setup), new Model(job.rows, job.ids, watchers));
}
