import assert from 'node:assert/strict';
import { anyExcuse, assertEqualUnless } from '../excuses';

/** The values that an update has entered, or the key that a delete has taken away. */
function choicesOf({ write: { operation, changes }, key }) {
  return { create: [], update: Object.values(changes), remove: [key] }[operation];
}

/**
 * Who entered each value and when the store was told of it, and the laws that follow from that. No
 * value is entered twice. A row's `key` is such a value, and stays when the row is created again.
 */
export class Ledger {
  private time = 0;
  private lastValue = 1000;
  /** The values of the other client, each with the time at which the server stored it. */
  private theirs = new Map();
  /** When a push told the store of a value, or of the other client's delete of a key. */
  private toldAt = new Map();
  /** When a value was last pushed. */
  private lastToldAt = new Map();
  /** When a pushed value entered the store. */
  private reducedAt = new Map();
  /** When the user last chose a value, or to delete a key. That overrules what others did before. */
  private chosenAt = new Map();
  /** For each value of the user's, the known value of the other client's that it has replaced, and when. */
  private replaced = new Map();
  /** For each key, how its row was last deleted. */
  private deletes = new Map();
  /** Pairs of a choice and a value that the store cannot know to be later than it. */
  private excused = new Set();
  private keys = new Map();
  /** The keys and ids of the rows whose creates had their replies lost. */
  private unannounced = new Set();
  private hasBareReplies = false;
  private fields;

  constructor(private setting) {
    this.fields = setting.fields;
  }

  tick = () => ++this.time;
  newValue = () => ++this.lastValue;

  keyOf(collection, { id, changes = {} as { key? } }) {
    const place = `${collection.name} ${id}`;
    const key = changes.key ?? collection.get(id)?.key;
    if (key) this.keys.set(place, key);
    return this.keys.get(place);
  }

  /** The other client has stored these fields. */
  onTheirChange(changes) {
    for (const value of Object.values(changes)) this.theirs.set(value, this.tick());
  }

  onTheirDelete(collection, row) {
    this.deletes.set(this.keyOf(collection, row), { row, isTheirs: true });
  }

  onPush(collection, { entities = [], updates = [], ids = [] }) {
    const records = [...entities, ...updates.map(({ changes }) => changes)];
    const values = records.flatMap((record) => this.fields.map((field) => record[field]));
    const keys = ids
      .map((id) => [id, this.keyOf(collection, { id })])
      .filter(([id, key]) => this.deletes.get(key)?.isTheirs && this.deletes.get(key).row.id === id)
      .map(([, key]) => key);
    for (const news of [...values, ...keys]) {
      this.lastToldAt.set(news, this.tick());
      if (!this.toldAt.has(news)) this.toldAt.set(news, this.tick());
    }
  }

  /** A frame has only the delete of a row that was changed and deleted within it. */
  onFrame(records) {
    for (const value of records.flatMap((record) => this.fields.map((field) => record[field]))) {
      if (!this.reducedAt.has(value)) this.reducedAt.set(value, this.tick());
    }
  }

  onReply({ operation }, reply) {
    if (operation === 'update' && !reply?.version) this.hasBareReplies = true;
  }

  onLostReply({ writes = [] }) {
    for (const { edit } of writes)
      if (edit.createdId) this.unannounced.add(`${edit.key} ${edit.createdId}`);
  }

  onEnd(edit) {
    edit.endedAt = this.tick();
    if (!edit.outcome.cancelled) return;
    assert(!edit.wasSent, 'a write that was taken back has been sent');
    // Its redo is the first that the server hears of it.
    this.noteChoice(edit);
  }

  onFirstDetails(edit, value) {
    for (const choice of choicesOf(edit)) this.excused.add(`${choice} ${value}`);
  }

  /** The server has taken a write of the user's, which has made `row` of `old`. */
  onSaved(collection, sent, old, row) {
    const { edit } = sent;
    if (row) this.keyOf(collection, row);
    if (!old) edit.createdId = row.id;
    if (!old) this.checkOnlyOne(collection, row);
    if (edit.isInverse && !old) this.checkCreate(sent, row);
    if (edit.isInverse && old && !row) this.checkDelete(sent, old);
    if (edit.isInverse && old && row) this.checkUpdate(sent, old, row);
    if (!row) this.deletes.set(old.key, { row: old, edit });
    // A delete that is redone may be the first that the server gets, and another redo only repeats it.
    if (edit.side === 'redo' && !row) this.noteChoice(edit);
    if (edit.isInverse) return;
    this.noteChoice(edit);
    for (const field of old && row && !sent.command ? this.fields : []) {
      const isReplaced = field in sent.changes && this.knew(sent, old, field);
      if (isReplaced) this.replaced.set(row[field], { theirs: old[field], at: sent.at });
    }
  }

  private noteChoice(edit) {
    for (const choice of choicesOf(edit)) this.chosenAt.set(choice, this.tick());
  }

  /** Whether a field has a value of the other client's, which the store knew as it sent a write. */
  private knew({ at, confirmed }, row, field) {
    const value = row[field];
    return this.theirs.has(value) && (this.toldAt.get(value) < at || confirmed?.[field] === value);
  }

  /** The excuses of an inverse that takes away a value of the other client's. */
  private excusesToTake(sent, row, field, choice) {
    const value = row[field];
    const mayBeRedo = sent.edit.side !== 'undo';
    return {
      'an inverse takes a value that the store did not know of': !this.knew(sent, row, field),
      'a redo takes a value that the user had chosen against':
        mayBeRedo && this.chosenAt.get(choice) > this.theirs.get(value),
      'a redo takes the first details that the store has seen':
        mayBeRedo && this.excused.has(`${choice} ${value}`),
    };
  }

  /** Whether to write `value` in place of one of theirs gives back their later one. */
  private isLater(value, theirs) {
    return this.theirs.get(value) > this.theirs.get(theirs);
  }

  /** Unless each reply has a version, a push that comes late passes for the latest word. */
  private seemsLater(value, since) {
    const isOwnEcho = !this.theirs.has(value) && this.hasBareReplies;
    return (!this.setting.versioned || isOwnEcho) && this.lastToldAt.get(value) > since;
  }

  private checkUpdate(sent, old, row) {
    for (const field of this.fields.filter((each) => old[each] !== row[each])) {
      const [from, to] = [old[field], row[field]];
      assert(
        !this.theirs.has(from) ||
          anyExcuse({
            ...this.excusesToTake(sent, old, field, to),
            "an inverse gives back another's later value": this.isLater(to, from),
          }),
        `an inverse has overwritten another's ${from} with ${to}`,
      );
      const isUndone = sent.edit.side === 'undo' && field in sent.changes;
      const { theirs, at } = (isUndone && this.replaced.get(from)) || {};
      if (!theirs) continue;
      assertEqualUnless(to, theirs, `an undo has given back ${to}, and not another's ${theirs}`, {
        "an inverse gives back another's later value": this.isLater(to, theirs),
        'an inverse gives back a value whose push came late':
          this.theirs.has(to) && this.seemsLater(to, at),
        'an undo gives back an old value that a late record without a version repeats':
          !this.setting.versioned && this.seemsLater(to, at),
      });
    }
  }

  private checkDelete(sent, old) {
    for (const field of this.fields) {
      assert(
        !this.theirs.has(old[field]) || anyExcuse(this.excusesToTake(sent, old, field, old.key)),
        `an inverse has deleted a row with another's ${old[field]}`,
      );
    }
  }

  private checkOnlyOne(collection, { key }) {
    const copies = collection.list().filter((row) => row.key === key);
    assert.equal(copies.length, 1, `row ${key} is on the server twice`);
  }

  private checkCreate(sent, row) {
    for (const field of this.fields) {
      assert(row[field], `a row is created again without its "${field}"`);
    }
    const last = this.deletes.get(row.key);
    if (!last) return;
    if (last.isTheirs) {
      const isExcused = anyExcuse({
        'a row is back whose delete the store did not know of': !(
          this.toldAt.get(row.key) < sent.at
        ),
        'a row is back that another had deleted under an id which no reply told':
          this.unannounced.has(`${row.key} ${last.row.id}`),
      });
      return assert(isExcused, `an inverse has brought back ${row.key}, which another had deleted`);
    }
    for (const field of this.fields) {
      const value = last.row[field];
      if (!this.theirs.has(value)) continue;
      const knownAt = this.reducedAt.get(value);
      assertEqualUnless(row[field], value, `a row is back without another's ${value}`, {
        'an inverse takes a value that the store did not know of': !(knownAt < last.edit.endedAt),
        "an inverse gives back another's later value": this.isLater(row[field], value),
        'an inverse gives back a value whose push came late': this.seemsLater(row[field], knownAt),
      });
    }
  }
}
