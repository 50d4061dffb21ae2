import { filter, fromEvent, merge, NEVER, Observable, Subject, tap, timer } from 'rxjs';
import { Part } from '../runtime/part';
import { keeperOf, Write } from './write';

/** Emits when the page may be about to end. The user is asked before they leave it. */
function pageMayEnd(): Observable<unknown> {
  if (typeof document === 'undefined') return NEVER;
  return merge(
    // On a phone, a page that is out of sight may be ended without another event.
    fromEvent(document, 'visibilitychange').pipe(filter(() => document.hidden)),
    fromEvent(window, 'beforeunload').pipe(tap((event) => event.preventDefault())),
  );
}

/** Holds the writes of an action until their `notBefore`, or until the page may be about to end. */
export function delayPart<T>(): Part<T> {
  const ended = new Subject<Write<T>>();

  function wait(all: readonly Write<T>[], notBefore: number): void {
    const { engine, scheduler } = all[0].context;
    const writes = all.filter((write) => scheduler.statusOf(write) && !keeperOf(write));
    const open = new Set(writes.map(({ key }) => key));
    if (!open.size) return;
    const release = (): void => {
      for (const write of writes) scheduler.amend(write, { notBefore: undefined });
      for (const write of writes) scheduler.offer(write);
    };
    const listening = engine.zone.runOutsideAngular(() =>
      merge(timer(notBefore - Date.now()), pageMayEnd()).subscribe(() =>
        engine.bindings.step(release),
      ),
    );
    listening.add(
      ended.subscribe(({ key }) => open.delete(key) && !open.size && listening.unsubscribe()),
    );
  }

  return {
    accept(writes) {
      const { notBefore, context } = writes[0] ?? {};
      if (notBefore) context.engine.bindings.step(() => wait(writes, notBefore));
      return writes;
    },
    holds: ({ writes }) => !!writes[0].notBefore && !keeperOf(writes[0]),
    resolved: (write) => ended.next(write),
  };
}
