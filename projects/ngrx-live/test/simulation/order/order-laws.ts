import assert from 'node:assert/strict';
import { isTemporary, isUnmistakable, Write } from './write';

/** What law 15 asks of each request, whatever the network has done. `Line` has the rest. */
export class OrderLaws {
  /** For a create that the server has refused, an update that waited and so must be tried with it. */
  private corrections = new Map<Write, Write>();

  constructor(private world) {}

  checkRequest(request) {
    const { hasOutbox, idempotent } = this.world.setting;
    assert(request.key || !hasOutbox || !idempotent, 'law 14: a request has no key');
    const tags = request.items.map(({ write }) => write.tag);
    assert.equal(new Set(tags).size, tags.length, 'law 15: one request has a row twice');
    for (const item of request.items) {
      this.checkOrder(item);
      this.checkIds(item);
      this.checkBulk(item.write);
      this.count(item, request);
    }
  }

  /** Only with the outbox. */
  onAnswer(write: Write) {
    // After an unclear try, it may be its own row that is in the way.
    if (!write.isCreate || write.hadUnclearTry || write.answer.error?.status !== 422) return;
    const next = this.world.ledger.open.find((each) => each.tag === write.tag && each !== write);
    const waits = next?.key && next.dueAt <= this.world.clock.now && !next.parent;
    const isPlain = next?.operation === 'update' && !next.isInverse;
    if (waits && isPlain && !write.carried.includes(next)) this.corrections.set(write, next);
  }

  onRefused(write: Write) {
    const update = this.corrections.get(write);
    assert(
      !update || update.mayBeGivenUp,
      `law 15: ${write} was refused, and not tried with ${update}`,
    );
    if (write.parent?.isRefusedByServer && !write.sentAt) {
      this.world.occurred('a child was refused with its parent');
    }
  }

  private checkOrder({ write, carried, fields }) {
    const { ledger, clock } = this.world;
    assert(clock.now >= write.dueAt, `${write} was sent before its delay had passed`);
    this.corrections.delete(write);
    for (const other of ledger.writes) {
      const isAtOnce = other.isInFlight && (other.tag === write.tag || write.needs(other));
      assert(!isAtOnce, `law 15: ${write} was sent while ${other} was in flight`);
      // A refused write holds nothing up until it is retried.
      const hasOvertaken = other.hasPassed(write, write.retriedAt) && other.sentAt !== write.sentAt;
      assert(!hasOvertaken, `law 15: ${other} overtook ${write}`);
    }
    const child = [write, ...carried].findLast((each) => each.fields.ref !== undefined);
    const parent = child?.parent;
    if (!parent || parent === write || parent.isTaken || parent.action === child.action) return;
    const isRefused = parent.status === 'refused' && (parent.isRefusedByServer || !parent.sentAt);
    // After an unclear try, the parent may be there.
    if (isRefused && !child.retriedAt && !parent.hadUnclearTry) {
      assert(!isUnmistakable(fields.ref), `law 15: ${child} was sent though ${parent} was refused`);
    }
    const isPending = parent.status === 'open' && !parent.hasVerdict && !parent.wasRefused;
    assert(
      !isPending || parent.mayBeGivenUp || parent.isInverse,
      `law 15: ${child} overtook ${parent}`,
    );
  }

  private checkIds({ write, id, fields }) {
    const { world } = this;
    assert(!isTemporary(id) && !isTemporary(fields.ref), `law 13: ${write} has a temporary id`);
    if (write.isCreate) return;
    const current = world.ledger.currentId(write.id);
    assert.equal(`${id}`, current, `law 15: ${write} was sent to ${id}, and not to ${current}`);
    if (current.startsWith('slug') && current !== write.id) {
      world.occurred('a queued write followed a new id');
    }
  }

  private checkBulk(write: Write) {
    if (!write.isInBulk || write.isInverse || write.sentAt || write.wasRefused) return;
    const sent = this.world.ledger.writes.find(
      (mate) => mate.action === write.action && mate.isInBulk && mate.sentAt && !mate.retriedAt,
    );
    assert(!sent, `law 15: ${write} was split from ${sent}`);
  }

  private count({ write, carried }, { items, tab }) {
    const { world } = this;
    const { hasOutbox } = world.setting;
    const row = world.ledger.ofRow(write.tag);
    const { parent } = write;
    const hasWaited = row.some((each) => write.needs(each) && each.sentAt > write.number);
    const parentWasLater = parent?.sentAt > write.number && parent.isTaken;
    const isBulk = items.length > 1;
    const situations = {
      'a write waited for an earlier one of its row': hasWaited,
      'a child waited for a parent with a temporary id': parentWasLater && isTemporary(parent.id),
      'a child waited for a parent with an id from the client':
        parentWasLater && !isTemporary(parent.id),
      'a child waited for an upsert': parentWasLater && parent.operation === 'upsert',
      'a bulk waited for one of its rows': isBulk && hasWaited,
      'a bulk went from the outbox after a reload': isBulk && write.tab !== tab,
      'a bulk had two writes of one row':
        isBulk && row.filter((each) => each.action === write.action).length > 1,
      'a refused create was sent again with its updates': carried.length,
      'an undo went through the outbox': hasOutbox && write.isInverse,
      'an upsert went through the outbox': hasOutbox && write.operation === 'upsert',
    };
    for (const [name, occurs] of Object.entries(situations)) if (occurs) world.occurred(name);
  }
}
