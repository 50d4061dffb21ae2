import type { Action } from '@ngrx/store';
import {
  Answered,
  confirmedIn,
  errorWith,
  lookUp,
  pickFields,
  sameValue,
  SendWrites,
  toEntityError,
  Write,
} from 'ngrx-live/internal';
import { concat, concatMap, defer, EMPTY, Observable, of, tap } from 'rxjs';
import { Change, Fields, idOf, Target, withoutBookkeeping } from './change';

// A deleted row comes back by a create, and the server may not take all of that.

/** JSON:API answers an id that a client has made with 403, and other servers with 400. */
const ID_REFUSALS = [400, 403];

/** An id with such a name is only there to tell rows apart. */
const SURROGATE = /(^|_)id$|[a-z]Id$/;

/** A new row has a new time of creation, and nobody need hear of that. */
const CREATION_STAMP = /^_*(created|inserted)/i;

const REPAIR = { ɵrepair: true, ɵguard: [] };

const ADVICE = "If the server makes the ids, give the feature `idsFrom: 'server'`.";

/**
 * Creates rows again under their old ids, though nobody knows that the server takes those. If it
 * refuses, they go once more without. An id that may be data is never left out on such a guess.
 */
export function tryOldIds(
  target: Target,
  writes: readonly Write<Fields>[],
  send: SendWrites<Fields>,
): Observable<Answered<Fields>[]> {
  const { name, idField } = target.engine.config;
  const isDoubted = ({ verdict }: Answered<Fields>): boolean =>
    verdict.kind === 'refused' &&
    ID_REFUSALS.includes(toEntityError(name, '', verdict.thrown).status ?? 0);
  const withAdvice = ({ write, verdict }: Answered<Fields>): Answered<Fields> => {
    const error = toEntityError(
      name,
      `create ${JSON.stringify(write.id)}`,
      'thrown' in verdict && verdict.thrown,
    );
    return {
      write,
      verdict: { kind: 'refused', thrown: { ...error, message: `${error.message} ${ADVICE}` } },
    };
  };
  const sendWithoutIds = (doubted: Answered<Fields>[]): Observable<Answered<Fields>[]> => {
    const fields = { dropsId: true, attempt: undefined };
    return send(doubted.map(({ write }) => write.context.scheduler.amend(write, fields))).pipe(
      tap(([first]) => first?.verdict.kind === 'saved' && (target.idsFrom = 'server')),
    );
  };
  return send(writes).pipe(
    concatMap((answered) => {
      const doubted = answered.filter(isDoubted);
      const others$ = of(answered.filter((each) => !isDoubted(each)));
      if (!SURROGATE.test(idField ?? '')) return concat(others$, of(doubted.map(withAdvice)));
      return concat(others$, doubted.length ? defer(() => sendWithoutIds(doubted)) : EMPTY);
    }),
  );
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
