import {
  animationFrames,
  buffer,
  connect,
  exhaustMap,
  map,
  Observable,
  race,
  take,
  timer,
} from 'rxjs';
import { Offer } from '../../../src/app/offers/offer';
import { Batch } from './offers.actions';

export type Push =
  | { type: 'set'; entities: Offer[] }
  | { type: 'patch'; updates: { id: string; changes: Partial<Offer> }[] }
  | { type: 'remove'; ids: string[] };

/** As in `withLiveUpdates`, pushes wait for an animation frame no longer than this, in ms. */
const MAX_WAIT = 100;

function mergeById(pushes: readonly Push[]): Batch {
  const removed = new Set<string>();
  const records = new Map<string, Offer>();
  const patches = new Map<string, { id: string; changes: Partial<Offer> }>();
  for (const push of pushes) {
    if (push.type === 'patch') {
      for (const update of push.updates) {
        const earlier = patches.get(update.id);
        if (earlier) Object.assign(earlier.changes, update.changes);
        else patches.set(update.id, update);
      }
    } else if (push.type === 'set') {
      for (const offer of push.entities) {
        records.set(offer.instrument, offer);
        patches.delete(offer.instrument);
      }
    } else {
      for (const id of push.ids) {
        removed.add(id);
        records.delete(id);
        patches.delete(id);
      }
    }
  }
  return {
    removedIds: [...removed],
    entities: [...records.values()],
    updates: [...patches.values()],
  };
}

/** One batch for each animation frame that had pushes. */
export function batchByFrame(pushes$: Observable<Push>): Observable<Batch> {
  const frame$ = race(animationFrames(), timer(MAX_WAIT)).pipe(take(1));
  return pushes$.pipe(
    connect((shared$) => shared$.pipe(buffer(shared$.pipe(exhaustMap(() => frame$))))),
    map(mergeById),
  );
}
