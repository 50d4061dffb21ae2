import { DOCUMENT, inject, Injector, runInInjectionContext } from '@angular/core';
import { defer, Observable } from 'rxjs';
import { OWNER } from '../runtime/binding';
import { fillUrl } from '../runtime/fill-url';
import { connection, Transport } from './connection';
import { Conversation } from './conversation';
import { Feed, FeedPosition } from './feed';
import { injectFeedPort } from './feed-context';
import { FeedUrl, WebSocketFeedOptions } from './feed-options';
import { injectSharedConnection } from './shared-connections';

/** A feed over a connection that comes back by itself. Each connection has its own transport. */
export function connectionFeed<T, Message>(
  url: FeedUrl,
  transportFrom: (position?: FeedPosition) => Transport,
  options: WebSocketFeedOptions<T, Message>,
): Feed<T> {
  return () => {
    const injector = inject(Injector);
    const { baseURI } = inject(DOCUMENT);
    const owner = inject(OWNER, { optional: true }) ?? {};
    const port = injectFeedPort();
    const { handshake, shared } = options;
    // The features on a shared connection have a position each.
    const position = (): FeedPosition | undefined => (shared ? undefined : port?.position());
    const resolve = <V>(given: unknown): V =>
      typeof given === 'function'
        ? runInInjectionContext(injector, () => given(position()))
        : (given as V);

    const own$ = defer(() => {
      const transport = transportFrom(position());
      return connection({
        url: () => resolve(url),
        transport: (address, events) =>
          transport(new URL(fillUrl(address, owner.scope ?? {}), baseURI).href, events),
        greeting: () => resolve(handshake?.message),
        options: options as WebSocketFeedOptions<unknown>,
      });
    });
    const events$ = shared ? injectSharedConnection(url, owner, own$) : own$;
    return new Observable((subscriber) =>
      new Conversation(subscriber, options, injector, port).follow(events$),
    );
  };
}
