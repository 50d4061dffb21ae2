import { createRandom } from '../random';
import { recover } from './recovery';
import * as steps from './steps';
import { World } from './world';

const STEPS = 22;

const times = (count, step) => Array(count).fill(step);

/** What the browser, the app and the server of one history are like. */
function chooseSetting(random) {
  const checksVersions = random.chance(0.3);
  const hasFeed = random.chance(0.4);
  return {
    tabs: random.pick([1, 2, 2, 3]),
    idempotent: random.chance(0.5),
    /** The chance that a request fails, at each place where it can. */
    faults: random.pick([0, 0.1, 0.25]),
    lostMessages: random.pick([0, 0, 0.3, 1]),
    storageFails: random.chance(0.25),
    freezes: random.chance(0.5),
    sleeps: random.chance(0.15),
    hasOtherClient: random.chance(0.4),
    commands: random.chance(0.5),
    /** Whether there is a second feature, and each has a `ref` to a row of the other. */
    related: random.chance(0.35),
    users: random.pick([null, null, null, 'signal', 'observable']),
    scopes: random.pick([null, null, null, 'signal', 'observable']),
    versioned: random.chance(0.4),
    partialUpdates: random.chance(0.6),
    checksVersions,
    onConflict: checksVersions ? random.pick([null, 'merge', 'mine']) : null,
    hasFeed,
    /** How many missed events the server can repeat. With none, it gives no positions. */
    backlog: hasFeed ? random.pick([0, 2, 50]) : 0,
    /** Whether NgRx's runtime checks are on. */
    frozen: random.chance(0.03),
  };
}

function stepsFor(setting) {
  return [
    ...times(7, steps.write),
    ...times(2, steps.wait),
    ...times(2, steps.retryOrDiscard),
    steps.close,
    steps.open,
    steps.toggleNetwork,
    steps.load,
    ...(setting.freezes ? times(2, steps.freezeOrResume) : []),
    ...(setting.storageFails ? times(2, steps.toggleStorage) : []),
    ...(setting.sleeps ? [steps.sleep] : []),
    ...(setting.hasOtherClient ? [steps.writeElsewhere] : []),
    ...(setting.users ? times(2, steps.changeUser) : []),
    ...(setting.scopes ? times(2, steps.changeScope) : []),
  ];
}

async function runHistory(world) {
  const { random, setting } = world;
  await world.open();
  if (setting.tabs > 1) await world.open();
  if (random.chance(0.8)) await world.settle();
  const choices = stepsFor(setting);
  for (let n = 0; n < STEPS; n++) {
    await random.pick(choices)(world);
    // So the next step may come between any two events of the browser or the network.
    await world.proceed(random.below(random.pick([3, 10, 30])), { withServer: random.chance(0.7) });
  }
  await recover(world);
}

/** Runs one history, and rejects if a law breaks. `trace` is told each step. */
export function simulate(seed, trace?) {
  const random = createRandom(seed);
  return new World(chooseSetting(random), random, trace).run(seed, runHistory);
}
