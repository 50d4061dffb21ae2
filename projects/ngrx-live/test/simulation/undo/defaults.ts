import { ExcuseCaps } from '../excuses';
import { CAUSES } from './progress';

/** How many seeds `npm test` runs, and so how many `npm run test:faults` has to catch a fault in. */
export const HISTORIES = 300;

/** Somewhat above what the library uses. One below 1 is for a history in many thousands. */
export const EXCUSE_CAPS: ExcuseCaps = {
  'a call behind others finds no step left': 4500,
  'a call is given up for a later write': 2200,
  [CAUSES.theirs]: 1250,
  [CAUSES.failure]: 120,
  [CAUSES.lateEcho]: 25,
  [CAUSES.dropped]: 20,
  [CAUSES.owner]: 16,
  'a step is refused again and again, and hides the others': 0.8,
  'a load of the list has failed, and the user asks again': 15,

  'an inverse takes a value that the store did not know of': 290,
  'a redo takes a value that the user had chosen against': 1000,
  'a redo takes the first details that the store has seen': 0.8,
  "an inverse gives back another's later value": 0.8,
  'an inverse gives back a value whose push came late': 0.5,
  'an undo gives back an old value that a late record without a version repeats': 0.5,
  'a row is back whose delete the store did not know of': 0.8,
  'a row is back that another had deleted under an id which no reply told': 0.5,
};
