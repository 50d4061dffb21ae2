import type { EntityError } from 'ngrx-live';
import {
  Answered,
  Attempt,
  attemptOf,
  changedFields,
  followersOf,
  makesNewRow,
  merge,
  SendWrites,
  toEntityError,
  Verdict,
  Write,
} from 'ngrx-live/internal';
import { concat, concatMap, defer, EMPTY, ignoreElements, Observable, of } from 'rxjs';
import { sentAs } from './entries';
import { honoursKeys, isRepeatable } from './idempotence';
import { KeptWrite, NOT_NOW } from './kept-write';
import { mayBeInProgress } from './key-lifetime';
import { SAFE_PAUSE } from './leadership';
import { readRepeatedReply } from './old-replies';
import { Entry } from './outbox-format';
import { parentsOf } from './parent-entries';
import { OfflineContext } from './offline-context';
import { probe } from './probe';

/** How long a request that is still in progress is left alone, in ms. */
const PROGRESS_WAIT = 1000;

/** The refusals that other values may cure. */
const CURABLE = [400, 409, 413, 422];

/** Law 14: makes the request of some kept writes, once the outbox knows that they may arrive. */
export function requestKept<T>(
  offline: OfflineContext<T>,
  members: readonly KeptWrite<T>[],
  send: SendWrites<T>,
): Observable<Answered<T>[]> {
  const [{ write, set }] = members;
  for (const kept of members) kept.prepare();
  // Without an answer it would wait for the user, so a read finds out first whether there will be one.
  const isRisky = !isRepeatable(offline, write) && set.sender.pace.isInDoubt;
  return concat(
    isRisky ? probe(write.context).pipe(ignoreElements()) : EMPTY,
    defer(() => note(offline, members)),
    defer(() => send(members.map((kept) => kept.write))),
  ).pipe(
    concatMap((answered) => {
      const all = members.map((kept, index) => ({
        kept,
        verdict: interpret(kept, answered[index].verdict),
      }));
      const curable = all
        .filter(({ kept, verdict }) => isCurable(kept, verdict))
        .map(({ kept }) => kept);
      // One bad row may have had a whole request refused.
      const again = new Set(curable.filter((kept) => correct(offline, kept)).length ? curable : []);
      for (const { write } of again) write.context.scheduler.amend(write, { attempt: undefined });
      const final = all.filter(({ kept }) => !again.has(kept));
      return concat(
        of(final.map(({ kept, verdict }) => ({ write: kept.write, verdict }))),
        again.size ? defer(() => requestKept(offline, [...again], send)) : EMPTY,
      );
    }),
  );
}

/** Stores that the writes are on their way. Of two tabs that both think it their turn, one wins here. */
function note<T>(offline: OfflineContext<T>, members: readonly KeptWrite<T>[]): Observable<never> {
  const { tab, engine } = offline;
  const [first] = members;
  const { context, attempt: old } = first.write;
  const isSameRequest = members.every(
    ({ write: { attempt } }) =>
      attempt?.key === old?.key && (!attempt || (attempt.size ?? 1) === members.length),
  );
  if (!isSameRequest) return giveUpAttempts(offline, members);

  const count = (kept: KeptWrite<T>): number => kept.attempts + (old ? 0 : 1);
  const keyed = honoursKeys(offline, context) && { key: `${first.key}-${count(first)}` };
  const sized = members.length > 1 && { size: members.length };
  const attempts = members.map(
    ({ write }): Attempt<T> => write.attempt ?? { ...attemptOf(write), ...keyed, ...sized },
  );
  const since = Date.now();
  const stored = tab.log.change((draft) => {
    const entries = members.map(({ key }) => draft.get(key) as Entry<T> | undefined);
    if (!members.every((kept, index) => kept.mayTake(entries[index]))) return;
    members.forEach((kept, index) => {
      const entry = entries[index] as Entry<T>;
      const sending = { sender: tab.id, tries: entry.tries + 1, attempts: count(kept) };
      draft.put({ ...entry, ...sentAs(offline, kept.write, attempts[index]), ...sending });
    });
  });
  // The browser may have stopped this tab meanwhile, and another have taken the writes over.
  const noted = stored.then(() => (Date.now() - since > SAFE_PAUSE ? tab.log.sync() : undefined));

  return new Observable((subscriber) => {
    const go = (): void => {
      if (members.filter((kept) => !kept.confirmTurn()).length) return subscriber.error(NOT_NOW);
      members.forEach((kept, index) => kept.markSent(attempts[index]));
      subscriber.complete();
    };
    void noted.then(() => engine.bindings.step(go));
  });
}

/** A request cannot be repeated without some of its writes. A create that it may have made is for the user to judge. */
function giveUpAttempts<T>({ tab }: OfflineContext<T>, members: readonly KeptWrite<T>[]): never {
  for (const kept of members) {
    void tab.log.update<T>(kept.key, (entry) => {
      if (!entry.attempt || !kept.mayTake(entry)) return null;
      return {
        attempt: undefined,
        status: entry.attempt.operation === 'create' ? 'uncertain' : 'waiting',
      };
    });
  }
  throw NOT_NOW;
}

/** What a verdict stands for, given the tries before. */
function interpret<T>(kept: KeptWrite<T>, verdict: Verdict): Verdict {
  if (!kept.isRepeat) return verdict;
  if (verdict.kind === 'saved') return { ...verdict, read: readRepeatedReply };
  const { write } = kept;
  const { engine, binding, refreshRows } = write.context;
  const error = toEntityError(engine.config.name, 'save', verdict.thrown);
  if (error.status !== 409 || error.retryAfter) return verdict;
  if (!mayBeInProgress(write, (kept.firstConflictAt ??= Date.now()))) return verdict;
  if (write.attempt?.confirmed && !write.command) {
    engine.bindings.step(() => engine.bindings.isCurrent(binding) && refreshRows([write.id]));
  }
  return { ...verdict, thrown: { ...error, retryAfter: PROGRESS_WAIT } };
}

/** After a try without an answer, it may be the write's own row that is in the way. */
function isCurable<T>({ write, entry, isOver }: KeptWrite<T>, verdict: Verdict): boolean {
  if (verdict.kind === 'saved' || !makesNewRow(write) || isOver || entry?.hadUnclearTry)
    return false;
  const { status, retryAfter } = (verdict.thrown ?? {}) as Partial<EntityError>;
  return CURABLE.includes(status ?? 0) && !retryAfter;
}

/** Gives a create the values of the edits that wait behind it. Returns whether any is another. */
function correct<T>(offline: OfflineContext<T>, { write, key }: KeptWrite<T>): boolean {
  const { temporaryIds, config } = offline.engine;
  const isUnsaved = (parent: Entry): boolean =>
    parent.key !== key && parent.result?.id !== parent.id;
  const needsOtherRow = (edit: Write<T>): boolean => {
    const entry = offline.tab.kept.get(edit.key)?.entry;
    return (
      !entry || !temporaryIds.isReal(edit.changes) || parentsOf(offline, entry).some(isUnsaved)
    );
  };
  const edits = followersOf(
    write,
    (edit) => edit.operation !== 'update' || !!edit.command || needsOtherRow(edit),
  );
  const edited: Record<string, unknown> = Object.assign({}, ...edits.map(({ changes }) => changes));
  delete edited[config.idField ?? ''];
  if (!Object.keys(changedFields(write.changes, edited as Partial<T>)).length) return false;
  write.context.scheduler.amend(write, { changes: merge(write.changes, edited as Partial<T>) });
  return true;
}
