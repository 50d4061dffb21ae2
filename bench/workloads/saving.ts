import { EntityBackend, withBackend } from 'ngrx-live';
import type { Measure } from '../catalogue';
import type { Job, Samples } from '../cell';
import { LiveCollection, openLive } from '../contenders/live';
import { Round, sample } from '../worker/sample';
import { Model } from './model';
import type { Offer } from './offer';
import { demand } from './referee';
import { fill, Stage } from './stage';

/** Both sizes of bulk warm up on as many writes, or cold code would flatter the larger. */
const WARM_UP_WRITES = 10_000;

interface SavingStage extends Stage<LiveCollection> {
  /** Checks that the back end got this much since the last check, and that all is confirmed. */
  checkSaved(requests: number, writes: number): void;
}

/** The back end answers in the next microtask, so the time is the library's alone. */
function setSavingStage(job: Job, hasBulkEndpoint: boolean): SavingStage {
  const got = { requests: 0, writes: 0 };
  const save = (entity: Offer): Offer => (got.writes++, { ...entity });
  const backend: EntityBackend<Offer> = {
    update: async (_id, _changes, entity) => (got.requests++, save(entity)),
  };
  if (hasBulkEndpoint) {
    backend.updateMany = async (updates) => (got.requests++, updates.map((u) => save(u.entity)));
  }
  const collection = openLive({ plugins: [withBackend(() => backend)] });
  return {
    ...fill(collection, new Model(job.rows, job.ids)),
    checkSaved(requests, writes) {
      demand(got.requests === requests && got.writes === writes, 'the back end got other calls');
      demand(!collection.injected().hasUnsaved(), 'a write is not confirmed');
      got.requests = got.writes = 0;
    },
  };
}

export async function saveOne(job: Job): Promise<Samples> {
  const { model, collection, referee, checkSaved } = setSavingStage(job, false);
  const offers = collection.injected();

  const samples = await sample(job, async (round, clock) => {
    const position = model.rowFor(round);
    const { id, changes } = model.reprice(position);
    clock.start();
    const saved = offers.update(id, changes);
    // Before the reply, so this shows that the update was optimistic.
    referee.checkSeen(position);
    await saved;
    clock.stop('save');
    checkSaved(1, 1);
  });
  referee.checkRows();
  return samples;
}

export async function saveBulk(
  job: Job,
  measure: Measure,
  { writes, endpoint }: { writes: number; endpoint: boolean },
): Promise<Samples> {
  const { model, collection, referee, checkSaved } = setSavingStage(job, endpoint);
  const offers = collection.injected();

  const round: Round = async (_, clock) => {
    const positions = new Set([model.watchedRow()]);
    while (positions.size < writes) positions.add(model.anyRow());
    const updates = [...positions].map((position) => model.reprice(position));
    clock.start();
    await offers.updateMany(updates as Parameters<typeof offers.updateMany>[0]);
    clock.stop(measure);
    referee.checkAllSeen();
    checkSaved(endpoint ? 1 : writes, writes);
  };
  const samples = await sample(job, round, WARM_UP_WRITES / writes);
  referee.checkRows();
  return samples;
}
