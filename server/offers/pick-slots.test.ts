import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { pickSlots } from './pick-slots';

const SLOT_COUNT = 31_862;
const TICK_SECONDS = 0.03;

function picksPerSecond(rate: number, counts: (slot: number) => boolean, ticks: number) {
  let picks = 0;
  for (let tick = 0; tick < ticks; tick++) {
    picks += pickSlots(rate, TICK_SECONDS, SLOT_COUNT).filter(counts).length;
  }
  return picks / (ticks * TICK_SECONDS);
}

describe('pickSlots', () => {
  it('meets the rate on average, also below one push a tick', () => {
    for (const rate of [10, 2000, 50_000]) {
      const actual = picksPerSecond(rate, () => true, 1_000_000 / rate);
      assert.ok(Math.abs(actual / rate - 1) < 0.05, `${actual} for ${rate}`);
    }
  });

  it('moves the first major about twice a second at the default rate', () => {
    assert.equal(Math.round(picksPerSecond(2000, (slot) => slot === 0, 20_000)), 2);
  });

  it('picks no offer twice, however long the tick', () => {
    const slots = pickSlots(50_000, 10, SLOT_COUNT).sort((a, b) => a - b);

    assert.deepEqual(slots, [...Array(SLOT_COUNT).keys()]);
  });
});
