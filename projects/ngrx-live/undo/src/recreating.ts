import type { Action } from '@ngrx/store';
import type { SaveRejection } from 'ngrx-live';
import { confirmedIn, errorWith, lookUp, pickFields, sameValue } from 'ngrx-live/internal';
import { Change, Fields, idOf, Target, withoutBookkeeping } from './change';
import { UndoOutcome } from './entity-history';

// A deleted row comes back by a create, and the server may not take all of that.

/** JSON:API answers an id that a client has made with 403, and other servers with 400. */
const ID_REFUSALS = [400, 403];

/** An id with such a name is only there to tell rows apart. */
const SURROGATE = /(^|_)id$|[a-z]Id$/;

/** A new row has a new time of creation, and nobody need hear of that. */
const CREATION_STAMP = /^_*(created|inserted)/i;

const REPAIR = { ɵrepair: true, ɵguard: [] };

export function mayRefuseId({ status }: SaveRejection<Fields>): boolean {
  return ID_REFUSALS.includes(status ?? 0);
}

/** Inverts a step `again`, without the old ids. An id that may be data is never left out on a guess. */
export async function leaveIdsToServer(
  doubted: ReadonlyMap<Target, SaveRejection<Fields>>,
  again: () => Promise<UndoOutcome>,
): Promise<UndoOutcome> {
  for (const [{ engine }, error] of doubted) {
    if (SURROGATE.test(engine.config.idField ?? '')) continue;
    const advice = "If the server makes the ids, give the feature `idsFrom: 'server'`.";
    throw errorWith(`${error.message} ${advice}`, {
      ...error,
      message: `${error.message} ${advice}`,
    });
  }
  for (const target of doubted.keys()) target.idsFrom = 'server';
  try {
    return await again();
  } catch (error) {
    for (const target of doubted.keys()) target.idsFrom = undefined;
    throw error;
  }
}

/** Whether an action is that of `restoreUntaken`, which is no step. */
export function isRepair(action: Action): boolean {
  return 'ɵrepair' in action;
}

/**
 * Sets the fields again that a create has ignored, if the user has been seen to write them. Others may
 * be the server's own. The app is told of all that does not come back.
 */
export function restoreUntaken(change: Change): void {
  const { target } = change;
  const { engine, collection, written } = target;
  const id = idOf(change);
  const edits = lookUp(engine.sync.pending, id)?.edits ?? [];
  const isOpen = (name: string): boolean =>
    !edits.some(({ operation, changes }) => operation === 'remove' || name in changes);
  const untaken = pickFields<Fields>(
    withoutBookkeeping(target, change.untaken ?? {}),
    (name) => isOpen(name) && !CREATION_STAMP.test(name),
  );
  change.untaken = undefined;
  const report = (row: Fields | null): void => {
    const lost = Object.keys(untaken).filter(
      (name) => !sameValue(row?.[name] ?? null, untaken[name] ?? null),
    );
    if (!lost.length) return;
    const text = `the server did not take back its ${lost.map((name) => `"${name}"`).join(', ')}.`;
    engine.report(
      `restore all of ${JSON.stringify(id)}`,
      errorWith(text, { body: { id, fields: lost } }),
    );
  };
  const repairs = pickFields<Fields>(untaken, (name) => written.has(name));
  const before = confirmedIn(engine.state, id);
  if (!Object.keys(repairs).length) return report(before);
  collection.update(id, repairs, REPAIR as object).then(report, () => report(before));
}
