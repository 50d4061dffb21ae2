import assert from 'node:assert/strict';
import { anyExcuse } from '../excuses';

/** What may keep a step from being undone or redone. Each is an excuse. */
export const CAUSES = {
  theirs: 'a step is not inverted: someone else has changed its fields',
  failure: 'a step is not inverted: a request for its row has failed',
  lateEcho: "a step is not inverted: the push of the user's own write came late",
  dropped: 'a step is not inverted: another step of its row was not',
  owner: 'a step is not inverted: the user or the scope has changed',
};

/** The law that each undo and redo is done, unless something has interfered with its step. */
export class Progress {
  /** By `lastStep`: the edits of each step, and how many events the store knew of as it was made. */
  private steps = new Map();
  /** What has interfered: with a row, or with some fields of it. Without a key, with any row. */
  private events = [];
  private eventsAtRest = 0;
  private writes = 0;

  constructor(private world) {}

  onRest() {
    this.eventsAtRest = this.events.length;
  }

  interfere(cause, key = undefined, fields = undefined) {
    this.events.push({ cause, key, fields });
  }

  /** Notes the step that `write` makes, if it makes one. */
  watchWrite(write) {
    const { screens, history } = this.world;
    const counts = screens.map(({ edits }) => edits.length);
    const last = history.lastStep();
    write();
    this.writes++;
    const edits = screens.flatMap((screen, at) => screen.edits.slice(counts[at]));
    const step = history.lastStep();
    if (step > last) this.steps.set(step, { edits, since: this.eventsAtRest });
  }

  /** Before `undo` or `redo` is called. Returns the check for its outcome. */
  watchCall(side) {
    const { history, calls } = this.world;
    const mayWait = calls.some(({ outcome }) => !outcome);
    const hasStep = side === 'undo' ? history.canUndo() : history.canRedo();
    const [last, writes] = [history.lastStep(), this.writes];
    // Only of an undo that has no call before it is the very step known.
    const mayBeMeant = ([step]) => mayWait || (side === 'undo' ? step === last : step > last);
    const steps = [...this.steps].filter(mayBeMeant).map(([, step]) => step);

    return (outcome) => {
      if (outcome === 'done' || (outcome === 'none' && !hasStep && !mayWait)) return;
      const causes = new Set(steps.flatMap((step) => this.causesOf(step)));
      const isExcused = anyExcuse({
        'a call is given up for a later write': outcome === 'none' && this.writes > writes,
        'a call behind others finds no step left': outcome === 'none' && mayWait,
        ...Object.fromEntries(Object.values(CAUSES).map((cause) => [cause, causes.has(cause)])),
      });
      assert(isExcused, `nobody has interfered, and ${side} is ${outcome}`);
      if (!causes.size) return;
      for (const { key } of steps.flatMap(({ edits }) => edits))
        this.interfere(CAUSES.dropped, key);
    };
  }

  private causesOf({ edits, since }) {
    const touches = ({ key, fields }, { write, ...edit }) =>
      key === edit.key &&
      (!fields || write.operation !== 'update' || fields.some((field) => field in write.changes));
    return this.events
      .slice(since)
      .filter((event) => !event.key || edits.some((edit) => touches(event, edit)))
      .map(({ cause }) => cause);
  }
}
