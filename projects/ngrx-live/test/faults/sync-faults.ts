import { HISTORIES } from '../simulation/defaults';
import { Check, Fault } from './fault';

const simulation: Check = { simulation: 'simulation', histories: HISTORIES };

/** Laws 7 to 13, which the main simulation checks. */
export const SYNC_FAULTS: readonly Fault[] = [
  {
    name: 'pending edits are replayed backwards',
    law: 7,
    file: 'src/state/pending-edits.ts',
    find: 'row.edits.reduce(replay, row.confirmed)',
    replace: 'row.edits.reduceRight(replay, row.confirmed)',
    check: simulation,
  },
  {
    name: 'a reply undoes the fields that were pushed while it travelled',
    law: 8,
    file: 'src/state/races.ts',
    find: 'const entity = reply && withNewerFields(tx, id, reply, began);',
    replace: 'const entity = reply;',
    check: simulation,
  },
  {
    name: 'a gap in the feed causes no resync',
    law: 9,
    file: 'src/live/continuity.ts',
    find: 'return !isResumed && (hadGap || isRepeated || followsReads);',
    replace: 'return !isResumed && followsReads;',
    check: simulation,
  },
  {
    name: 'a row that fails to load stays loading',
    law: 10,
    file: 'src/reading/reading-reducer.ts',
    find: "changeLoad(tx, id, { status: 'failed', error });",
    replace: '',
    check: simulation,
  },
  {
    name: "the next user gets the last one's buffered pushes",
    law: 11,
    file: 'src/live/live-effects.ts',
    find: 'this.#intake.clear();',
    replace: '',
    check: simulation,
  },
  {
    name: 'a summary erases the details',
    law: 12,
    file: 'src/state/details.ts',
    find: 'return current ? withDetailsOf(config, winner, current) : winner;',
    replace: 'return winner;',
    check: simulation,
  },
  {
    name: 'a write does not wait for the real id that it mentions',
    law: 13,
    file: 'src/runtime/temporary-ids.ts',
    find: "return this.#mentionedIn(value, 'pending');",
    replace: 'return [];',
    check: simulation,
  },
];
