import { catchError, concat, concatMap, from, map, Observable, of } from 'rxjs';
import { merge } from '../adapter/equality';
import { errorWith, statusIn } from '../runtime/errors';
import { Part, SendWrites } from '../runtime/part';
import { detailsIn, withDetailsOf } from '../state/details';
import { changedFields, pickFields } from '../state/fields';
import { sameValue } from '../state/same-value';
import { syncOf } from '../state/sync-state';
import { fetchRow } from './fetch-row';
import { Answered, CONFLICT, isConflict } from './verdict';
import { inNextStep, keeperOf, knownRow, latest, Write } from './write';

/** How often one write is sent, on a row that others keep changing. */
const MAX_SENDS = 3;

/** Those of these changes' fields that someone else has given another value since `base`. */
function clashes<T>(base: Partial<T>, changes: Partial<T>, theirs: T): (keyof T)[] {
  return (Object.keys(changes) as (keyof T)[]).filter(
    (name) => !sameValue(theirs[name], base[name]) && !sameValue(theirs[name], changes[name]),
  );
}

/** A form sends its untouched fields too. They are no change, and must not undo another's. */
function mergeChanges<T>(base: Partial<T>, changes: Partial<T>, theirs: T): Partial<T> | null {
  const touched = changedFields<T>(base as T, changes);
  const mine = Object.keys(touched).length ? touched : changes;
  if (clashes(base, mine, theirs).length) return null;
  // One of the untouched fields may be the version, which the server wants as it is now.
  const overtaken = clashes(base, changes, theirs).map((name) => [name, theirs[name]]);
  return { ...Object.fromEntries(overtaken), ...mine };
}

/** What the user's own earlier writes have made of a field is no conflict. */
function baseOf<T>({ base, seen = {} }: Write<T>, theirs: T): T | null {
  const own = pickFields(seen, (name, value) => sameValue(theirs[name as keyof T], value));
  return base && merge(base, own);
}

/** Asks `onConflict`, and gives the write its answer. Returns whether the write goes on. */
function rebase<T>(write: Write<T>, theirs: T): boolean {
  const { engine, scheduler, client } = write.context;
  // The next user is not to be asked about this one's rows.
  client.assertSameUser();
  const { onConflict } = client.options;
  const known = baseOf(write, theirs);
  const base = withDetailsOf(engine.config, known ?? theirs, theirs);
  const changes =
    typeof onConflict === 'function' && !write.guard
      ? onConflict({ base, mine: merge(base, write.changes), theirs })
      : mergeChanges<T>(known ?? {}, write.changes, theirs);
  if (changes) scheduler.amend(write, { base: theirs, changes });
  return !!changes;
}

function mayRebase<T>({ context, operation }: Write<T>): boolean {
  return !!context.client.options.onConflict && operation === 'update';
}

/** A read for a write's details brings the row's newest version, which no server would refuse. */
function hidesConflict<T>({ context, fetched, operation }: Write<T>): boolean {
  const isVersioned = !!context.engine.config.versionOf || !!context.client.kind.maySendVersions;
  return isVersioned && !!fetched && operation === 'update';
}

function hasClash<T>(write: Write<T>): boolean {
  const isChecked = !!write.guard || mayRebase(write) || hidesConflict(write);
  const theirs = isChecked ? knownRow(write) : null;
  const base = theirs && baseOf(write, theirs);
  if (!theirs || !base) return false;
  const guarded = pickFields<T>(base, (name) => !!write.guard?.includes(name));
  // An undo clears a field with `null`, which a server may then leave out.
  const staysEmpty = (name: keyof T): boolean =>
    !!write.guard && base[name] == null && theirs[name] == null;
  return clashes<T>(base, { ...guarded, ...write.changes }, theirs).some(
    (name) => Object.hasOwn(base, name) && !staysEmpty(name),
  );
}

/**
 * Whether only the server can tell if a write clashes. What looks like a clash may be the late echo
 * of the user's own write, and a summary may hide one in the details.
 */
function mayClash<T>(write: Write<T>): boolean {
  const { engine, binding, client } = write.context;
  if (!(write.guard ?? mayRebase(write)) || !client.backend.get) return false;
  const changesDetails = engine.config.detailFields.some(
    (name) => name in write.changes || write.guard?.includes(name),
  );
  const isStale = detailsIn(engine.config, binding.state, write.id) === 'stale';
  // The reply to the write before it may have hidden a push, and the row is yet to be read again.
  const isInDoubt =
    !!write.guard &&
    write.fetched === undefined &&
    syncOf(binding.state).doubts.ids.includes(write.id);
  return (changesDetails && isStale) || isInDoubt || hasClash(write);
}

/** The reason that a write gives way with, unsent. */
export function changedMeanwhile(): Error {
  return errorWith('someone else has changed it meanwhile.', { status: CONFLICT });
}

/**
 * A push may have brought another's change while a write waited. The server cannot see that as a
 * conflict, since the write would go with the new version.
 */
function checkForClash<T>(write: Write<T>): void {
  const theirs = hasClash(write) && knownRow(write);
  if (theirs && (write.guard || !rebase(write, theirs))) throw changedMeanwhile();
}

/** After a conflict, reads the row and sends the write again, for as long as `onConflict` says so. */
function resolveConflict<T>(
  answered: Answered<T>,
  send: SendWrites<T>,
  sends = 1,
): Observable<Answered<T>> {
  const { verdict } = answered;
  const write = latest(answered.write);
  if (!isConflict(verdict) || !mayRebase(write)) return of(answered);
  const { context, base } = write;
  const sentOn = write.attempt?.confirmed ?? knownRow(write);
  const refuse = (thrown: unknown): Observable<Answered<T>> =>
    of({ write, verdict: { kind: 'refused', thrown } });
  // The server has turned that request down, so the next is another.
  context.scheduler.amend(write, { attempt: undefined });
  return inNextStep(context, write).pipe(
    concatMap(fetchRow),
    catchError((thrown: unknown) => {
      // Without the row the conflict stands, and the row is read again later. A kept write can wait.
      if (keeperOf(write)) throw thrown;
      return of(undefined);
    }),
    concatMap((theirs) => {
      if (theirs === undefined) return of(answered);
      const read = context.scheduler.amend(write, { base });
      // For a command on a row that has not changed, a 409 says that it is not allowed.
      const isFinal =
        write.command && statusIn(verdict.thrown) === CONFLICT && sameValue(sentOn, theirs);
      if (!theirs || isFinal || sends === MAX_SENDS || !rebase(read, theirs)) {
        return refuse(verdict.thrown);
      }
      return send([write]).pipe(concatMap(([again]) => resolveConflict(again, send, sends + 1)));
    }),
    catchError(refuse),
  );
}

/** The writes that met a conflict go on one by one, after the others have been answered. */
function resolveConflicts<T>(all: Answered<T>[], send: SendWrites<T>): Observable<Answered<T>[]> {
  const meetsConflict = ({ write, verdict }: Answered<T>): boolean =>
    isConflict(verdict) && !!write.context.client.options.onConflict;
  const resolved$ = from(all.filter(meetsConflict)).pipe(
    concatMap((answered) => resolveConflict(answered, send)),
    map((answered) => [answered]),
  );
  return concat(of(all.filter((answered) => !meetsConflict(answered))), resolved$);
}

/** Keeps a write from overwriting someone else's change, by `onConflict` or by the write's `guard`. */
export function conflictsPart<T>(): Part<T> {
  return {
    needsRow: (write) => mayClash(write) && 'required',
    check: checkForClash,
    wrapRequest: (writes, send) =>
      send(writes).pipe(concatMap((all) => resolveConflicts(all, send))),
  };
}
