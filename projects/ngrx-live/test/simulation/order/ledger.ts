import assert from 'node:assert/strict';
import { isTemporary, Write } from './write';

const ofEntity = (operation) => (entity) => ({ operation, id: entity.id, fields: entity });
const ofUpdate = ({ id, changes }) => ({ operation: 'update', id, fields: changes });
const ofRemove = (id) => ({ operation: 'remove', id, fields: {} });

/** For each action that writes, its items. */
const ITEMS = {
  create: ({ entity }) => [entity].map(ofEntity('create')),
  upsert: ({ entity }) => [entity].map(ofEntity('upsert')),
  update: (update) => [ofUpdate(update)],
  remove: ({ id }) => [ofRemove(id)],
  createMany: ({ entities }) => entities.map(ofEntity('create')),
  updateMany: ({ updates }) => updates.map(ofUpdate),
  removeMany: ({ ids }) => ids.map(ofRemove),
};

/** Follows each write through the app's actions, the outbox's lists and the back end's calls. */
export class Ledger {
  writes: Write[] = [];
  /** The calls whose promises have yet to settle. */
  unsettled = new Set<Write[]>();
  /** Whether the writes that are made now are the user's own, and not an undo's. */
  private isUserWriting = false;
  /** What the replies have told: for an id, the one that took its place. */
  private newIds = new Map<string, string>();

  constructor(private world) {}

  get open() {
    return this.writes.filter(({ status }) => status === 'open');
  }

  ofRow(tag) {
    return this.writes.filter((write) => write.tag === tag);
  }

  /** As text. */
  currentId(id) {
    const next = this.newIds.get(`${id}`);
    return next ? this.currentId(next) : `${id}`;
  }

  /** Makes a call of the user's, and gives its writes. */
  record(call) {
    const { length } = this.writes;
    this.isUserWriting = true;
    const promise = call();
    this.isUserWriting = false;
    const writes = this.writes.slice(length);
    this.unsettled.add(writes);
    promise.then(
      () => this.world.tab.app.guard(() => this.onResolved(writes)),
      (error) => this.onRejected(writes, error),
    );
    return writes;
  }

  onAction(screen, action) {
    const { actions, apiActions } = screen.feature;
    const name = Object.keys(ITEMS).find((each) => actions[each].type === action.type);
    if (name) this.add(screen, ITEMS[name](action), action.delay ?? 0);
    if (action.type.endsWith('Save Cancelled') && !screen.offline) this.takeBack(action.errors);
    if (action.type !== apiActions.saveFailed.type || screen.offline) return;
    for (const { operation, id, changes } of action.errors) {
      const write = this.candidatesFor({ operation, id, fields: changes }, this.writes).find(
        ({ status, answer }) => status === 'open' && !answer,
      );
      if (write && !write.isInFlight) this.refuse(write);
    }
  }

  /** Takes the status of each write from the outbox's lists. */
  readScreen({ name, rows, offline, route }) {
    const { world } = this;
    for (const { id, tag } of rows) world.tags.set(`${id}`, tag);
    if (!offline || !route) return;
    const writes = this.writes.filter((each) => each.feature === name && each.status !== 'ended');
    const unlisted = new Set(writes);
    const retried = [];
    for (const { key, operation, id, changes, status } of [
      ...offline.waiting(),
      ...offline.refused(),
    ]) {
      const write =
        writes.find((each) => each.key === key) ??
        this.candidatesFor({ operation, id, fields: changes }, writes).find((each) => !each.key);
      assert(write, `law 14: the outbox lists a ${operation} of ${id} that has ended`);
      unlisted.delete(write);
      Object.assign(write, { key, listedBy: route, isUncertain: status === 'uncertain' });
      write.hadUnclearTry ||= write.isUncertain;
      if (status === 'refused') this.refuse(write);
      else if (write.status === 'refused') retried.push(write);
    }
    if (retried.length) this.reopen(retried);
    for (const write of unlisted) {
      if (write.listedBy === route || world.isQuiet) write.status = 'ended';
    }
  }

  /** Gives each item of a request its `write`. */
  identify({ items, operation }) {
    const known = this.writes.filter((write) => write.status !== 'ended');
    for (const item of items) {
      const others = known.filter((write) => !items.some((each) => each.write === write));
      const candidates = this.candidatesFor(item, others).filter(({ answer }) => !answer?.value);
      // An undo may make a write like an earlier one. Take the one that would be in order.
      const isPassed = (write) => known.some((each) => each.hasPassed(write));
      const open = candidates.filter(({ status }) => status === 'open');
      item.write = open.find((write) => !isPassed(write)) ?? open[0] ?? candidates.at(-1);
      assert(item.write, `law 14: a ${operation} of ${item.id} was sent that is not under way`);
      item.carried = this.carriedBy(item);
    }
  }

  onSent({ items, number }) {
    for (const { write, carried } of items) {
      write.isResent = write.isRefusedByServer;
      Object.assign(write, { sentAt: number, isInFlight: true, answer: undefined, carried });
    }
  }

  onHandled({ write, carried, operation }, { error }) {
    if (error && !(operation === 'remove' && error.status === 404)) return;
    const { hasOutbox, idempotent } = this.world.setting;
    const mayRepeat = (hasOutbox && !idempotent) || write.retriedAt;
    assert(!write.hasArrived || mayRepeat, `law 14: ${write} took effect twice`);
    write.hasArrived = true;
    for (const each of [write, ...carried]) each.isTaken = true;
  }

  onAnswer({ write, id }, answer) {
    Object.assign(write, { answer, isInFlight: false });
    if (answer.error?.status === 500) write.ownFailures++;
    if (answer.error?.status === 0) write.unexplainedFailures++;
    write.hadUnclearTry ||= !write.hasVerdict;
    if (answer.error && (write.hasVerdict || !this.world.setting.hasOutbox)) write.hasFailed = true;
    const oldId = `${id ?? write.id}`;
    if (answer.value && `${answer.value.id}` !== oldId)
      this.newIds.set(oldId, `${answer.value.id}`);
    if (this.world.setting.hasOutbox) return this.world.laws.onAnswer(write);
    if (answer.error) this.refuse(write);
    else write.status = 'ended';
  }

  /** A write fails with the read of its row. If a later read is answered, it may have itself to blame. */
  onRead({ feature, args: [id] }, { error }) {
    for (const write of this.open.filter((each) => each.feature === feature)) {
      if (error && write.tag === this.world.tagOf(id)) write.unexplainedFailures++;
      if (error || !write.unexplainedFailures) continue;
      write.unexplainedFailures--;
      write.ownFailures++;
    }
  }

  onReload() {
    this.unsettled.clear();
    for (const write of this.writes) {
      write.hadUnclearTry ||= write.isInFlight;
      write.isInFlight = false;
    }
  }

  private add(screen, items, delay) {
    const { world } = this;
    const action = world.newValue();
    for (const { operation, id, fields } of items) {
      const tag = fields.tag ?? world.tagOf(id);
      if (id !== undefined) world.tags.set(`${id}`, tag);
      const shown = screen.rows.find((row) => row.tag === tag);
      const parent = fields.ref && this.open.findLast((each) => this.creates(each, fields.ref));
      const write = new Write({
        ...{ feature: screen.name, tab: screen.tab, operation, id, fields, tag, action },
        parent: parent && !parent.hasVerdict ? parent : undefined,
        parentTag: world.tagOf(fields.ref),
        number: world.newValue(),
        isCreate: operation === 'create' || (operation === 'upsert' && !shown),
        frees: operation === 'remove' || fields.name ? shown?.name : undefined,
        isInverse: !this.isUserWriting,
        dueAt: world.clock.now + delay,
      });
      const needsMate = this.writes.some((each) => each.action === action && write.needs(each));
      write.isInBulk = world.setting.hasBulk && !needsMate;
      this.writes.push(write);
      world.note(`  ${write}`);
    }
  }

  /** An undo may leave it to the library to make the temporary id. */
  private creates(write, id) {
    if (!write.isCreate || write.tag !== this.world.tagOf(id)) return false;
    return write.id === undefined ? isTemporary(id) : `${write.id}` === `${id}`;
  }

  /** The writes that a call or an entry of the outbox may stand for. */
  private candidatesFor({ operation, id, fields }, writes: Write[]) {
    const tag = fields.tag ?? this.world.tagOf(id);
    const ofRow = writes.filter((write) => write.tag === tag);
    const isRemove = operation === 'remove';
    const alike = ofRow.filter((write) => {
      if (isRemove || write.operation === 'remove') return write.operation === operation;
      const isOfKind = write.operation === operation || write.operation === 'upsert';
      return isOfKind && write.fields.mark === fields.mark;
    });
    const mayBeInverse = operation === 'update' && alike.every(({ status }) => status !== 'open');
    if ((alike.length && !mayBeInverse) || isRemove) return alike;
    // A create may have the values of later updates. An undo restores what the row turned out to have.
    const others = ofRow.filter((write) =>
      operation === 'update' ? write.isInverse && write.operation === operation : write.mayCreate,
    );
    return [...alike, ...others];
  }

  private carriedBy({ write, fields }) {
    if (!write.mayCreate || write.fields.mark === fields.mark) return [];
    const later = this.ofRow(write.tag).filter(({ number }) => number > write.number);
    const end = later.findIndex((each) => each.fields.mark === fields.mark) + 1;
    return later.slice(0, end).filter(({ status }) => status === 'open');
  }

  /** An undo's delete has no promise to tell that a redo has taken it back. */
  private takeBack(errors) {
    const unsent = this.open.filter(
      ({ isInverse, sentAt, operation }) => isInverse && !sentAt && operation === 'remove',
    );
    for (const { operation, id, changes } of errors) {
      const write = this.candidatesFor({ operation, id, fields: changes }, unsent).at(-1);
      if (write) write.status = 'ended';
    }
  }

  private refuse(write) {
    if (write.status === 'refused') return;
    Object.assign(write, { status: 'refused', wasRefused: true });
    this.world.laws.onRefused(write);
  }

  /** A write that has been refused does not wait for its delay again. */
  private reopen(writes) {
    const retriedAt = this.world.newValue();
    for (const write of writes) {
      Object.assign(write, { status: 'open', retriedAt, dueAt: 0 });
      if (!write.isInFlight) write.answer = undefined;
    }
  }

  private onResolved(writes) {
    this.unsettled.delete(writes);
    for (const write of writes) assert(write.isTaken, `law 13: ${write} resolved unsaved`);
  }

  private onRejected(writes, { cancelled }) {
    const { world } = this;
    this.unsettled.delete(writes);
    if (!world.setting.hasOutbox) {
      for (const write of writes) if (write.status === 'open') write.status = 'ended';
    } else if (cancelled && world.setting.undoes && writes[0].dueAt > world.clock.now) {
      world.occurred('an undo took back a delayed write from the outbox');
    }
  }
}
