import assert from 'node:assert/strict';
import { FIRST_PARENTS, USERS } from './model-server';
import { asksUser, screensOf, whatIsStale, whatIsStuck, whatLacksVerdict } from './progress';
import { enter, resume, signIn } from './steps';

/** How long tabs may take to come to rest on a good network, in ms. */
const PATIENCE = 180_000;

/**
 * Ends the faults, and checks that all work gets done. A tab that wakes, a sign-in or a reload sets
 * the library going, and would hide work that it had dropped. So the tabs must rest before each.
 */
export async function recover(world) {
  const { ledger, network, outbox, cache } = world;
  if (!network.isOnline) network.setOnline(true);
  // What the `online` event starts may still fail. No event tells of the end of the other faults.
  await world.settle();
  world.note('the faults end');
  world.isFaulty = false;
  for (const tab of world.tabs) tab.hasBrokenStorage = false;

  const sleepers = () => world.tabs.filter(({ isRunning }) => !isRunning);
  for (const tab of sleepers()) {
    const holdsUpStorage = outbox.isHeldUpBy(tab) || cache.isHeldUpBy(tab);
    if (holdsUpStorage && world.excuse('woken: a sleeping tab held up storage', tab.name)) {
      await resume(world, tab);
    }
  }
  if (sleepers().length) await rest(world);
  for (const tab of sleepers()) await resume(world, tab);
  await rest(world);

  for (const user of USERS.filter((each) => ledger.edits.some((edit) => edit.user === each))) {
    const { screens } =
      world.tabs.find((tab) => tab.user === user) ?? (await comeBack(world, user));
    const refused = screens.flatMap((screen) => screen.refused);
    ledger.checkAtRest(user, new Set(refused.map(({ key }) => key)));
  }
  await restart(world);
}

async function comeBack(world, user) {
  const tab = world.random.pick(world.tabs);
  const run = () => {
    if (!FIRST_PARENTS.includes(tab.place.id)) enter(tab, world.firstPlace());
    signIn(tab, user);
  };
  await world.take({ name: `signs in as ${user}`, tab, run });
  await rest(world);
  return tab;
}

async function restart(world) {
  const [{ user, place }] = world.tabs;
  world.note('the browser starts again');
  for (const tab of world.tabs) tab.close();
  if (world.setting.backlog && world.random.chance(0.3)) {
    for (const { head } of world.cache.caches.values()) head.position = undefined;
  }
  await world.open(user ?? USERS[0], place);
  await rest(world);
}

/** The user acts only on what a screen asks of them, and only once all else is done. */
async function rest(world) {
  const isAsked = () => screensOf(world).some(({ waiting }) => waiting.length);
  const whatIsLeft = () =>
    whatIsStuck(world) ?? (isAsked() ? null : (whatLacksVerdict(world) ?? whatIsStale(world)));
  const end = world.clock.now + PATIENCE;
  for (;;) {
    await world.settle();
    const complaint = whatIsLeft();
    if (complaint) await world.tick();
    else if (!(await answerOutbox(world)) && !(await loadList(world))) return;
    assert(world.clock.now < end, complaint ?? 'law 10: the user is asked without end');
    world.clock.now++;
  }
}

async function answerOutbox(world) {
  const { random, ledger } = world;
  const screen = random.pick(screensOf(world).filter(({ waiting }) => waiting.some(asksUser)));
  if (!screen) return false;
  const write = screen.waiting.find(asksUser);
  const isUncertain = write.status === 'uncertain';
  world.excuse(
    `waits for the user: ${isUncertain ? 'it is uncertain' : 'it got a 401'}`,
    write.key,
  );
  const run = () =>
    ledger.command(screen, isUncertain && random.chance(0.3) ? 'discard' : 'retry', write);
  await world.take({ name: 'answers the outbox', tab: screen.tab, run });
  return true;
}

async function loadList(world) {
  const screen = screensOf(world).find(
    ({ address, state, wantsList }) =>
      !wantsList || (address && state.sync.list.status === 'failed'),
  );
  if (!screen) return false;
  const { tab, home } = screen;
  if (screen.wantsList)
    world.excuse('waits for the user: a list shows that its load failed', `${tab.name} ${home}`);
  screen.outdate();
  await world.take({ name: 'loads', tab, run: () => screen.load() });
  return true;
}
