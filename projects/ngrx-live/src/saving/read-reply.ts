import { isObject, merge } from '../adapter/equality';
import { UNKNOWN_ROW } from '../runtime/entity-backend';
import { assertExactId, checkChanges } from '../runtime/records';
import { hasId } from '../state/config';
import { detailsOf, withoutAbsentDetails } from '../state/details';
import { changedFields } from '../state/fields';
import { SaveResult } from '../state/models';
import { confirmedIn } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { SavingContext, Write } from './write';

/** What a successful reply says of a write. */
export interface Confirmation<T> {
  readonly result: SaveResult<T>;
  /** Whether the row may now be other than the write and its reply say. */
  readonly stale: boolean;
  /** Whether the reply may be too short to make a row of, and the collection has none to add it to. */
  readonly isFragment: boolean;
}

/** The fields whose outcome only the server knows. */
function fieldsInDoubt<T>(
  { runtime, client }: SavingContext<T>,
  write: Write<T>,
  known: T | null,
): string[] {
  const { changes, command } = write;
  // A command sends none of its changes, and may touch anything.
  if (command) return Object.keys({ ...changes, ...(known && detailsOf(runtime.config, known)) });
  const isClearedByUndefined = (name: string): boolean =>
    changes[name as keyof T] === undefined && known?.[name as keyof T] !== undefined;
  const { etagField } = client.kind;
  const tag = etagField && known?.[etagField as keyof T] ? [etagField] : [];
  return [...Object.keys(changes).filter(isClearedByUndefined), ...tag];
}

/** Only a row that was read for the write can show that a reply to it leaves nothing out. */
function mayBeShort<T>({ client }: SavingContext<T>, { fetched }: Write<T>, reply: T): boolean {
  return fetched ? lacksFieldOf(fetched, reply) : !!client.backend.get;
}

function lacksFieldOf(row: unknown, reply: unknown): boolean {
  return Object.keys(row as object).some((name) => !(name in (reply as object)));
}

/** A reply that cannot be read is reported, and just confirms. */
export function readReply<T>(
  context: SavingContext<T>,
  write: Write<T>,
  record: unknown,
): Confirmation<T> {
  const { runtime, binding, client } = context;
  const { config } = runtime;
  const { id: previousId, operation, editId, changes, command } = write;
  const known = operation === 'create' ? null : confirmedIn(binding.state, previousId);
  const written = merge(known ?? ({} as T), changes);
  let id = previousId;
  let entity: T | null = null;
  let isUnclear = record === UNKNOWN_ROW;
  const { etagField } = client.kind;
  try {
    const hasBody = operation !== 'remove' && isObject(record);
    const tag = hasBody && etagField && record[etagField];
    const isBareTag = !!tag && Object.keys(record).length === 1;
    const parsed = hasBody && !isBareTag ? client.parser.parseReply(record, written) : null;
    isUnclear ||= !!parsed?.isUnclear;
    // A body without an id, such as `{ "ok": true }`, is not the entity. Nor is a command's receipt.
    const replyId = config.idIn(parsed?.fields);
    assertExactId(config, replyId);
    let isEntity = replyId !== null && (!command || keyOf(replyId) === keyOf(previousId));
    // With an id such as `() => 'me'`, any body has it, and only its fields can tell.
    if (
      parsed?.fields &&
      hasId(config, parsed.fields, previousId) &&
      hasId(config, {}, previousId)
    ) {
      isEntity = !lacksFieldOf(written, parsed.fields);
      isUnclear ||= !isEntity;
    }
    const reply = isEntity && parsed?.fields ? withoutAbsentDetails(config, parsed.fields) : null;
    // Part of an entity does not tell an id that is joined from several fields.
    if (known || config.idField || operation !== 'update') {
      id = config.idIn({ ...written, ...reply }) ?? id;
    }
    const onDoubt = (): void => void (isUnclear = true);
    if (reply) {
      entity = checkChanges(config, binding, {
        id,
        changes: reply,
        row: () => written,
        onDoubt,
      }) as T;
    }
    // A row whose tag `map` or the schema has dropped gets none.
    if (isBareTag && (!known || etagField in (known as object))) entity = record as T;
  } catch (error) {
    if (!binding.hasEnded) runtime.report(`read the reply for ${JSON.stringify(id)}`, error);
  }
  const isUnanswered = (name: string): boolean => !entity || !(name in (entity as object));
  const isInDoubt =
    (!!command && !entity) || fieldsInDoubt(context, write, known).some(isUnanswered);
  const isOfAbsentRow = operation === 'update' && !known && keyOf(id) === keyOf(previousId);
  const isFragment = isOfAbsentRow && !!entity && mayBeShort(context, write, entity);
  if (entity && isFragment && write.fetched)
    entity = merge(write.fetched, { ...changes, ...entity });
  return {
    isFragment,
    result: { operation, id, previousId, entity, editId, ...(command && { command }) },
    stale: operation !== 'remove' && (isUnclear || isInDoubt || isFragment),
  };
}

/** Like `readReply`, for a reply that another tab has read. This one may not have the row. */
export function takeParsedReply<T>(
  { binding }: SavingContext<T>,
  { id: previousId, operation, editId, command }: Write<T>,
  { id, entity }: { readonly id: EntityId; readonly entity: unknown },
): Confirmation<T> {
  return {
    isFragment: operation === 'update' && !confirmedIn(binding.state, previousId),
    result: { operation, id, previousId, entity: entity as T, editId, ...(command && { command }) },
    stale: false,
  };
}

/** Law 8 for a reply of unknown age: it undoes no field that has changed since the write went. */
export function asOldReply<T>(
  { runtime, binding }: SavingContext<T>,
  write: Write<T>,
  reply: Confirmation<T>,
): Confirmation<T> {
  const { result } = reply;
  const known = confirmedIn(binding.state, result.id);
  // A version tells the reply's age.
  if (!known || !result.entity || runtime.config.versionOf) return { ...reply, stale: true };
  const sentOn = write.attempt?.confirmed ?? write.base ?? ({} as T);
  const entity = merge(result.entity, changedFields<T>(sentOn, known));
  return { ...reply, result: { ...result, entity }, stale: true };
}
