import { ExcuseCaps } from './excuses';

/** How many seeds `npm test` runs, and so how many `npm run test:faults` has to catch a fault in. */
export const HISTORIES = 500;

/** Somewhat above what the library uses. One below 1 is for a history in many thousands. */
export const EXCUSE_CAPS: ExcuseCaps = {
  'a push waits for its frame': 7000,
  'a push is older than its row': 80,
  'a pushed record is older than its delete': 20,

  'a reply is for a write, which reads its row': 1500,
  'a reply is a page past the end': 500,
  'a reply differs from a row with pending edits': 2700,
  'a reply differs from a row with later news': 700,
  'a reply is older than its row': 0.5,
  'a reply outranks a pushed field by its version': 40,
  'a reply changes a field of a row that is being created': 4,
  'a reply removes a row whose record was pushed late': 3,

  'a write is given up with its parent': 300,
  'an update is given up as its row cannot be read': 500,
  'an update is given up after three conflicts': 0.5,
  'an update is given up as onConflict says so': 20,
  "an update is given up for another's value": 55,
  'an update is given up for an old value that was put back': 0.5,
  'an update is given up for the value of a failed write': 2,
  'an update is given up whose user knew no value': 40,
  'an update is saved whose user knew no value': 400,
  'a command overwrites, as the server checks no version': 2,
  'a merge keeps a later reference': 0.5,

  'a feed by id leaves other rows behind': 300,
  'a load of the list has failed, and the user asks again': 95,
  'a load of the row has failed, and says so': 70,
  'a search has failed, and the last results stay': 16,
  'details go with a pushed delete of their row': 1,
  'details go with a row that was deleted, and is back as another': 0.5,

  'a late answer comes in the tick of a change': 75,
  "a late answer ends the next user's write, which waited for its id": 0.5,
  'a load resolves that began with no user or scope': 100,
  'a row is back on screen with the write that it had': 5,
};
