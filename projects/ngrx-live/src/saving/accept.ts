import type { Action } from '@ngrx/store';
import { hint } from '../runtime/hint';
import { Waiter } from '../runtime/runtime';
import { kindOfIds } from '../runtime/temporary-ids';
import { Config } from '../state/config';
import { withoutAbsentDetails } from '../state/details';
import { pickFields } from '../state/fields';
import { SaveOperation, SaveOutcome } from '../state/models';
import { entitiesIn, idsIn, Payload, updatesIn } from '../state/payload';
import { confirmedIn, lookUp, syncOf } from '../state/sync-state';
import { EntityId } from '../table/table';
import { CommandOptions, GuardOptions } from './saving-actions';
import { partsOf, Write, WriteContext } from './write';

/** What an action asks for one row. A new entity may have no id. */
interface Wish<T> {
  readonly id: EntityId | null;
  readonly changes: Partial<T>;
}

type Identity<T> = Pick<Write<T>, 'id' | 'changes' | 'ownsId' | 'refusal'>;

function wishesIn<T>(
  { idIn, idOf }: Config<T>,
  operation: SaveOperation,
  action: Payload<T>,
): readonly Wish<T>[] {
  if (operation === 'update') return updatesIn(action);
  if (operation === 'remove') return idsIn(action).map((id) => ({ id, changes: {} }));
  const idFor = operation === 'upsert' ? idOf : idIn;
  return entitiesIn(action).map((entity) => ({ id: idFor(entity), changes: entity }));
}

/** Gives the function that ends the write at each index. `resolve` is called once all have ended. */
function collectOutcomes<T>(
  count: number,
  resolve: Waiter<T> = () => undefined,
): (index: number) => Write<T>['onOutcome'] {
  const outcomes: SaveOutcome<T>[] = [];
  let open = count;
  if (!open) resolve(outcomes, null);
  return (index) => (outcome, binding) => {
    outcomes[index] = outcome;
    open--;
    if (!open) resolve(outcomes, binding);
  };
}

/** The row that a wish means, and the changes to send. */
function identify<T>(
  { engine, binding, scheduler }: WriteContext<T>,
  operation: SaveOperation,
  { id: given, changes: wished }: Wish<T>,
  editId: number,
): Identity<T> {
  const { config, temporaryIds } = engine;
  const { name, idField } = config;
  const id = given ?? temporaryIds.create(name, kindOfIds(binding.state), editId);
  const mayOwnId = given === null || (operation === 'create' && !!idField);
  const ownsId = mayOwnId && temporaryIds.isFreeFor(name, id);
  const withoutId = ownsId && given !== null;
  const changes = temporaryIds.revise(
    withoutId ? pickFields(wished, (field) => field !== idField) : wished,
  );
  // Judged before the id is claimed: a write waits only for earlier ones, so none waits for itself.
  const refusal =
    given === null && config.idsFrom === 'client'
      ? new Error("it has no id, though `idsFrom` is 'client'.")
      : temporaryIds.refusalFor(changes);
  if (ownsId) temporaryIds.claim(id);
  // Whoever still holds a temporary id means the row that it became.
  const hasWrites = scheduler.rowOf(binding, id).length > 0;
  return { id: hasWrites ? id : temporaryIds.revise(id), changes, ownsId, refusal };
}

/** JSON leaves `undefined` out, so the server would keep a field that the store shows as cleared. */
function withoutUndefined<T>({ engine, binding, client }: WriteContext<T>, wish: Wish<T>): Wish<T> {
  const { id, changes } = wish;
  const names = Object.keys(changes) as (keyof T & string)[];
  const blanks = names.filter((name) => changes[name] === undefined);
  if (!blanks.length) return wish;
  if (typeof ngDevMode === 'undefined' || ngDevMode) {
    const cleared = blanks.find((name) => lookUp(binding.state, id)?.[name] !== undefined);
    const text = `was asked to set "${cleared}" to undefined, which JSON leaves out. To clear a field, use null.`;
    if (cleared) hint(engine.config, 'undefined', text);
  }
  if (!client.kind.ignoresUndefined) return wish;
  return { id, changes: pickFields(changes, (_, value) => value !== undefined) };
}

/** Whether a row is there once its pending edits are saved, be they on show or not. */
function willExist<T>({ binding }: WriteContext<T>, id: EntityId): boolean {
  const last = lookUp(syncOf(binding.state).pending, id)?.edits.at(-1);
  return last ? last.operation !== 'remove' : !!confirmedIn(binding.state, id);
}

/** Makes a write of each row that an action names. The `waiter` hears what becomes of them. */
export function accept<T>(
  context: WriteContext<T>,
  operation: SaveOperation,
  action: Action & Payload<T> & CommandOptions & GuardOptions,
  waiter?: Waiter<T>,
): readonly Write<T>[] {
  const { engine, binding } = context;
  const { config, temporaryIds } = engine;
  const { command, delay, optimistic = config.optimistic } = action;
  const wishes = wishesIn(config, operation, action);
  const onOutcomeAt = collectOutcomes<T>(wishes.length, waiter);
  const notBefore = delay ? Date.now() + delay : undefined;
  const body = temporaryIds.revise(action.body);

  const writes = wishes.map((asked, index): Write<T> => {
    const editId = temporaryIds.nextNumber();
    const own =
      operation === 'create'
        ? asked
        : { ...asked, changes: withoutAbsentDetails(config, asked.changes) };
    const wish = operation === 'update' && !command ? withoutUndefined(context, own) : own;
    const identity = identify(context, operation, wish, editId);
    const base = confirmedIn(binding.state, identity.id);
    return {
      ...identity,
      key: {},
      context,
      editId,
      operation,
      command,
      body,
      optimistic,
      base,
      rowExists: willExist(context, identity.id),
      guard: action.ɵguard,
      notBefore,
      onOutcome: onOutcomeAt(index),
    };
  });
  return partsOf(context).reduce<readonly Write<T>[]>(
    (accepted, part) => part.accept?.(accepted, action) ?? accepted,
    writes,
  );
}
