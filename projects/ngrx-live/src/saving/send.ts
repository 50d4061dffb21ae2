import {
  catchError,
  concat,
  concatMap,
  defer,
  EMPTY,
  from,
  ignoreElements,
  map,
  mergeMap,
  Observable,
  of,
  tap,
} from 'rxjs';
import { errorWith } from '../runtime/errors';
import { assertExactId } from '../runtime/records';
import { detailsIn } from '../state/details';
import { confirmedIn } from '../state/sync-state';
import { keyOf } from '../table/table';
import { checkForClash, mayClash, resolveConflict } from './conflicts';
import { fetchRow, needsCurrentRow, needsWholeRow } from './fetch-row';
import { isBulk, request } from './request';
import { Answered, isConflict, NOT_FOUND, verdictOfUnsent } from './verdict';
import { inNextStep, SavingContext, Write } from './write';

/** How many rows are read at once for one bulk write. */
const MAX_FETCHES = 6;

/** How often a row is read for one write, if it changes again before the write can go. */
const MAX_ROUNDS = 3;

/** Runs a check on each write that is still to be sent. What it throws refuses that write. */
function check<T>(writes: readonly Write<T>[], assertFit: (write: Write<T>) => void): Write<T>[] {
  for (const write of writes) {
    try {
      if (!write.refusal) assertFit(write);
    } catch (refusal) {
      write.refusal = refusal;
    }
  }
  return writes.filter(({ refusal }) => !refusal);
}

/** The server would not know a temporary id, or would know another entity by it. */
function assertRealId<T>({ runtime }: SavingContext<T>, { operation, id }: Write<T>): void {
  const { config, temporaryIds } = runtime;
  assertExactId(config, id);
  const namesRow = operation === 'update' || operation === 'remove';
  if (namesRow && !temporaryIds.isReal(id)) throw new Error('the server never gave it an id.');
}

function mayLearnMore<T>(
  { runtime, binding, client }: SavingContext<T>,
  { id }: Write<T>,
): boolean {
  const { state } = binding;
  const isKnown = confirmedIn(state, id) && detailsIn(runtime.config, state, id) === 'fresh';
  return (!isKnown || !!client.sparse?.incomplete.has(keyOf(id))) && !!client.backend.get;
}

/** Reads the rows that these writes must have whole. A write whose row cannot be had is refused. */
function fetchWholeRows<T>(
  context: SavingContext<T>,
  writes: readonly Write<T>[],
  round = 1,
): Observable<never> {
  const { runtime, binding } = context;
  const lacking: Write<T>[] = [];
  const wanting: Write<T>[] = [];
  check(writes, (write) => {
    if (write.attempt) return;
    const wasRead = write.fetched !== undefined;
    if (wasRead && detailsIn(runtime.config, binding.state, write.id) === 'fresh') return;
    const isNeeded = needsWholeRow(context, write, { isBulk: isBulk(context, writes) });
    const isBehind = !wasRead && needsCurrentRow(context, write);
    if (isNeeded || isBehind || mayClash(context, write)) lacking.push(write);
    else if (write.wantsRow && !wasRead && mayLearnMore(context, write)) wanting.push(write);
  });
  if (!(lacking.length + wanting.length) || round > MAX_ROUNDS) return EMPTY;
  const tryFetchFor = (write: Write<T>): Observable<unknown> => {
    write.wantsRow = false;
    return fetchRow(context, write).pipe(catchError(() => inNextStep(context, null)));
  };
  const fetchFor = (write: Write<T>): Observable<unknown> =>
    fetchRow(context, write).pipe(
      tap((row) => {
        if (row || write.operation !== 'update') return;
        throw errorWith('there is no such entity.', { status: NOT_FOUND });
      }),
      catchError((refusal: unknown) => {
        write.refusal = refusal ?? new Error('its row could not be read.');
        return inNextStep(context, null);
      }),
    );
  return concat(
    from(lacking).pipe(mergeMap(fetchFor, MAX_FETCHES), ignoreElements()),
    from(wanting).pipe(mergeMap(tryFetchFor, MAX_FETCHES), ignoreElements()),
    defer(() => fetchWholeRows(context, writes, round + 1)),
  );
}

/** The writes that met a conflict go on one by one, after the others have been answered. */
function resolveConflicts<T>(
  context: SavingContext<T>,
  all: Answered<T>[],
): Observable<Answered<T>[]> {
  if (!context.client.options.onConflict) return of(all);
  const conflicts$ = from(all.filter(({ verdict }) => isConflict(verdict))).pipe(
    concatMap((answered) => resolveConflict(context, answered)),
    map((answered) => [answered]),
  );
  return concat(unlessEmpty(all.filter(({ verdict }) => !isConflict(verdict))), conflicts$);
}

function unlessEmpty<Item>(items: Item[]): Observable<Item[]> {
  return items.length ? of(items) : EMPTY;
}

/** Takes writes of one kind to the back end. It never errors: each write gets a verdict. */
export function send<T>(
  context: SavingContext<T>,
  all: readonly Write<T>[],
): Observable<Answered<T>[]> {
  const fit = check(all, (write) => {
    context.client.assertSameUser();
    assertRealId(context, write);
  });
  const requests$ = defer(() => {
    const going = check(fit, (write) => write.attempt ?? checkForClash(context, write));
    const unsent = all.filter(({ refusal }) => refusal);
    return concat(
      unlessEmpty(unsent.map((write) => ({ write, verdict: verdictOfUnsent(write.refusal) }))),
      unlessEmpty(going).pipe(
        concatMap((writes) => request(context, writes)),
        concatMap((answered) => resolveConflicts(context, answered)),
      ),
    );
  });
  return concat(fetchWholeRows(context, fit), requests$);
}
