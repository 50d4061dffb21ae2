import { createRandom } from '../random';
import { recover } from './recovery';
import { countSituations } from './situations';
import * as steps from './steps';
import { World } from './world';

/** Most faults of order show within a few writes, so most histories are short. */
const LENGTHS = [6, 8, 10, 18];

const ID_KINDS = ['uuid', 'uuid', 'server', 'server', 'slug'];

const times = (count, step) => Array(count).fill(step);

/** What the app and the server of one history are like. */
function chooseSetting(random) {
  return {
    hasOutbox: random.chance(0.7),
    idempotent: random.chance(0.6),
    /** Who makes each feature's ids. The server changes a slug whenever its row's name is set. */
    ids: { projects: random.pick(ID_KINDS), tasks: random.pick(ID_KINDS) },
    hasBulk: random.chance(0.7),
    hasUpsert: random.chance(0.5),
    partialUpdates: random.chance(0.7),
    concurrency: random.pick([2, 6]),
    undoes: random.chance(0.4),
    delays: random.chance(0.4),
    reopens: random.chance(0.5),
    /** The chance that a request fails, at each place where it can. */
    faults: random.pick([0, 0, 0.15]),
    /** Whether the server fails on some writes for as long as the faults last. */
    hasPoison: random.chance(0.25),
    /** Whether NgRx's runtime checks are on. */
    frozen: random.chance(0.03),
  };
}

const hasSlugs = ({ ids }) => Object.values(ids).includes('slug');

function stepsFor(setting) {
  const { hasOutbox, undoes, reopens } = setting;
  const ofOutbox = [steps.toggleNetwork, steps.toggleServer, steps.reload, steps.retryOrDiscard];
  return [
    ...times(8, steps.write),
    ...times(3, steps.writeBulk),
    steps.wait,
    ...(hasSlugs(setting) ? [steps.showRow] : []),
    ...(hasOutbox ? ofOutbox : []),
    ...(undoes ? times(3, steps.undoOrRedo) : []),
    ...(reopens ? times(2, steps.reopenRoute) : []),
  ];
}

async function runHistory(world) {
  const { random, setting } = world;
  await world.open();
  await world.settle();
  if (hasSlugs(setting)) await steps.showRow(world);
  await world.settle();
  if (setting.hasOutbox && random.chance(0.3)) await steps.toggleNetwork(world);
  const choices = stepsFor(setting);
  for (let left = random.pick(LENGTHS); left > 0; left--) {
    await random.pick(choices)(world);
    await world.proceed(random.below(random.pick([3, 10, 30])), { withServer: random.chance(0.5) });
  }
  await recover(world);
  countSituations(world.situations);
}

/** Runs one history, and rejects if a law breaks. `trace` is told each step. */
export function simulate(seed, trace?) {
  const random = createRandom(seed);
  return new World(chooseSetting(random), random, trace).run(seed, runHistory);
}
