import {
  catchError,
  concat,
  defer,
  EMPTY,
  from,
  ignoreElements,
  mergeMap,
  Observable,
  of,
  tap,
} from 'rxjs';
import { errorWith } from '../runtime/errors';
import type { Part, SendWrites } from '../runtime/part';
import { assertExactId } from '../runtime/records';
import { detailsIn } from '../state/details';
import { fetchRow } from './fetch-row';
import { isBulk, request } from './request';
import { Answered, answersToError, NOT_FOUND, verdictOfUnsent } from './verdict';
import { inNextStep, latest, partsOf, Write } from './write';

/** How many rows are read at once for one bulk write. */
const MAX_FETCHES = 6;

/** How often a row is read for one write, if it changes again before the write can go. */
const MAX_ROUNDS = 3;

function isGoing<T>(write: Write<T>): boolean {
  return !latest(write).refusal && !!write.context.scheduler.statusOf(write);
}

/** Runs a check on each write that is still to be sent. What it throws refuses that write. */
function check<T>(writes: readonly Write<T>[], assertFit: (write: Write<T>) => void): void {
  for (const write of writes) {
    try {
      if (isGoing(write)) assertFit(latest(write));
    } catch (refusal) {
      write.context.scheduler.amend(write, { refusal });
    }
  }
}

/** The server would not know a temporary id, or would know another entity by it. */
function assertSendable<T>({ context, operation, id }: Write<T>): void {
  const { config, temporaryIds } = context.engine;
  context.client.assertSameUser();
  assertExactId(config, id);
  const namesRow = operation === 'update' || operation === 'remove';
  if (namesRow && !temporaryIds.isReal(id)) throw new Error('the server never gave it an id.');
}

/** Reads a write's row. If that `isRequired` and cannot be had, the write is refused. */
function readRow<T>(write: Write<T>, isRequired: boolean): Observable<unknown> {
  const { context, operation } = write;
  return fetchRow(write).pipe(
    tap((row) => {
      if (row || operation !== 'update') return;
      throw errorWith('there is no such entity.', { status: NOT_FOUND });
    }),
    catchError((thrown: unknown) => {
      const refusal = thrown ?? new Error('its row could not be read.');
      if (isRequired) context.scheduler.amend(write, { refusal });
      return inNextStep(context, null);
    }),
  );
}

/** Reads the rows that the parts need for these writes. */
function readRows<T>(writes: readonly Write<T>[], parts: Part<T>[], round = 1): Observable<never> {
  const { engine, binding } = writes[0].context;
  const reads: Observable<unknown>[] = [];
  check(writes, (write) => {
    const wasRead = write.fetched !== undefined;
    if (write.attempt || round > MAX_ROUNDS) return;
    if (wasRead && detailsIn(engine.config, binding.state, write.id) === 'fresh') return;
    const needs = parts.map((part) => part.needsRow?.(write, { isBulk: isBulk(writes) }));
    const isRequired = needs.includes('required');
    if (isRequired || (round === 1 && needs.includes('wanted')))
      reads.push(readRow(write, isRequired));
  });
  if (!reads.length) return EMPTY;
  return concat(
    from(reads).pipe(
      mergeMap((read$) => read$, MAX_FETCHES),
      ignoreElements(),
    ),
    defer(() => readRows(writes, parts, round + 1)),
  );
}

/** Law 13, for changes that were revised after the write's wait, as by `onConflict` or an undo. */
function withRealIds<T>(write: Write<T>): Write<T> {
  const { engine, scheduler } = write.context;
  const changes = engine.temporaryIds.revise(latest(write).changes);
  const revised = scheduler.amend(write, { changes });
  if (engine.temporaryIds.isReal(changes)) return revised;
  throw new Error('it has come to refer to the temporary id of an entity that is not saved yet.');
}

/** Gives a step the latest values of its writes, and makes verdicts of its error. */
function withVerdicts<T>(step: SendWrites<T>): SendWrites<T> {
  return (writes) =>
    defer(() => step(writes.map(withRealIds))).pipe(
      catchError((thrown: unknown) => of(answersToError(writes, thrown))),
    );
}

/** Takes the writes of a set to the back end. It never errors: each write gets a verdict. */
export function send<T>(writes: readonly Write<T>[]): Observable<Answered<T>[]> {
  const parts = partsOf(writes[0].context);
  // Law 14: whatever requests the others make, a part that keeps writes sees each one.
  const innermostFirst = [...parts].sort((a, b) => Number(!a.keeperOf) - Number(!b.keeperOf));
  const wrapped = innermostFirst.reduce<SendWrites<T>>((inner, part) => {
    const wrap = part.wrapRequest?.bind(part);
    return wrap ? withVerdicts((going) => wrap(going, inner)) : inner;
  }, withVerdicts(request));

  check(writes, assertSendable);
  const requests$ = defer(() => {
    check(writes, (write) => write.attempt ?? parts.forEach((part) => part.check?.(write)));
    const going = writes.filter(isGoing);
    const unsent = writes
      .filter((write) => !isGoing(write))
      .map((write) => ({ write, verdict: verdictOfUnsent(latest(write).refusal) }));
    return concat(unsent.length ? of(unsent) : EMPTY, going.length ? wrapped(going) : EMPTY);
  });
  return concat(readRows(writes, parts), requests$);
}
