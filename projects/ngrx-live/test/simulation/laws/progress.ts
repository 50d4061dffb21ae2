import assert from 'node:assert/strict';
import { heldIds } from './watched-ids';

// The other laws blame a wrong act. These blame work that is left undone.

/** At rest, each write has ended, and the app was told how. */
export function checkVerdicts({ edits }) {
  for (const { outcome, observer, isReported } of edits) {
    assert(outcome, 'law 10: a write never ended');
    // Law 11 keeps the verdict from the next user.
    if (!observer || observer.hasEnded) continue;
    assert(isReported, 'law 10: the verdict of a write was never reported');
  }
}

/**
 * The reads that one screen owes. A row may equal the server by luck, so this goes by requests: a
 * stale row stays so until a read of it that began later has succeeded.
 */
export class StaleRows {
  /** Since when, and why, each row on show is stale. */
  private marks = new Map();

  constructor(private screen) {}

  /** Another collection is on screen. */
  clear() {
    this.marks.clear();
  }

  mark(cause, ids = [...this.idsOnShow()]) {
    const since = ++this.screen.observer.time;
    for (const id of ids) this.marks.set(Number(id), { since, cause });
  }

  /** Before the reply to a read is delivered. */
  onRead({ operation, args, began, answer: { value, error } }) {
    if (error) return;
    const ids = {
      list: () => this.marks.keys(),
      get: () => [Number(args[0])],
      search: () => value.entities.map(({ id }) => id),
    }[operation]();
    for (const id of ids) if (this.marks.get(id)?.since < began) this.marks.delete(id);
  }

  /** A row that has left the screen need not be read. */
  forgetHidden() {
    if (!this.marks.size) return;
    const shown = this.idsOnShow();
    for (const id of this.marks.keys()) if (!shown.has(id)) this.marks.delete(id);
  }

  checkAtRest() {
    for (const [id, { cause }] of this.marks) {
      assert.fail(`law 9: row ${id} is on show, and was not read again after ${cause}`);
    }
  }

  private idsOnShow() {
    const { client, feature, holdsList, singles, observer } = this.screen;
    const rows = [
      ...(holdsList ? client.read(feature.selectAll) : []),
      ...client.read(feature.selectSearch()).entities,
      ...[client.read(feature.selectSelected) ?? []].flat(),
    ];
    const ids = [...rows.map(({ id }) => id), ...singles, ...heldIds(this.screen)];
    // Nothing shows of an absent row that is being written, and its write will tell of it.
    const awaitsWrite = (id) => !client.row(id) && observer?.editsOf(id).length;
    return new Set(ids.filter((id) => id > 0 && !awaitsWrite(id)));
  }
}
