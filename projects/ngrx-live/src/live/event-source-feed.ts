import { Transport } from './connection';
import { connectionFeed } from './connection-feed';
import { Feed } from './feed';
import { EventSourceFeedOptions, FeedUrl } from './feed-options';

/**
 * A feed of server-sent events. It reads, reconnects and resyncs as `webSocketFeed` does.
 *
 * @example
 * withLiveUpdates(eventSourceFeed('/events/offers'));
 */
export function eventSourceFeed<T, Message = unknown>(
  url: FeedUrl,
  options: EventSourceFeedOptions<T, Message> = {},
): Feed<T> {
  const { events: names = ['message'], withCredentials } = options;
  const transport: Transport = (address, events) => {
    const source = new EventSource(address, { withCredentials });
    source.onopen = events.open;
    // The browser's own retry has no back-off, keeps a stale token, and gives up on a 502.
    source.onerror = () => events.close();
    for (const name of names) source.addEventListener(name, ({ data }) => events.frame(data));
    return { close: () => source.close() };
  };
  return connectionFeed(url, transport, options);
}
