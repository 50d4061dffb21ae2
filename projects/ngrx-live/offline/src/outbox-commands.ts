import { equal, isUnmistakable, makesNewRow } from 'ngrx-live/internal';
import { ended } from './entries';
import { Entry, hasEnded, inOrder } from './outbox-format';
import { Change } from './outbox-log';

// What a user, or an event in their session, does to the entries that `match`.

export type Match = (entry: Entry) => boolean;

/** Rows of several features, scopes and users may have one short id. */
function isChildOf(parent: Entry, { feature, owner }: Entry): boolean {
  return (
    parent.ownsId ||
    isUnmistakable(parent.id) ||
    (feature === parent.feature && equal(owner, parent.owner))
  );
}

/**
 * A refused write becomes a new one, and goes to the end. A create keeps its place, ahead of the writes
 * that need its row. What was refused for want of a create follows its retry, and uncertain writes that
 * were one request are that again.
 */
export function retry(match: Match): Change {
  return (draft) => {
    const refusedCreates = draft
      .all()
      .filter(({ ownsId, status }) => ownsId && status === 'refused');
    const refusedIds = new Set(refusedCreates.map(({ id }) => `${id}`));
    const isUncertain = ({ set, status }: Entry): boolean => !!set && status === 'uncertain';
    const sets = new Set(
      draft
        .all()
        .filter((entry) => isUncertain(entry) && match(entry))
        .map(({ set }) => set),
    );
    const retriedCreates = new Map<string, Entry>();
    for (const entry of inOrder(draft.all())) {
      const parent = retriedCreates.get(`${entry.error?.refusedParent}`);
      const follows =
        (isUncertain(entry) && sets.has(entry.set)) || (!!parent && isChildOf(parent, entry));
      if (hasEnded(entry) || entry.status === 'sending' || !(follows || match(entry))) continue;
      // It cannot be saved without that create.
      if (entry.status === 'refused' && entry.mentions.some((id) => refusedIds.has(id))) continue;
      if (entry.ownsId) refusedIds.delete(`${entry.id}`);
      const again: Entry = { ...entry, status: 'waiting', error: null, notBefore: undefined };
      const anew: Entry = { ...again, round: entry.round + 1 };
      if (entry.status !== 'refused') draft.put(again);
      else if (!makesNewRow(entry)) draft.append(anew);
      else {
        draft.put(anew);
        retriedCreates.set(`${entry.id}`, entry);
      }
    }
  };
}

/** Only a user who was `shown` that a try may have arrived can ask for that one to be repeated. */
export function retryAsShown(shown: readonly Entry[]): typeof retry {
  const isUncertain = ({ status }: Entry): boolean => status === 'uncertain';
  const knownTries = new Map(shown.filter(isUncertain).map(({ key, tries }) => [key, tries]));
  const isAskedFor: Match = (entry) =>
    !isUncertain(entry) || knownTries.get(entry.key) === entry.tries;
  return (match) => retry((entry) => match(entry) && isAskedFor(entry));
}

/** A write that is on its way cannot be called back. */
export function discard(match: Match): Change {
  return (draft) => {
    for (const entry of draft.all().filter(match)) {
      if (hasEnded(entry) || entry.status === 'sending') continue;
      draft.put({ ...entry, ...ended('discarded') });
    }
  };
}

/** Leaves nothing of what the user wrote, or the server answered. */
export function wipe(match: Match): Change {
  return (draft) => {
    for (const entry of draft.all().filter(match)) {
      const { result } = entry;
      if (result?.entity) draft.put({ ...entry, result: { ...result, entity: null } });
      else if (!hasEnded(entry)) draft.put({ ...entry, ...ended('discarded') });
    }
  };
}
