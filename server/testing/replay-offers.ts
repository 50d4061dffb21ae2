import assert from 'node:assert/strict';
import type { Frame } from '../feed/frame';
import type { Offer } from '../offers/offer-store';

/** Applies frames to a list of offers as a client would, and fails on a push that is out of order. */
export function replayOffers(start: readonly Offer[], frames: readonly Frame[]): Offer[] {
  const offers = new Map(start.map((offer) => [offer.instrument, offer]));
  for (const frame of frames) {
    if (frame.type === 'set') {
      for (const offer of frame.entities as Offer[]) offers.set(offer.instrument, offer);
    } else if (frame.type === 'remove') {
      for (const id of frame.ids) assert.ok(offers.delete(String(id)), `${id} was removed twice`);
    } else if (frame.type === 'patch') {
      for (const { id, changes } of frame.updates) {
        const before = offers.get(String(id));
        assert.ok(before, `${id} was patched while unlisted`);
        const after = { ...before, ...changes };
        assert.equal(after.version, before.version + 1, `${id} skipped or repeated a version`);
        offers.set(after.instrument, after);
      }
    }
  }
  return [...offers.values()].sort((a, b) => a.rank - b.rank);
}
