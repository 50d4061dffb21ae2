import { hasVerdict } from './ledger';

// What must be done by the time that the tabs rest. Each function gives what is not, or `null`.

/** The screens that a user is looking at. */
export const screensOf = ({ tabs }) =>
  tabs.flatMap(({ isRunning, user, screens }) => (isRunning && user ? screens : []));

const isUnauthorized = ({ error }) => error?.status === 401;

/** Whether the list of waiting writes tells the user that this one waits for them. */
export const asksUser = (write) => write.status === 'uncertain' || isUnauthorized(write);

/** Whether a write waits for the user, or behind one that does. */
function isHeldUp(ledger, screen, write) {
  const { waiting, tab } = screen;
  if (asksUser(write) || (write.status === 'waiting' && waiting.some(isUnauthorized))) return true;
  const { tag, parents, order } = ledger.withKey(write.key);
  const isAhead = (other) => {
    const edit = ledger.withKey(other.key);
    // A tab without storage may give a write the place that another has.
    const winsTie = edit.order === order && asksUser(other);
    const isEarlier =
      edit.tag === tag && (winsTie || waiting.indexOf(other) < waiting.indexOf(write));
    return isEarlier ? !edit.parents.includes(ledger.withKey(write.key)) : parents.includes(edit);
  };
  const holdsUp = (each) =>
    each.waiting.some((other) => isAhead(other) && isHeldUp(ledger, each, other));
  return write.status === 'waiting' && tab.screens.some(holdsUp);
}

function mayAskUser({ ledger, setting }, write) {
  const { operation, wasUnauthorized } = ledger.withKey(write.key);
  if (isUnauthorized(write)) return wasUnauthorized;
  return !setting.idempotent && write.tries > 0 && ['create', 'command'].includes(operation);
}

/** What the library must do without any help from the user. */
export function whatIsStuck(world) {
  for (const screen of screensOf(world)) {
    const { name } = screen.tab;
    if (!screen.isDurable) return `law 14: ${name} is never durable again`;
    const stuck = screen.waiting.find((write) =>
      asksUser(write) ? !mayAskUser(world, write) : !isHeldUp(world.ledger, screen, write),
    );
    if (stuck) return `law 14: ${stuck.key} stays ${stuck.status} in ${name}`;
  }
  return null;
}

/** For the users who are signed in, once no screen lists a write as waiting. */
export function whatLacksVerdict(world) {
  const screens = screensOf(world);
  for (const edit of world.ledger.edits) {
    const { key, tab, user, storedStatus } = edit;
    const theirs = screens.filter(
      (screen) => screen.tab.user === user && edit.home.startsWith(`${screen.feature.name}/`),
    );
    if (!theirs.length) continue;
    if (tab.isRunning && !edit.hasEnded) return `law 10: the promise of ${key} never ends`;
    if (storedStatus && !hasVerdict(storedStatus)) return `law 14: ${key} stays in storage`;
    const isWrong = ({ refused }) =>
      refused.some((write) => write.key === key) !== (storedStatus === 'refused');
    const wrong = theirs.find(isWrong);
    if (wrong) return `law 14: ${wrong.tab.name} and storage differ on whether ${key} is refused`;
  }
  const hasRescue = [...world.outbox.records.values()].some(({ rescued }) => rescued);
  return hasRescue && screens.length ? 'law 14: a rescue is never taken up' : null;
}

/** A list that has failed, or was not asked for, is looked at once the user has loaded it. */
export function whatIsStale(world) {
  for (const screen of screensOf(world)) {
    const { address, tab, rows, state } = screen;
    const { status } = state.sync.list;
    if (status === 'loading') return `law 10: the list of ${tab.name} stays loading`;
    if (!screen.wantsList) continue;
    if (address) {
      const complaint = status !== 'failed' && world.freshness.complaint(screen);
      if (complaint) return complaint;
      continue;
    }
    if (rows.length) return `law 9: ${tab.name} shows rows in a scope that the server lacks`;
    const cause = world.ledger.whyNoRealId(world.ledger.withMark(tab.place.tag), tab);
    if (!cause) return `law 13: the scope of ${tab.name} never gets its real id`;
    world.excuse(`no scope: ${cause}`, tab.name);
  }
  return null;
}
