import type { EntityId, Scope } from 'ngrx-live';
import { isPlain, sameValue } from 'ngrx-live/internal';
import { Entry } from './outbox-format';
import { OfflineContext, scopeKeyOf } from './offline-context';

/** Below this depth, values are compared whole. That also ends a cycle. */
const MAX_DEPTH = 8;

export function isOfRow<T>(
  { engine }: OfflineContext<T>,
  entry: Pick<Entry, 'id' | 'owner'>,
  row: { readonly id: EntityId; readonly scope?: Scope | null },
): boolean {
  const [own, other] = engine.temporaryIds.revise([
    { id: entry.id, scope: entry.owner.scope },
    row,
  ]);
  return `${own.id}` === `${other.id}` && scopeKeyOf(own.scope) === scopeKeyOf(other.scope);
}

/** A value that a write sends, and what its user saw in that place. */
interface Sent {
  readonly value: unknown;
  readonly before: unknown;
}

function sentBy<T>({ changes, base, seen }: Entry<T>): Sent {
  return { value: changes, before: { ...base, ...seen } };
}

function partOf({ value, before }: Sent, name: string): Sent {
  const at = (whole: unknown): unknown => (whole as Record<string, unknown> | null)?.[name];
  return { value: at(value), before: at(before) };
}

/** A form sends its untouched fields too. They hold nothing of the user's, and correct nothing. */
function corrects(next: Sent, refused: Sent, depth = 0): boolean {
  if (sameValue(refused.value, refused.before) || sameValue(next.value, refused.value)) return true;
  if (!isPlain(refused.value) || !isPlain(next.value) || depth === MAX_DEPTH) {
    return next.value !== undefined && !sameValue(next.value, next.before);
  }
  return Object.keys(refused.value).every((name) =>
    corrects(partOf(next, name), partOf(refused, name), depth + 1),
  );
}

/** Whether a new write leaves nothing to wish for of a refused one, as when a form is corrected. */
export function supersedes<T>(
  offline: OfflineContext<T>,
  entry: Entry<T>,
  refused: Entry<T>,
): boolean {
  const { operation, command, body, id, owner } = entry;
  // The earlier write that had shown a value may have been refused too.
  const isLeftOut = (name: string): boolean => name in refused.changes && !(name in entry.changes);
  return (
    operation === refused.operation &&
    command === refused.command &&
    isOfRow(offline, refused, { id, scope: owner.scope }) &&
    sameValue(body, refused.body) &&
    !Object.keys(refused.seen ?? {}).some(isLeftOut) &&
    corrects(sentBy(entry), sentBy(refused))
  );
}
