import { ExcuseCaps } from '../excuses';

/** How many seeds `npm test` runs, and so how many `npm run test:faults` has to catch a fault in. */
export const HISTORIES = 300;

/** Each cap is about a quarter above the rate of a long run. A rare excuse has more room. */
export const EXCUSE_CAPS: ExcuseCaps = {
  // Work that the library leaves to the user, as docs/offline.md says.
  'waits for the user: it is uncertain': 370,
  'waits for the user: it got a 401': 50,
  'waits for the user: a list shows that its load failed': 80,
  // The model browser lets a sleeping tab keep a transaction open, for which all others wait.
  'woken: a sleeping tab held up storage': 150,

  // Law 14 allows these two by name.
  'twice: an update without a key': 115,
  'twice: the user had an uncertain write repeated': 170,
  // That retry takes a new key, since the server may be replaying a stored error.
  'twice: the user retried a write that had got two server errors': 0.5,

  'dropped: its tab was closed before it was durable': 310,
  'dropped: its parent was given up': 135,
  'dropped: it was refused, and written anew': 22,

  // Without a refusal from the server.
  'refused: its parent was refused or given up': 180,
  'refused: its parent was lost with its tab': 2,
  'refused: the outbox has forgotten its parent': 3,
  'refused: its tab started in a new scope without storage': 0.5,
  'refused: its row is gone': 85,
  'refused: another write has changed its field': 10,
  'refused: another has edited the row that it deletes': 8,

  "out of order: the tab did not list another tab's write": 50,
  'out of order: the row showed under two ids': 32,
  'out of order: a refused write was retried': 8,

  // A row at rest that differs from the server's, with no feed, and no cause to read it.
  'behind: another client wrote, and there is no feed': 22,
  'behind: a write was sent that storage never had': 4,
  'behind: a request landed after its write had ended': 1,

  // A screen whose scope has a temporary id for good.
  'no scope: its parent was refused or given up': 10,
  'no scope: its parent was lost with its tab': 2,
  'no scope: the outbox has forgotten its parent': 1,
  'no scope: its tab started in a new scope without storage': 0.5,
};
