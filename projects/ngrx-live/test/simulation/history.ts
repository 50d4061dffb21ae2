import assert from 'node:assert/strict';
import { setImmediate as promisesSettled } from 'node:timers/promises';
import { checkWatchedAtRest } from './laws/watched-ids';
import { deliver, disturb, push, toggle } from './steps/network';
import { read, retryFailedLoad, select } from './steps/reading';
import { outdate, revisit } from './steps/revisiting';
import { changeElsewhere, handle, loseRead, overtake } from './steps/serving';
import { changeScope, changeUser, comeBack } from './steps/switching';
import { acknowledge, selectTarget, switchMode, takeCall, watch } from './steps/watching';
import { write } from './steps/writing';

const STEPS = 70;

/** Each gap has all read again, which would hide what a feed had missed before. So it rests often. */
const STEPS_WITH_FEED_PARTS = [30, 15, 15, 15, 15];

const times = (count, step) => Array(count).fill(step);

/** Takes seeded steps on a bad network, lets it recover, and checks the laws all the way. */
export async function runHistory(world) {
  const { random, screens, setting } = world;
  const steps = stepsFor(setting);
  for (const count of setting.hasFeedParts ? STEPS_WITH_FEED_PARTS : [STEPS]) {
    world.faulty = true;
    for (let n = 0; n < count; n++) await take(world, random.pick(steps), random.pick(screens));
    await recover(world);
  }
}

async function recover(world) {
  const { random, screens } = world;
  world.faulty = false;
  for (const screen of screens) if (!screen.feed.connected) await take(world, toggle, screen);
  // No later gap will have it read again, so the library must try again by itself.
  for (const screen of screens) if (random.chance(0.15)) await take(world, loseRead, screen);
  await settle(world);
  // Before the user asks for anything, which would do the library's work for it.
  for (const screen of screens) screen.staleRows.checkAtRest();
  for (const screen of screens) await take(world, comeBack, screen);
  for (const screen of screens) await take(world, retryFailedLoad, screen);
  await settle(world);
  if (world.setting.watches) for (const screen of screens) checkWatchedAtRest(screen);
  const lastSteps = [
    // What comes on screen only now has had no resync of its own.
    ...(world.setting.watches ? [watch, selectTarget] : []),
    ...(world.setting.details ? [outdate, revisit] : []),
  ];
  for (const step of lastSteps) {
    for (const screen of screens) await take(world, step, screen);
    await settle(world);
  }
  for (const screen of screens) screen.checkAtRest();
}

function stepsFor(setting) {
  const { details, users, scopes } = setting;
  const changes = [...(users ? [changeUser] : []), ...(scopes ? [changeScope] : [])];
  return [
    ...times(5, handle),
    ...times(5, deliver),
    ...times(5, push),
    ...times(4, write),
    ...times(2, read),
    changeElsewhere,
    disturb,
    ...(details ? [select, outdate, revisit] : []),
    ...changes.map((change) => inOneTick([change], changes)),
    ...feedStepsFor(setting),
  ];
}

function feedStepsFor({ hasFeedParts, watches, byId, switchesMode }) {
  return [
    ...(hasFeedParts ? [changeElsewhere, overtake, overtake, disturb] : []),
    ...(watches ? [watch, watch, watch, selectTarget] : []),
    ...(byId ? [...times(3, takeCall), ...times(3, acknowledge)] : []),
    ...(switchesMode ? [switchMode] : []),
  ];
}

/** Some changes, with other steps of that app just before and after each, and no effect between. */
function inOneTick(usual, all) {
  const others = [write, write, deliver, deliver, push, read, disturb];
  return (world, { app }) => {
    const { random } = world;
    const actSome = (most) => {
      for (let n = random.below(most + 1); n--;) {
        act(world, random.pick(others), random.pick(app.screens));
      }
    };
    actSome(1);
    for (const change of random.chance(0.2) ? all : usual) {
      act(world, change, app.screens[0]);
      actSome(2);
    }
  };
}

function act(world, step, screen) {
  world.actor = screen;
  step(world, screen);
}

async function take(world, step, screen) {
  act(world, step, screen);
  if (!world.setting.plain || world.setting.byId) await promisesSettled();
  for (const app of world.apps) {
    app.runEffects();
    app.throwErrors();
  }
  for (const each of world.screens) each.check();
}

async function settle(world) {
  const { random, screens, clock } = world;
  const isBusy = ({ client, feed }) => client.requests.length || feed.isBusy;
  const steps = [handle, deliver, push, ...(world.setting.byId ? [takeCall, acknowledge] : [])];
  const wait = () => clock.tick(60_000);
  for (let round = 0; ; round++) {
    assert(round < 1000, 'law 9: the network never went quiet');
    if (!screens.some(isBusy)) await take(world, wait, screens[0]);
    const screen = random.pick(screens.filter(isBusy));
    if (!screen) return;
    await take(world, random.pick(steps), screen);
  }
}
