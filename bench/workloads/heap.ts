import type { Job, Samples } from '../cell';
import { loadContender } from '../contenders/load-contender';
import { settledHeap } from '../worker/memory';
import { Model, overTheWire } from './model';
import { fill } from './stage';

/** What the entities, the store's structures and the subscribers add to an empty store. */
export async function heap(job: Job): Promise<Samples> {
  const model = new Model(job.rows, job.ids);
  // Serialising flattens the model's strings, which would otherwise shrink the heap on the way.
  overTheWire(model.rows);
  const collection = (await loadContender(job.contender))({});
  const empty = await settledHeap();

  const { referee } = fill(collection, model);
  // A store keeps its latest action, which must not be the one that holds all the rows.
  for (let round = 0; round < 3; round++) collection.update(model.reprice(model.rowFor(round)));
  const full = await settledHeap();

  referee.checkRows();
  return { heap: [full - empty] };
}
