import type { Action } from '@ngrx/store';
import { Binding } from '../runtime/binding';
import { Clients } from '../runtime/clients';
import { Listener } from '../runtime/listener';
import { Part } from '../runtime/part';
import { Runtime } from '../runtime/runtime';
import { SaveOperation } from '../state/models';
import { idsIn, Payload, updatesIn } from '../state/payload';
import { EntityId, keyOf } from '../table/table';
import { accept } from './accept';
import { conflictsPart } from './conflicts-part';
import { delayPart } from './delay-part';
import { referencesOf } from './parents';
import { travelsInBulk } from './request';
import { SavingActions } from './saving-actions';
import { Scheduler } from './scheduler';
import { wholeRowsPart } from './whole-rows-part';
import { Write, WriteContext } from './write';

/** The rows that a write takes to be there. */
function rowsIn<T>(operation: SaveOperation, action: Payload<T>): readonly EntityId[] {
  if (operation === 'update') return updatesIn(action).map(({ id }) => id);
  return operation === 'remove' ? idsIn(action) : [];
}

/** The sets that the writes of one action travel in. None holds a write that waits for another of it. */
export function inSets<T>(writes: readonly Write<T>[]): Write<T>[][] {
  const sets: Write<T>[][] = [];
  const rows = new Set<string>();
  for (const write of writes) {
    const { temporaryIds } = write.context.engine;
    const parents = write.operation === 'create' ? temporaryIds.pendingIn(referencesOf(write)) : [];
    const needed = [keyOf(write.id), ...parents];
    if (!rows.size || !travelsInBulk(write) || needed.some((key) => rows.has(key))) {
      sets.push([]);
      rows.clear();
    }
    sets[sets.length - 1].push(write);
    rows.add(keyOf(write.id));
  }
  return sets;
}

/** Hands the writes of a feature's actions to the scheduler, under the owner that each was made under. */
export function savingPart<T>(
  runtime: Runtime<T, SavingActions<T>>,
  clients: Clients<T>,
  shared: Pick<WriteContext<T>, 'refreshRows'> & { readonly scheduler: Scheduler },
): Part<T> {
  const { bindings, waiters, groups } = runtime;
  const parts: Part<T>[] = [wholeRowsPart(), conflictsPart(), delayPart()];
  const contexts = new WeakMap<Binding<T>, WriteContext<T>>();
  // A write may outlive its route, and the next route's reads would not know of this one's.
  const refreshRows = (ids: readonly EntityId[]): void =>
    (runtime.parts.find((part) => part.refreshRows) ?? shared).refreshRows?.(ids);

  function contextOf(binding: Binding<T>): WriteContext<T> {
    const { scheduler } = shared;
    const context = contexts.get(binding) ?? {
      engine: runtime,
      scheduler,
      binding,
      client: clients.of(binding),
      parts,
      refreshRows,
    };
    contexts.set(binding, context);
    return context;
  }

  function save(operation: SaveOperation, action: Action & Payload<T>): void {
    const binding =
      bindings.owners?.bindingOf(action, rowsIn(operation, action)) ?? bindings.current;
    const waiter = waiters.get(action);
    waiters.delete(action);
    shared.scheduler.add(inSets(accept(contextOf(binding), operation, action, waiter)));
  }

  const { actions } = groups;
  const on = (operation: SaveOperation, ...creators: Action[]): Listener[] =>
    creators.map(({ type }) => [type, (action) => save(operation, action)]);
  return {
    contextOf,
    refreshRows: shared.refreshRows,
    listeners: [
      ...on('create', actions.create, actions.createMany),
      ...on('upsert', actions.upsert),
      ...on('update', actions.update, actions.updateMany),
      ...on('remove', actions.remove, actions.removeMany),
    ],
  };
}
