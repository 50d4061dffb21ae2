import { HISTORIES } from '../simulation/undo/defaults';
import { Check, Fault } from './fault';

const simulation: Check = { simulation: 'simulation/undo', histories: HISTORIES };

/** What the undo simulation checks. */
export const UNDO_FAULTS: readonly Fault[] = [
  {
    name: 'every undo is skipped after a resync',
    file: 'undo/src/rows.ts',
    find: 'if (before === undefined && !pending) return false;',
    replace: 'if ((before === undefined && !pending) || target.runtime.sync.gap > 0) return false;',
    check: simulation,
  },
  {
    name: 'one refused inverse has every later undo skipped',
    file: 'undo/src/history.ts',
    find: 'replay.isRefused = true;',
    replace: `replay.isRefused = true;
      this.made = (change, slot) =>
        History.prototype.made.call(this, Object.assign(change, { isTouched: true }), slot);`,
    check: simulation,
  },
  {
    name: "an inverse that waits overwrites another's change",
    file: 'undo/src/recorder.ts',
    find: 'guard(given, slot.origin)',
    replace: '{ ...given, guard: undefined }',
    check: simulation,
  },
  {
    name: 'an undo makes a second row after a lost reply',
    file: 'undo/src/lost-create.ts',
    find: 'if (mayBeBack) change.before = undefined;',
    replace: '',
    check: { spec: 'undo/src/lost-create.spec.ts', test: 'makes no second row' },
  },
];
