import assert from 'node:assert/strict';
import { Write } from './write';

/** After this many, a write lets others pass. */
const MAX_OWN_FAILURES = 3;

/** Those of some open writes that are stuck, or may be waiting for one that is. */
export function heldUp(writes: Write[], isStuck: (write: Write) => boolean, { hasBulk }) {
  const held = new Set(writes.filter(isStuck));
  // The loop also visits those that it adds.
  for (const blocker of held) {
    for (const write of writes) {
      const isMate = hasBulk && write.action === blocker.action;
      if (isMate || write.mayWaitFor(blocker)) held.add(write);
    }
  }
  return held;
}

/**
 * Once the outbox has waited for the network, its due writes stand in line: they go one request at
 * a time, in the order made, until none is left.
 */
export class Line {
  private writes = new Set<Write>();
  /** The last request that was sent from the line. */
  private request;

  constructor(private world) {}

  onReload() {
    this.writes = new Set(this.world.ledger.open);
  }

  /** Checks the requests of one task. */
  check(requests) {
    const { world } = this;
    if (!world.setting.hasOutbox) return;
    const due = this.dueWrites();
    this.writes = new Set(due.filter((write) => this.writes.has(write)));
    for (const request of requests) this.checkRequest(request);

    const hasWaited = !world.tab.isOnline || due.some(({ answer }) => answer?.error?.status === 0);
    // Until then, a later write may have been let go already, and be on its way to the back end.
    const isReadingRow = [...world.network.unanswered].some(({ operation }) => operation === 'get');
    if ((hasWaited || this.writes.size) && world.isQuiet && !isReadingRow) {
      this.writes = new Set(due);
    }
  }

  private dueWrites() {
    const { ledger, clock, tab, setting } = this.world;
    const isClosed = (feature) => tab.screens.some(({ name, route }) => name === feature && !route);
    const isStuck = (write) =>
      write.isUncertain ||
      write.dueAt > clock.now ||
      write.ownFailures >= MAX_OWN_FAILURES ||
      isClosed(write.feature);
    const { open } = ledger;
    const held = heldUp(open, isStuck, setting);
    return open.filter((write) => write.key && !write.hasVerdict && !held.has(write));
  }

  private checkRequest(request) {
    const { write } = request.items[0];
    // It is the same turn, which may have begun before there was a line.
    if (write.isResent && !this.request?.items.some((item) => item.write === write)) return;
    const earlier = [...this.writes].find(
      (each) =>
        each.action !== write.action && write.follows(each) && each.retriedAt < write.number,
    );
    assert(!earlier, `law 15: ${write} overtook ${earlier}, which had waited for the network`);
    if (!this.writes.has(write)) return;
    assert(
      !this.world.network.unanswered.has(this.request),
      `law 15: ${write} did not wait for the answer to ${this.request?.items[0].write}`,
    );
    this.count(write, this.request?.items[0]);
    this.request = request;
  }

  private count(write, previous) {
    const { world } = this;
    const passed = world.ledger.open.filter(({ action }) => action < write.action);
    const before = previous?.write.sentAt > write.number ? previous.write : null;
    const situations = {
      'a write in line waited for one of another feature':
        before && before.feature !== write.feature,
      'a write in line took a name that an earlier one had freed': world.ledger.writes.some(
        (each) =>
          each.sentAt > write.number &&
          each.feature === write.feature &&
          each.tag !== write.tag &&
          each.frees &&
          each.frees === write.fields.name,
      ),
      'a write passed one that was uncertain': passed.some(({ isUncertain }) => isUncertain),
      'a write passed one that was delayed': passed.some(({ dueAt }) => dueAt > world.clock.now),
      'a write passed one that kept failing': passed.some(
        ({ ownFailures }) => ownFailures >= MAX_OWN_FAILURES,
      ),
    };
    for (const [name, occurs] of Object.entries(situations)) if (occurs) world.occurred(name);
  }
}
