import { FIRST_PARENTS, USERS } from './model-server';

const HOUR = 3_600_000;

const runningTab = ({ random, tabs }) => random.pick(tabs.filter((tab) => tab.isRunning));

/** A step of the user's, in some tab that runs. */
const inTab = (name, act) => (world) => {
  const tab = runningTab(world);
  return tab && world.take({ name, tab, run: () => act(world, tab) });
};

function chooseEdit(world, screen) {
  const { random, setting, ledger } = world;
  const row = random.chance(0.7) && random.pick(screen.rows);
  if (!row) {
    const changes = world.newRow(screen.home);
    return { operation: 'create', tag: changes.tag, mark: changes.tag, changes };
  }
  const { id, tag } = row;
  // A delete carries no value, so only its row can tell it from another.
  const mark = `no ${tag}`;
  if (random.chance(0.2) && !ledger.withMark(mark)) return { operation: 'remove', id, tag, mark };
  const value = world.newValue();
  const operation = setting.commands && random.chance(0.35) ? 'command' : 'update';
  return { operation, id, tag, mark: value, changes: { [random.pick(['a', 'b'])]: value } };
}

function submit({ collection }, edit) {
  const { operation, id, changes } = edit;
  if (operation === 'create') return collection.create(changes);
  if (operation === 'remove') return collection.remove(id);
  const options = operation === 'command' ? { command: 'set', body: changes } : undefined;
  return collection.update(id, changes, options);
}

function writeIn(world, tab) {
  const { random, ledger } = world;
  if (!tab.user) return;
  const screen = random.pick(tab.screens);
  const edit = chooseEdit(world, screen);
  const others = tab.screens.find((other) => other !== screen)?.rows ?? [];
  const parent = edit.changes && random.chance(0.5) && random.pick(others.slice(-2));
  if (parent) {
    Object.assign(edit, { parentTag: parent.tag, changes: { ...edit.changes, ref: parent.id } });
  }
  ledger.add(screen, edit);
  const { length } = tab.keys;
  const promise = submit(screen, edit);
  ledger.follow(edit, tab.keys[length], promise);
}

export const write = inTab('writes', writeIn);

export const load = inTab('loads', ({ random }, tab) => random.pick(tab.screens).load());

export const retryOrDiscard = inTab('looks at the outbox', ({ random, ledger }, tab) => {
  const screen = random.pick(tab.screens);
  const stuck = [...screen.refused, ...screen.waiting.filter(({ error }) => error)];
  const listed = random.pick(stuck.length && random.chance(0.8) ? stuck : screen.waiting);
  if (listed) ledger.command(screen, random.chance(0.65) ? 'retry' : 'discard', listed);
});

export function signIn(tab, user) {
  if (user !== tab.user) for (const screen of tab.screens) screen.wantsList = false;
  tab.user = user;
  tab.app.isBehind = true;
  tab.app.sources.user.set(user);
}

export function enter(tab, place) {
  if (place.tag !== tab.place.tag) tab.screens[0].outdate();
  tab.place = place;
  tab.app.isBehind = true;
  tab.app.sources.scope.set({ parentId: place.id });
}

export const changeUser = inTab('changes its user', (world, tab) => {
  const { random } = world;
  if (random.chance(0.3)) writeIn(world, tab);
  // One user's new parent is no scope for another.
  if (!FIRST_PARENTS.includes(tab.place.id)) enter(tab, world.firstPlace());
  signIn(tab, random.pick([USERS[0], ...USERS, null]));
  world.note('  user', tab.user);
});

export const changeScope = inTab('changes its scope', (world, tab) => {
  const { random } = world;
  if (random.chance(0.3)) writeIn(world, tab);
  const parent = random.chance(0.6) && tab.screens[1]?.rows.at(-1);
  const { id, tag } = parent || world.firstPlace(random.pick(FIRST_PARENTS));
  enter(tab, { id, tag });
  world.note('  scope', tab.place);
});

/** A tab is killed or left, and may come back at the same address. */
export async function close(world) {
  const { random } = world;
  const tab = random.pick(world.tabs);
  if (!tab) return world.open();
  if (tab.isRunning && random.chance(0.4)) {
    const run = () => {
      if (random.chance(0.5)) writeIn(world, tab);
      tab.hidden$.next(null);
      tab.awake$.next(false);
    };
    await world.take({ name: 'is left', tab, run });
    world.ledger.onLeft(tab);
  }
  await world.take({ name: `closes ${tab.name}`, run: () => tab.close() });
  if (!world.tabs.length || random.chance(0.7)) await world.open(tab.user, tab.place);
}

export function open(world) {
  if (world.tabs.length < world.setting.tabs) return world.open();
}

export function resume(world, tab) {
  const run = () => {
    const wasTold = tab.state === 'frozen';
    tab.state = 'running';
    if (wasTold) tab.awake$.next(true);
  };
  return world.take({ name: 'resumes', tab, run });
}

export async function freezeOrResume(world) {
  const { random, tabs } = world;
  const sleeper = tabs.find(({ isRunning }) => !isRunning);
  if (sleeper && random.chance(0.7)) return resume(world, sleeper);
  const tab = runningTab(world);
  if (!tab) return;
  const isTold = random.chance(0.6);
  const run = () => {
    if (random.chance(0.3)) writeIn(world, tab);
    if (isTold) tab.awake$.next(false);
  };
  await world.take({ name: isTold ? 'is frozen' : 'stops without a word', tab, run });
  tab.state = isTold ? 'frozen' : 'stopped';
}

export function toggleNetwork(world) {
  const { network } = world;
  const name = network.isOnline ? 'goes offline' : 'goes online';
  return world.take({ name, run: () => network.setOnline(!network.isOnline) });
}

/** For one tab, as when its connection is closed, or for all, as when the disk is full. */
export function toggleStorage(world) {
  const { random, tabs } = world;
  const isBroken = tabs.some(({ hasBrokenStorage }) => hasBrokenStorage);
  const hit = isBroken || random.chance(0.5) ? tabs : [random.pick(tabs)];
  for (const tab of hit) tab.hasBrokenStorage = !isBroken;
  world.note(isBroken ? 'storage works' : 'storage breaks', ...hit.map(({ name }) => name));
}

/** Mostly the browser keeps up with the clock, and only the server is slow. */
export async function wait(world) {
  const { random, clock } = world;
  const isBusy = world.setting.storageFails && random.chance(0.2);
  const until = clock.now + random.pick([20, 600, 1500, 1500, 4000, 13_000, 31_000]);
  const withServer = random.chance(0.5);
  do {
    if (!isBusy) await world.settle({ withServer });
  } while (await world.tick(until));
  clock.now = until;
}

/** The computer sleeps for so long that the outbox forgets what has ended. */
export async function sleep(world) {
  await world.settle();
  world.note('sleeps');
  world.clock.now += 2 * HOUR;
}

export function writeElsewhere(world) {
  const { random, server, ledger } = world;
  const tab = random.pick(world.tabs);
  const { home, address } = random.pick(tab.screens);
  if (!address) return;
  const row = random.pick([...server.collection(address).rows.values()]);
  const run = () => {
    const choice = random.below(6);
    if (!row || choice === 0) server.create({ address }, world.newRow(home));
    else if (choice === 1) server.remove({ address }, row);
    else {
      const changes = { [random.pick(['a', 'b'])]: world.newValue() };
      ledger.onUpdateElsewhere(row.tag, changes);
      server.update({ address }, row, changes);
    }
  };
  return world.take({ name: `another client writes to ${address}, ${row?.tag}`, run });
}
