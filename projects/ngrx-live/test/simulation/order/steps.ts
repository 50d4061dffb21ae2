import assert from 'node:assert/strict';
import { Component } from './component';
import { NAMES } from './model-server';
import { isUnmistakable } from './write';

/** In ms. The longest outlasts the patience of `recover`. */
export const DELAYS = [300, 5000, 600_000];

const inTab = (world, name, run) => world.take({ name, tab: world.tab, run });

/** A step of the user's on the screen of some feature. */
const onScreen = (name, act) => (world) =>
  inTab(world, name, () => act(world, world.random.pick(world.tab.screens)));

/**
 * A list may bring a row under an id that no reply has told yet. The library cannot know that it is
 * the row of some earlier writes, so the user leaves it alone.
 */
function knownRows({ ledger }, { rows }) {
  const isUnder = (row) => (write) =>
    write.status === 'ended' ||
    write.id === undefined ||
    ledger.currentId(write.id) === `${row.id}`;
  return rows.filter((row) => ledger.ofRow(row.tag).every(isUnder(row)));
}

/** Mostly one that a component shows, or that has a write under way. */
function chooseRow(world, screen) {
  const { random, ledger } = world;
  const rows = knownRows(world, screen);
  const tags = [...ledger.open, screen.component?.row].map((each) => each?.tag);
  const busy = rows.filter(({ tag }) => tags.includes(tag));
  return random.pick(busy.length && random.chance(0.6) ? busy : rows);
}

/** Mostly one that is free on screen, which the server may not know yet. */
function chooseName(world, { rows }) {
  const { random } = world;
  if (random.chance(0.15)) return random.pick(NAMES);
  const free = NAMES.find((name) => rows.every((row) => row.name !== name));
  return free && random.chance(0.7) ? free : `name ${world.newValue()}`;
}

function chooseRef(world, screen) {
  const { random, tab } = world;
  const other = tab.screens.find((each) => each !== screen);
  const parent = random.chance(0.45) && chooseRow(world, random.chance(0.8) ? other : screen);
  return parent ? { ref: parent.id } : {};
}

function newRow(world, screen) {
  const id = world.newId(screen.name) ?? screen.collection.temporaryId();
  const mark = world.newValue();
  return {
    id,
    tag: `row ${mark}`,
    name: chooseName(world, screen),
    mark,
    ...chooseRef(world, screen),
  };
}

function newChanges(world, screen) {
  const name = world.random.chance(0.5) ? { name: chooseName(world, screen) } : {};
  return { mark: world.newValue(), ...name, ...chooseRef(world, screen) };
}

function submit(world, { collection }, method, ...args) {
  const { random, setting, ledger } = world;
  const options = setting.delays && random.chance(0.3) ? { delay: random.pick(DELAYS) } : {};
  const [first] = ledger.record(() => collection[method](...args, options));
  first.isPoison = setting.hasPoison && random.chance(0.25);
}

export const write = onScreen('writes', (world, screen) => {
  const { random, setting } = world;
  const row = random.chance(0.65) && chooseRow(world, screen);
  const upserts = setting.ids[screen.name] !== 'server' && random.chance(0.25);
  if (!row) return submit(world, screen, upserts ? 'upsert' : 'create', newRow(world, screen));
  if (random.chance(0.25)) return submit(world, screen, 'remove', row.id);
  const changes = newChanges(world, screen);
  if (!upserts) return submit(world, screen, 'update', row.id, changes);
  submit(world, screen, 'upsert', { id: row.id, tag: row.tag, name: row.name, ...changes });
});

export const writeBulk = onScreen('writes a bulk', (world, screen) => {
  const { random } = world;
  const ids = [...new Set([1, 2, 3].map(() => chooseRow(world, screen)?.id))];
  if (ids.length < 2 || random.chance(0.3)) {
    const rows = [newRow(world, screen), newRow(world, screen)];
    if (random.chance(0.2)) rows.push({ ...newRow(world, screen), ref: rows[0].id });
    return submit(world, screen, 'createMany', rows);
  }
  if (random.chance(0.25)) return submit(world, screen, 'removeMany', ids.slice(0, 2));
  if (random.chance(0.2)) ids.push(ids[0]);
  const updates = ids.map((id) => ({ id, changes: newChanges(world, screen) }));
  submit(world, screen, 'updateMany', updates);
});

export const undoOrRedo = onScreen('undoes or redoes', ({ random, ledger }, { history }) => {
  for (const each of ledger.open) each.mayBeGivenUp = true;
  if (history.canRedo() && random.chance(0.5)) history.redo();
  else history.undo();
});

/** Of a feature whose ids the server changes. */
export function showRow(world) {
  const { random, setting, tab } = world;
  const screen = random.pick(tab.screens.filter(({ name }) => setting.ids[name] === 'slug'));
  return inTab(world, 'shows a row', () => {
    const row = chooseRow(world, screen);
    screen.component?.destroy();
    if (row) screen.component = new Component(world, screen, row);
  });
}

export async function retryOrDiscard(world) {
  const { random, ledger } = world;
  await world.settle({ withServer: random.chance(0.7) });
  const stuck = ledger.writes.filter(
    ({ status, isUncertain }) => status === 'refused' || (status === 'open' && isUncertain),
  );
  if (!stuck.length) return;
  const parents = stuck.filter((each) => stuck.some(({ parent }) => parent === each));
  const chosen = random.pick(parents.length ? parents : stuck);
  await (random.chance(0.75) ? retry(world, chosen) : discard(world, chosen));
}

const outboxOf = ({ tab }, { feature }) => tab.screens.find(({ name }) => name === feature).offline;

export async function retry(world, parent) {
  const { ledger } = world;
  const hasNoOtherCause = (child) =>
    ledger.writes.every((each) => each === parent || !each.wasRefused || !child.mayWaitFor(each));
  const children = ledger.writes.filter(
    (each) =>
      each.parent === parent &&
      isUnmistakable(each.fields.ref) &&
      each.status === 'refused' &&
      !each.sentAt &&
      !each.isInverse &&
      hasNoOtherCause(each),
  );
  await inTab(world, `retries ${parent}`, () => outboxOf(world, parent).retry(parent.key));
  await world.settle({ withServer: false });
  if (parent.status !== 'open') return;
  for (const child of children) {
    assert(child.status === 'open', `law 15: ${child} was not retried with ${parent}`);
    world.occurred('a child was retried with its parent');
  }
}

async function discard(world, chosen) {
  chosen.mayBeGivenUp = true;
  await inTab(world, `discards ${chosen}`, () => outboxOf(world, chosen).discard(chosen.key));
  await world.settle({ withServer: false });
}

/** The injector with the back end is destroyed, and made again a few events later. */
export async function reopenRoute(world) {
  const { random, ledger, tab } = world;
  const busy = tab.screens.filter(({ collection }) => collection.hasUnsaved());
  const screen = random.pick(busy.length ? busy : tab.screens);
  const open = ledger.open.filter(({ feature }) => feature === screen.name);
  if (open.some((first) => first.isInFlight && open.some((next) => next.needs(first)))) {
    world.occurred('a route was reopened with a write in flight and one queued');
  }
  await inTab(world, `closes the route of ${screen.name}`, () => screen.closeRoute());
  await world.proceed(random.pick([0, 0, 3, 20]));
  await inTab(world, `opens the route of ${screen.name}`, () => {
    screen.openRoute();
    screen.load();
  });
}

/** What a crash does to a write that is being stored is for the offline simulation. */
export async function reload(world) {
  await world.settle({ withServer: false });
  world.note('reloads');
  world.network.cutOff();
  world.tab.close();
  world.ledger.onReload();
  world.line.onReload();
  await world.open();
}

export function toggleNetwork(world) {
  const { network, tab } = world;
  return inTab(world, network.isOnline ? 'goes offline' : 'goes online', () => {
    tab.isOnline = network.isOnline = !network.isOnline;
    tab.networkChanges$.next(null);
  });
}

export function toggleServer(world) {
  const { network } = world;
  network.isServerUp = !network.isServerUp;
  world.note(network.isServerUp ? 'the server is back' : 'the server cannot be reached');
}

export async function wait(world) {
  const { random, clock } = world;
  const until = clock.now + random.pick([400, 1500, 6000]);
  do await world.settle();
  while (await world.tick(until));
  clock.now = until;
}
