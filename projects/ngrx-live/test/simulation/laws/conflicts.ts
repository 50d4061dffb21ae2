import assert from 'node:assert/strict';
import { anyExcuse } from '../excuses';

// What `onConflict` promises. An update `expects` the values that its user knew its field to have,
// or `null` if they knew none. Any other value is somebody else's change, and so is an old one that
// their whole update has put back.

const MAX_SENDS = 3;

const fieldOf = (edit) => Object.keys(edit.changes)[0];

/** Before an edit joins the `earlier` ones of its row, which shows as `row`. */
export function noteExpectations(edit, row, earlier) {
  if (edit.operation !== 'update') return;
  const field = fieldOf(edit);
  const rivals = earlier.filter((other) => other.operation !== 'update' || field in other.changes);
  const isKnown = row?.[field] && !edit.parent && rivals.every((other) => other.expects);
  edit.hasClashed = rivals.some((other) => other.hasClashed);
  edit.expects =
    isKnown && !rivals.some((other) => other.hasClashed || other.metOldValue || other.metOwnValue)
      ? [row[field], ...rivals.flatMap((other) => [other.changes[field], ...other.expects])]
      : null;
}

/** A record of the edits' row reaches the client. */
export function noteClashes(edits, record) {
  for (const edit of edits.filter(({ expects }) => expects)) {
    const field = fieldOf(edit);
    if (!(field in record)) continue;
    const isPutBack = edit.observer.collection.wasPutBack(record, field, edit.knownVersion);
    if (!edit.expects.includes(record[field])) edit.hasClashed = true;
    else if (isPutBack) edit.metOldValue = true;
  }
}

/** The user is told that an edit failed. If it took effect all the same, that is news to them. */
export function noteFailure(edit, followers) {
  const field = fieldOf(edit);
  if (!edit.observer.collection.lastHad({ ...edit.changes, id: edit.id }, field)) return;
  for (const follower of followers) if (field in follower.changes) follower.metOwnValue = true;
}

/** Before a 409 is delivered. Says whether the edit stays pending, for `onConflict` to judge. */
export function survivesConflict(edit, { onConflict }) {
  if (!onConflict || edit.observer.hasEnded) return false;
  edit.sent = false;
  edit.conflicts = (edit.conflicts ?? 0) + 1;
  assert(edit.conflicts <= MAX_SENDS, 'law 10: a write is sent at most three times');
  return true;
}

/** The reasons that the library may have to give an update up as a conflict. */
export function conflictExcuses(edit, { onConflict, versioned }) {
  // With versions, a read for the write's row shows the clash that the server would have refused.
  const compares = onConflict ? onConflict === 'merge' : versioned;
  return {
    'an update is given up after three conflicts': onConflict && edit.conflicts === MAX_SENDS,
    'an update is given up as onConflict says so': onConflict && !compares && edit.wasWithdrawn,
    "an update is given up for another's value": compares && edit.hasClashed,
    'an update is given up for an old value that was put back': compares && edit.metOldValue,
    'an update is given up for the value of a failed write': compares && edit.metOwnValue,
    'an update is given up whose user knew no value': compares && !edit.expects,
  };
}

/** The server has taken an edit, in place of the row `old`. */
export function checkNothingOverwritten(edit, old, { onConflict }) {
  if (onConflict !== 'merge' || edit.operation !== 'update') return;
  const isFine =
    edit.expects?.includes(old[fieldOf(edit)]) ||
    anyExcuse({
      'an update is saved whose user knew no value': !edit.expects,
      'a command overwrites, as the server checks no version': edit.command,
    });
  assert(isFine, "'merge' overwrote somebody else's change");
}

/** An app's `onConflict`, which insists on the user's changes or withdraws them. */
export function judgeConflict(screen, { base, mine, theirs }, random) {
  const { fields } = screen.setting;
  const edit = screen.edits.find(
    (each) =>
      each.operation === 'update' &&
      each.observer?.editsOf(mine.id)[0] === each &&
      mine[fieldOf(each)] === each.changes[fieldOf(each)],
  );
  assert(edit, 'onConflict was asked about no pending update');
  assert(base.id === mine.id, 'onConflict was given the base of another row');
  assert(
    fields.every((field) => edit.observer.collection.lastHad(theirs, field)),
    'laws 11 and 12: `theirs` is a whole entity of the collection that the write is for',
  );
  edit.wasWithdrawn = random.chance(0.3);
  if (edit.wasWithdrawn) return null;
  return Object.fromEntries(Object.keys(edit.changes).map((field) => [field, mine[field]]));
}
