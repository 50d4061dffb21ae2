import type { EntityError } from 'ngrx-live';
import { confirmedIn, merge, sameValue, Write } from 'ngrx-live/internal';
import { Match } from './outbox-commands';
import { Entry } from './outbox-format';
import { Change } from './outbox-log';

// A new key may make a second row. An old one may bring a stored answer for ever.

/** How long a server may be at work on a request that it has not answered, in ms. */
const LONGEST_WORK = 120_000;

/** After this many server errors in a row, the server may be replaying a stored one. */
const REPLAYS = 2;

/**
 * Whether a 409 for a repeat may say that the first request is still in progress, as it does in the
 * Idempotency-Key draft. A true conflict has the same status, so time and the row must tell.
 */
export function mayBeInProgress<T>(
  { context, id, operation, command, changes, attempt }: Write<T>,
  firstConflictAt: number,
): boolean {
  if (Date.now() - firstConflictAt > LONGEST_WORK) return false;
  const [sentOn, row] = [attempt?.confirmed, confirmedIn(context.binding.state, id)];
  // Only a write that does no harm if it has arrived all the same may be taken for a conflict.
  if (command || operation === 'create' || !sentOn || !row) return true;
  const hasTakenEffect = operation !== 'remove' && sameValue(row, merge(row, changes));
  return sameValue(row, sentOn) || hasTakenEffect;
}

/**
 * The fields by which a refused write keeps its key for the user's next retry, if it may have arrived
 * before. It does so only once, since the server may as well have stored the refusal.
 */
export function keyToKeep<T>(
  { attempt, command, keptKey }: Entry<T>,
  { status }: EntityError,
  { isRepeat }: { isRepeat: boolean },
): Partial<Entry<T>> {
  const mayDouble = !!command || attempt?.operation === 'create';
  const mayHaveArrived = isRepeat || status === null;
  const keeps = attempt && mayDouble && mayHaveArrived && attempt.key !== keptKey;
  return keeps ? { attempt, keptKey: attempt.key } : {};
}

/**
 * For the user's retry: gives up the keys that were `shown` to bring only server errors. If an earlier
 * try ended otherwise, it may have succeeded, and only a retry that `namesOne` write takes that risk.
 */
export function dropSpentKeys(
  shown: readonly Entry[],
  { namesOne }: { namesOne: boolean },
): (match: Match) => Change {
  const isSpent = ({ tries, serverErrors = 0 }: Entry): boolean =>
    serverErrors >= REPLAYS && (namesOne || serverErrors === tries);
  const spentKeys = new Set(shown.filter(isSpent).map(({ attempt }) => attempt?.key));
  return (match) => (draft) => {
    for (const entry of draft.all().filter(match)) {
      const { status, attempt } = entry;
      if (status !== 'waiting' || !attempt || !spentKeys.has(attempt.key) || !isSpent(entry))
        continue;
      draft.put({ ...entry, attempt: undefined });
    }
  };
}
