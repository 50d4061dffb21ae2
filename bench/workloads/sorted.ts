import type { Job, Samples } from '../cell';
import { sample } from '../worker/sample';
import { byPrice } from './offer';
import { demandList } from './referee';
import { setStage } from './stage';

/** Each round removes a row, inserts one and moves one, so the size stays the same. */
export async function sorted(job: Job): Promise<Samples> {
  const { model, collection, referee } = await setStage(job, { sorted: true });

  const samples = await sample(job, (round, clock) => {
    const replaced = model.rowFor(round);
    const id = model.idAt(replaced);
    clock.start();
    collection.remove(id);
    clock.stop('remove');
    referee.checkSeenGone(replaced);

    const offer = model.replace(replaced);
    clock.start();
    collection.insert(offer);
    clock.stop('insert');
    referee.checkSeen(replaced);

    const moved = model.rowFor(round);
    const change = model.reprice(moved);
    clock.start();
    collection.update(change);
    clock.stop('move');
    referee.checkSeen(moved);
  });
  demandList(collection.rows(), model.rows.toSorted(byPrice));
  referee.checkAllSeen();
  return samples;
}
