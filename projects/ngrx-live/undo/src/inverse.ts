import type { EntityId, SaveOptions } from 'ngrx-live';
import { Change, Fields, idOf, Target } from './change';
import { expectedOf } from './rows';

type Kind = 'create' | 'update' | 'remove' | 'command';

function kindOfInverse({ before, after, commands }: Change): Kind {
  if (commands) return 'command';
  if (!after) return 'create';
  return before ? 'update' : 'remove';
}

/** Neighbours whose inverses can be one write. */
export function inBatches(changes: readonly Change[]): Change[][] {
  const batches: Change[][] = [];
  for (const change of changes) {
    const last = batches.at(-1);
    const kind = kindOfInverse(change);
    const joins = last?.[0].target === change.target && kindOfInverse(last[0]) === kind;
    if (last && joins && kind !== 'command') last.push(change);
    else batches.push([change]);
  }
  return batches;
}

/** Without the fact, only a number named `id` is left to the server. Any other id may be data. */
function needsNewId({ engine, idsFrom: seen }: Target, id: EntityId): boolean {
  const { idField, idsFrom = seen } = engine.config;
  if (!engine.hasBackend() || !idField) return false;
  if (engine.temporaryIds.has(id)) return true;
  return idsFrom ? idsFrom === 'server' : typeof id === 'number' && /^_?id$/.test(idField);
}

/** The temporary ids for those rows of a batch that are to be created anew, by their old ids as text. */
export function newIdsFor(batch: readonly Change[]): Map<string, EntityId> {
  const [{ target }] = batch;
  const renewed = batch.filter(
    (change) => kindOfInverse(change) === 'create' && needsNewId(target, idOf(change)),
  );
  return new Map(renewed.map((change) => [`${idOf(change)}`, target.collection.temporaryId()]));
}

/** JSON leaves `undefined` out, so a field that was absent is cleared with `null`. */
export function restoring({ target, before, after, commands }: Change): Fields {
  const { idField } = target.engine.config;
  // The row may have another id by now, which stays unless it is the update's own doing.
  const restoresId = !commands && !!idField && !!after && idField in after;
  const fields = Object.entries(target.successors.follow(target, before ?? {})).filter(
    ([name]) => name !== idField || restoresId,
  );
  const blank = target.engine.hasBackend() ? null : undefined;
  return Object.fromEntries(
    fields.map(([name, value]) => [name, value === undefined ? blank : value]),
  );
}

function entityOf(change: Change): Fields {
  const { target } = change;
  const { idField } = target.engine.config;
  const row = change.before ?? {};
  const entity = {
    ...target.successors.follow(target, row),
    ...(idField && { [idField]: idOf(change) }),
  };
  return Object.setPrototypeOf(entity, Object.getPrototypeOf(row));
}

/** A delete gives way to a change in any field that is known of its row, or may come to be. */
function guardedFields(batch: readonly Change[]): string[] {
  const fieldsOf = (change: Change): string[] => [
    ...Object.keys(expectedOf(change)),
    ...change.target.engine.config.detailFields.filter((name) => !change.commanded?.includes(name)),
  ];
  return [...new Set(batch.filter(({ before }) => before === null).flatMap(fieldsOf))];
}

/** Writes the inverses of a batch. `tag` goes into the action, so that the recorder knows them. */
export function writeInverse(batch: readonly Change[], tag: object): Promise<unknown> {
  const [first] = batch;
  const { collection } = first.target;
  const guarding = (fields: readonly string[]): SaveOptions =>
    ({ ...tag, ɵguard: fields }) as object;
  const isSingle = batch.length === 1;

  if (first.commands) {
    const { own, inverse } = first.commands;
    const options = {
      ...(first.after ? guarding(guardedFields(batch)) : tag),
      ...inverse,
      inverse: own,
    };
    if (first.before === null) return collection.remove(idOf(first), options);
    return collection.update(idOf(first), first.after ? restoring(first) : {}, options);
  }
  if (kindOfInverse(first) === 'create') {
    const entities = batch.map(entityOf);
    return isSingle ? collection.create(entities[0], tag) : collection.createMany(entities, tag);
  }
  if (kindOfInverse(first) === 'update') {
    const updates = batch.map((change) => ({
      id: idOf(change) as string,
      changes: restoring(change),
    }));
    if (!isSingle) return collection.updateMany(updates, guarding([]));
    return collection.update(updates[0].id, updates[0].changes, guarding([]));
  }
  const options = guarding(guardedFields(batch));
  return isSingle
    ? collection.remove(idOf(first), options)
    : collection.removeMany(batch.map(idOf), options);
}
