import assert from 'node:assert/strict';
import { setImmediate as promisesSettled } from 'node:timers/promises';
import { excuse } from '../excuses';
import { summaryOf } from '../records';
import { changeElsewhere, deliver, handle, push, toggleFeed, wait } from './server-steps';
import { changeScope, changeUser, invert, open, travel, write } from './user-steps';

/** It rests between them, so that many undos meet writes that have been saved. */
const ROUNDS = [25, 25, 25];

const times = (count, step) => Array(count).fill(step);
const rarely = (step) => (world, screen) => world.random.chance(0.3) && step(world, screen);

/** Takes seeded steps, lets the network come to rest, and at last undoes and redoes everything. */
export async function runHistory(world) {
  const { random, screens, setting } = world;
  await rest(world);
  const first = contentsOf(world);
  const steps = stepsFor(setting);
  for (const count of ROUNDS) {
    world.faulty = !setting.calm;
    for (let n = 0; n < count; n++) await take(world, random.pick(steps), random.pick(screens));
    await rest(world);
  }
  if (setting.calm) return checkRoundTrips(world, first);
  await invertAll(world, 'undo');
  await invertAll(world, 'redo');
}

function stepsFor({ calm, details, users, scopes }) {
  return [
    ...times(6, handle),
    ...times(6, deliver),
    ...times(6, push),
    ...times(4, write),
    ...times(3, travel),
    wait,
    ...(details ? [open] : []),
    rarely(toggleFeed),
    ...(calm ? [] : times(4, changeElsewhere)),
    ...(users ? [rarely(changeUser)] : []),
    ...(scopes ? [rarely(changeScope)] : []),
  ];
}

async function take(world, step, screen = world.screens[0]) {
  step(world, screen);
  await promisesSettled();
  world.app.runEffects();
  world.app.throwErrors();
  if (!world.setting.calm) return;
  for (const { side, outcome } of world.calls) {
    assert(
      [null, 'done', 'none'].includes(outcome),
      `alone and without faults, ${side} is ${outcome}`,
    );
  }
}

async function rest(world) {
  const { random, screens, clock } = world;
  world.faulty = false;
  for (const screen of screens) if (!screen.feed.connected) await take(world, toggleFeed, screen);
  const isBusy = ({ client, feed }) => client.requests.length || feed.isBusy;
  const hasFailed = ({ client, feature }) => client.read(feature.selectLoadStatus) === 'failed';
  for (let round = 0; ; round++) {
    assert(round < 3000, 'the network never went quiet');
    if (!screens.some(isBusy)) await take(world, () => clock.tick(60_000));
    const failed = !screens.some(isBusy) && screens.find(hasFailed);
    if (failed && excuse('a load of the list has failed, and the user asks again'))
      failed.methods.load();
    const screen = random.pick(screens.filter(isBusy));
    if (!screen) break;
    await take(world, random.pick([handle, deliver, push]), screen);
  }
  checkAtRest(world);
  world.progress.onRest();
}

function checkAtRest({ screens, calls }) {
  for (const { side, outcome } of calls) assert(outcome, `the promise of ${side} never ended`);
  const comparable = (rows) => rows.map(summaryOf).sort((a, b) => a.id - b.id);
  for (const { client, feature, collection, edits } of screens) {
    assert(
      edits.every(({ outcome }) => outcome),
      'a write never ended',
    );
    assert.deepEqual(
      comparable(client.read(feature.selectAll)),
      comparable(collection.list()),
      'at rest the store differs from the server',
    );
  }
}

/** What the server has, with keys in place of ids, and without what no step has written. */
function contentsOf({ screens, ledger }) {
  const projectOf = (id) => (id ? ledger.keyOf(screens[1].collection, { id }) : null);
  const plain = (row) => [row.key, row.a, row.b, row.c, projectOf(row.projectId)].join();
  return screens.map(({ collection }) => collection.list().map(plain).sort());
}

/** Undoes or redoes all steps, with or without waiting for each. Gives how many there were. */
async function invertAll(world, side) {
  const { random, history } = world;
  const canGo = side === 'undo' ? history.canUndo : history.canRedo;
  const calls = [];
  while (canGo() && calls.length < 60) {
    await take(world, () => calls.push(invert(world, side)));
    if (random.chance(0.5) || !canGo()) await rest(world);
  }
  await rest(world);
  const isStuck = calls.at(-1)?.outcome.startsWith('refused');
  assert(
    !canGo() || (isStuck && excuse('a step is refused again and again, and hides the others')),
    `${side} never runs out of steps`,
  );
  return calls.filter(({ outcome }) => outcome === 'done').length;
}

async function checkRoundTrips(world, first) {
  await invertAll(world, 'redo');
  const last = contentsOf(world);
  const counts = new Set();
  for (let round = 0; round < 2; round++) {
    counts.add(await invertAll(world, 'undo'));
    assert.deepEqual(contentsOf(world), first, 'undoing all does not restore the contents');
    counts.add(await invertAll(world, 'redo'));
    assert.deepEqual(contentsOf(world), last, 'redoing all does not restore the contents');
  }
  assert.equal(counts.size, 1, 'the number of steps has changed');
}
