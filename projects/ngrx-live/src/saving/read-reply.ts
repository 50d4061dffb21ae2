import { isObject, merge } from '../adapter/equality';
import { UNKNOWN_ROW } from '../runtime/entity-backend';
import { assertExactId, checkChanges } from '../runtime/records';
import { hasId } from '../state/config';
import { detailsOf, withoutAbsentDetails } from '../state/details';
import { SaveResult } from '../state/models';
import { confirmedIn } from '../state/sync-state';
import { keyOf } from '../table/table';
import { Write } from './write';

/** What a successful reply says of a write. */
export interface Confirmation<T> {
  readonly result: SaveResult<T>;
  /** Whether the row may now be other than the write and its reply say. */
  readonly stale: boolean;
  /** Whether the reply may be too short to make a row of, and the collection has none to add it to. */
  readonly isFragment: boolean;
}

/** The fields whose outcome only the server knows. */
function fieldsInDoubt<T>({ context, changes, command }: Write<T>, known: T | null): string[] {
  const { engine, client } = context;
  // A command sends none of its changes, and may touch anything.
  if (command) return Object.keys({ ...changes, ...(known && detailsOf(engine.config, known)) });
  const isClearedByUndefined = (name: string): boolean =>
    changes[name as keyof T] === undefined && known?.[name as keyof T] !== undefined;
  const { etagField } = client.kind;
  const tag = etagField && known?.[etagField as keyof T] ? [etagField] : [];
  return [...Object.keys(changes).filter(isClearedByUndefined), ...tag];
}

/** Only a row that was read for the write can show that a reply to it leaves nothing out. */
function mayBeShort<T>({ context, fetched }: Write<T>, reply: T): boolean {
  return fetched ? lacksFieldOf(fetched, reply) : !!context.client.backend.get;
}

function lacksFieldOf(row: unknown, reply: unknown): boolean {
  return Object.keys(row as object).some((name) => !(name in (reply as object)));
}

/** A reply that cannot be read is reported, and just confirms. */
export function readReply<T>(write: Write<T>, record: unknown): Confirmation<T> {
  const { engine, binding, client } = write.context;
  const { config } = engine;
  const { id: previousId, operation, editId, changes, command } = write;
  const known = operation === 'create' ? null : confirmedIn(binding.state, previousId);
  const written = merge(known ?? ({} as T), changes);
  let id = previousId;
  let entity: T | null = null;
  let isUnclear = record === UNKNOWN_ROW;
  const { etagField } = client.kind;
  try {
    const hasBody = operation !== 'remove' && isObject(record);
    if (hasBody) client.admit(record);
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
    if (!binding.hasEnded) engine.report(`read the reply for ${JSON.stringify(id)}`, error);
  }
  const isUnanswered = (name: string): boolean => !entity || !(name in (entity as object));
  const isInDoubt = (!!command && !entity) || fieldsInDoubt(write, known).some(isUnanswered);
  const isOfAbsentRow = operation === 'update' && !known && keyOf(id) === keyOf(previousId);
  const isFragment = isOfAbsentRow && !!entity && mayBeShort(write, entity);
  if (entity && isFragment && write.fetched)
    entity = merge(write.fetched, { ...changes, ...entity });
  return {
    isFragment,
    result: { operation, id, previousId, entity, editId, ...(command && { command }) },
    stale: operation !== 'remove' && (isUnclear || isInDoubt || isFragment),
  };
}
