import type { Action } from '@ngrx/store';
import { Binding } from '../runtime/binding';
import { userChanged } from '../runtime/client';
import { Clients } from '../runtime/clients';
import { Listener } from '../runtime/listener';
import { Runtime } from '../runtime/runtime';
import { SaveOperation } from '../state/models';
import { idsIn, Payload, updatesIn } from '../state/payload';
import { EntityId } from '../table/table';
import { accept } from './accept';
import { delay } from './delay';
import { show } from './edit';
import { hold, holdAgain } from './hold';
import { outboxSlotOf } from './outbox';
import { travelsInBulk } from './request';
import { SavingActions } from './saving-actions';
import { send } from './send';
import { settle } from './settle';
import { Answered, verdictOfUnsent } from './verdict';
import { SavingContext, Write } from './write';
import { WriteQueue } from './write-queue';

/**
 * The way of every write:
 *
 * 1. It is bound to the user and the scope that it was made under.
 * 2. `accept` numbers it and shows it.
 * 3. `hold` keeps it until each temporary id that it mentions is real, `delay` for its time, and
 *    the `WriteQueue` until its row's earlier writes have ended and a request is free.
 * 4. `send` makes the request, and gives a verdict.
 * 5. `settle` confirms or undoes it, and tells whoever awaits it.
 *
 * With an outbox, a write also has a `Keeper`, which has a say in steps 3 and 4.
 */
export class WritePipeline<T> {
  private readonly contexts = new WeakMap<Binding<T>, SavingContext<T>>();

  constructor(
    private readonly runtime: Runtime<T, SavingActions<T>>,
    private readonly clients: Clients<T>,
    private readonly refreshRows: SavingContext<T>['refreshRows'],
  ) {
    outboxSlotOf(runtime).pipeline = this;
  }

  listeners(): Listener[] {
    const { actions } = this.runtime.groups;
    const on = (operation: SaveOperation, ...creators: Action[]): Listener[] =>
      creators.map(({ type }) => [type, (action) => this.#enter(operation, action)]);
    return [
      ...on('create', actions.create, actions.createMany),
      ...on('upsert', actions.upsert),
      ...on('update', actions.update, actions.updateMany),
      ...on('remove', actions.remove, actions.removeMany),
    ];
  }

  contextOf(binding: Binding<T>): SavingContext<T> {
    return this.contexts.get(binding) ?? this.#createContext(binding);
  }

  /** Takes writes that another tab, or an earlier run, has accepted. They go `before` these. */
  adopt(context: SavingContext<T>, writes: readonly Write<T>[], before: readonly Write<T>[]): void {
    const overtaken = new Set(before);
    context.binding.writes += writes.length;
    show(context, writes, before);
    for (const write of writes) {
      hold(context, write);
      context.queue.insert(write, overtaken);
    }
  }

  #enter(operation: SaveOperation, action: Action & Payload<T>): void {
    const { gate, bindings } = this.runtime;
    const binding = bindings.ofRows(rowsIn(operation, action), gate.bindingOf(action));
    const context = this.contextOf(binding);
    const writes = accept(context, operation, action);
    for (const write of writes) hold(context, write);
    const { outbox } = outboxSlotOf(this.runtime);
    if (!outbox) {
      const together = travelsInBulk(context.client.operations, operation);
      delay(context, writes, { together });
      return context.queue.add(writes, { together });
    }
    outbox.keep(context, writes);
    context.queue.add(writes.filter(({ keeper }) => keeper));
    // In the queue, these would wait for the network with their rows' earlier writes.
    const refused = writes.filter(({ keeper }) => !keeper);
    if (refused.length) bindings.step(() => refuseUnsent(context, refused));
  }

  #createContext(binding: Binding<T>): SavingContext<T> {
    const { runtime, clients, refreshRows } = this;
    const { concurrency = 6 } = clients.options;
    const queue = new WriteQueue<Write<T>>(
      Math.max(1, concurrency),
      (writes, done) => sendAndSettle(context, writes, done),
      ({ keeper, notBefore, refusal }) => keeper?.takeTurn() ?? (!notBefore || !!refusal),
    );
    const context: SavingContext<T> = {
      runtime,
      binding,
      client: clients.of(binding),
      queue,
      refreshRows,
    };
    this.contexts.set(binding, context);
    binding.ended.subscribe(() => runtime.bindings.step(() => endUnsent(context)));
    return context;
  }
}

function sendAndSettle<T>(
  context: SavingContext<T>,
  writes: readonly Write<T>[],
  done: () => void,
): void {
  const { runtime } = context;
  const { bindings } = runtime;
  const settleFinal = (answered: readonly Answered<T>[]): void => {
    const final = answered.filter(({ write, verdict }) => !write.keeper?.postpones(verdict));
    if (final.length) settle(context, final);
  };
  bindings.step(() => {
    // What is sent is made of the row, which must first have the pushes that wait for a frame.
    runtime.flushPushes?.();
    bindings.step(() =>
      send(
        context,
        writes.filter((write) => !holdAgain(context, write)),
      ).subscribe({
        next: (answered) => bindings.step(() => settleFinal(answered)),
        complete: () => bindings.step(done),
      }),
    );
  });
}

/** The rows that a write takes to be there. */
function rowsIn<T>(operation: SaveOperation, action: Payload<T>): readonly EntityId[] {
  if (operation === 'update') return updatesIn(action).map(({ id }) => id);
  return operation === 'remove' ? idsIn(action) : [];
}

function refuseUnsent<T>(
  context: SavingContext<T>,
  writes: readonly Write<T>[],
  reason?: Error,
): void {
  const answered = writes.map((write) => ({
    write,
    verdict: verdictOfUnsent(reason ?? write.refusal),
  }));
  if (answered.length) settle(context, answered);
}

/** The user has gone. What an outbox keeps waits there for their return, and the rest is refused. */
function endUnsent<T>(context: SavingContext<T>): void {
  const unsent = context.queue.takeWaiting();
  for (const { keeper } of unsent) keeper?.leave();
  refuseUnsent(
    context,
    unsent.filter(({ keeper }) => !keeper),
    userChanged(),
  );
}
