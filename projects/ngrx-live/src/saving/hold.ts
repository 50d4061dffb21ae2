import { revise } from './edit';
import { SavingContext, Write } from './write';

/**
 * Law 13: holds a write that mentions a temporary id, until it can carry the real one. Call it
 * before the write joins the queue.
 */
export function hold<T>(context: SavingContext<T>, write: Write<T>): void {
  const { runtime, binding, queue } = context;
  const { temporaryIds, bindings } = runtime;
  if (binding.obstacle) write.refusal = new Error(binding.obstacle);
  if (write.refusal) return;

  // The queue itself keeps a write behind the create of its row.
  const id = write.ownsId || queue.has(write.id) ? null : write.id;
  const data = [write.changes, write.body, binding.owner.scope];
  if (!temporaryIds.mentionsPending([id, data]) && !temporaryIds.mentionsLost(data)) return;

  const release = (): void =>
    bindings.step(() => {
      write.body = temporaryIds.revise(write.body);
      if (!write.refusal) revise(context, write, temporaryIds.revise(write.changes));
      queue.release(write);
    });
  write.isHeld = true;
  temporaryIds.whenReal([id, data]).subscribe({
    next: release,
    error: (refusal: unknown) => {
      write.refusal = refusal;
      release();
    },
  });
}

/**
 * Takes a write back from its turn if it has come to mention a temporary id, as an undo's may while
 * it waits. Returns whether it did. An outbox has given its write a turn that only a verdict ends.
 */
export function holdAgain<T>(context: SavingContext<T>, write: Write<T>): boolean {
  const { runtime, queue } = context;
  if (write.keeper || write.refusal || !runtime.temporaryIds.mentionsPending(write.changes))
    return false;
  queue.putBack(write);
  hold(context, write);
  return true;
}
