import { install } from '@sinonjs/fake-timers';
import { runHistory } from './history';
import { createRandom } from './random';
import { chooseFeedParts, chooseSetting } from './setting';
import { World } from './world';

/** Of each eight seeds. */
const WITH_FEED_PARTS = [3, 4, 6];

/** Runs one history, and rejects if a law breaks. `trace` is told each step. */
export async function simulate(seed, trace = (..._step) => void _step) {
  const clock = install({
    now: 1e12,
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'],
  });
  const { random: realRandom } = Math;
  Math.random = createRandom(~seed).next;
  const random = createRandom(seed);
  // A plain history spends all its steps on the races of one collection.
  const setting = {
    ...chooseSetting(random, { plain: seed % 4 === 0 }),
    ...(WITH_FEED_PARTS.includes(seed % 8) && chooseFeedParts(random)),
  };
  const world = new World(setting, random, clock, trace);
  try {
    trace(setting);
    world.start();
    await runHistory(world);
  } catch (error) {
    // What failed inside the library came first, and is the cause of anything else.
    const cause = world.apps.flatMap((app) => app.errors)[0] ?? error;
    throw new Error(`History ${seed}: ${cause.message}`, { cause });
  } finally {
    for (const app of world.apps) app.injector?.destroy();
    Math.random = realRandom;
    clock.uninstall();
  }
}
