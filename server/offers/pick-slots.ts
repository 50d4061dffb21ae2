import { MAJORS } from './instruments';

/**
 * Chooses the offers that move in a tick of `seconds`, none of them twice. The majors fill the
 * first slots, and the minors the rest.
 */
export function pickSlots(rate: number, seconds: number, slotCount: number): number[] {
  // Twice a second for each major, unless that is over half of a slow market or lost in a fast one.
  const majorRate = Math.max(Math.min(2 * MAJORS.length, rate / 2), rate / 200);
  const chance = (majorRate * seconds) / MAJORS.length;
  const slots = [...MAJORS.keys()].filter(() => Math.random() < chance);

  const minorCount = slotCount - MAJORS.length;
  // Rounded by chance, so that rates below one push a tick come out right on average.
  const length = Math.min(minorCount, Math.floor((rate - majorRate) * seconds + Math.random()));
  const start = Math.floor(Math.random() * minorCount);
  for (let step = 0; step < length; step++) {
    slots.push(MAJORS.length + ((start + step) % minorCount));
  }
  return slots;
}
