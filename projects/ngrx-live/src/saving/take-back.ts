import { cancellation } from './verdict';
import { keeperOf, Write } from './write';

/** Whether a write has no verdict, and cannot have reached the server. */
export function isUnsent<T>(write: Write<T>): boolean {
  return keeperOf(write)?.isUnsent() ?? write.context.scheduler.statusOf(write) === 'waiting';
}

/** Ends a write unsent, if it is not too late. Only a keeper needs time to tell. */
export function takeBack<T>(write: Write<T>): boolean | Promise<boolean> {
  if (!isUnsent(write)) return false;
  const keeper = keeperOf(write);
  if (keeper) return keeper.takeBack();
  write.context.scheduler.amend(write, { refusal: cancellation('it was taken back.') });
  return true;
}
