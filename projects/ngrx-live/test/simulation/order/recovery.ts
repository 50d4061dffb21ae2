import assert from 'node:assert/strict';
import { heldUp } from './line';
import { DELAYS, retry, retryOrDiscard, toggleNetwork, toggleServer, wait } from './steps';

/** How long the tab may take to do what it can on a good network, in ms. */
const PATIENCE = 240_000;

/** Ends the faults one by one, and checks that all work gets done. */
export async function recover(world) {
  const { network, ledger, clock } = world;
  if (!network.isServerUp) toggleServer(world);
  if (!network.isOnline) await toggleNetwork(world);
  // So the outbox meets faults and refusals while it catches up, and the user answers them.
  if (world.setting.hasOutbox) {
    await wait(world);
    await retryOrDiscard(world);
  }
  world.note('the network is good');
  network.isGood = true;
  const end = clock.now + PATIENCE;
  await finishAllBut(world, (write) => write.isUncertain || write.isPoison || write.dueAt > end);

  world.note('the faults end');
  world.isFaulty = false;
  const isDelayed = ({ dueAt }) => dueAt > clock.now;
  do {
    if (ledger.open.some(isDelayed)) {
      clock.now += DELAYS.at(-1);
      await wait(world);
    }
    await finishAllBut(world, (write) => write.isUncertain || isDelayed(write));
    const uncertain = ledger.open.find(({ isUncertain }) => isUncertain);
    if (uncertain) await retry(world, uncertain);
  } while (ledger.open.some((write) => isKnown(world, write) || isDelayed(write)));

  // The timer of an undo's write, which nothing above has waited for, may be due.
  if (!world.setting.hasOutbox) await wait(world);
  const [call] = ledger.unsettled;
  assert(!call, `law 10: the promise of ${call?.[0]} never settled`);
  for (const write of ledger.writes) {
    assert(write.isTaken || hasCauseToFail(world, write), `law 14: ${write} was lost`);
  }
  await checkScreens(world);
}

/** Without an outbox, nothing tells that a redo has taken an undo's write back. */
const isKnown = ({ setting }, write) => setting.hasOutbox || !write.isInverse;

/** A write that is stuck holds up only those that depend on it. */
async function finishAllBut(world, isStuck) {
  const { ledger, clock, setting } = world;
  const end = clock.now + PATIENCE;
  for (;;) {
    await world.settle();
    const held = heldUp(ledger.open, isStuck, setting);
    const late = ledger.open.find((write) => isKnown(world, write) && !held.has(write));
    if (!late) return;
    assert(await world.tick(end), `law 15: ${late} is held up without cause`);
  }
}

function hasCauseToFail({ ledger, server }, write) {
  const lacksCreate = ledger.writes.some(
    (other) =>
      other.isCreate && write.mayWaitFor(other) && (other.wasRefused || !other.answer?.value),
  );
  // An update may have had its row read first, under an id that the server no longer knew.
  const id = ledger.currentId(write.id);
  const isGone = !write.isCreate && server.rowsOf(write.feature).every((row) => `${row.id}` !== id);
  const wasDeleted = ledger
    .ofRow(write.tag)
    .some((each) => each.operation === 'remove' && write.needs(each));
  return (
    write.isInverse || write.mayBeGivenUp || write.hasFailed || lacksCreate || isGone || wasDeleted
  );
}

/** Law 9: no write has left anything behind. */
async function checkScreens(world) {
  const { tab, server } = world;
  const byTag = (rows) => rows.toSorted((a, b) => a.tag.localeCompare(b.tag));
  // With no feed, the tab cannot know all that came of a request whose answer was lost.
  if (world.network.hasLostAnswers) {
    const run = () => tab.screens.forEach(({ collection }) => collection.resync());
    await world.take({ name: 'reads all again', tab, run });
    await world.settle();
  }
  for (const { name, rows } of tab.screens) {
    assert.deepEqual(byTag(rows), byTag(server.rowsOf(name)), `law 9: ${name} differ`);
  }
}
