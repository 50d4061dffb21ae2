import { DOCUMENT, inject, InjectionToken, Injector, runInInjectionContext } from '@angular/core';
import { defer, finalize, Observable, share, startWith, tap } from 'rxjs';
import { connection, Signal, Transport } from './connection';
import { Feed, FeedEvent } from './feed';
import { FeedOptions, FeedUrl, WebSocketFeedOptions } from './feed-options';

const SHARED = /* @__PURE__ */ new InjectionToken('ngrx-live connections', {
  factory: () => new Map<FeedUrl, Observable<Signal>>(),
});

/** One connection for all subscribers. Those who come late are told where it stands. */
function shareConnection(signals$: Observable<Signal>): Observable<Signal> {
  let latest: Signal | undefined;
  const shared$ = signals$.pipe(
    tap((signal) => (signal.type === 'status' || signal.type === 'open') && (latest = signal)),
    finalize(() => (latest = undefined)),
    share(),
  );
  return defer(() => (latest ? shared$.pipe(startWith(latest)) : shared$));
}

function decodeOwn<T>(message: unknown): FeedEvent<T>[] {
  return [message as FeedEvent<T> | { type: 'heartbeat' }]
    .flat()
    .filter((event): event is FeedEvent<T> => event?.type !== 'heartbeat');
}

export function connectionFeed<T, Message>(
  url: FeedUrl,
  transport: Transport,
  options: WebSocketFeedOptions<T, Message>,
): Feed<T> {
  const { decode = decodeOwn<T>, subscribe = [], isAcknowledgement } = options;
  return () => {
    const injector = inject(Injector);
    const { baseURI } = inject(DOCUMENT);
    let signals$ = connection(
      () => (typeof url === 'string' ? url : runInInjectionContext(injector, url)),
      (address, events) => transport(new URL(address, baseURI).href, events),
      options as FeedOptions<unknown>,
    );
    if (options.shared) {
      const connections = inject(SHARED);
      connections.set(url, (signals$ = connections.get(url) ?? shareConnection(signals$)));
    }

    return new Observable((subscriber) => {
      const emit = (event: FeedEvent<T>): void => subscriber.next(event);
      function take(signal: Signal): void {
        if (signal.type === 'open') {
          // One that joins an open connection has missed its start, as after any other gap.
          if (!started) emit({ type: 'status', status: 'connecting' });
          const messages =
            typeof subscribe === 'function'
              ? runInInjectionContext(injector, subscribe)
              : subscribe;
          for (const message of messages) signal.link.send?.(message);
          if (!isAcknowledgement) emit({ type: 'status', status: 'live' });
        } else if (signal.type === 'message') {
          const message = signal.message as Message;
          if (isAcknowledgement?.(message)) emit({ type: 'status', status: 'live' });
          [decode(message) ?? []].flat().forEach((event) => emit(event as FeedEvent<T>));
        } else emit(signal);
      }

      let started = false;
      return signals$.subscribe({
        next(signal) {
          try {
            take(signal);
          } catch (error) {
            emit({ type: 'error', error });
          }
          started = true;
        },
        error: (error) => subscriber.error(error),
      });
    });
  };
}
