import { Transport } from './connection';
import { connectionFeed } from './connection-feed';
import { Feed } from './feed';
import { FeedUrl, WebSocketFeedOptions } from './feed-options';

/**
 * A feed from a WebSocket that reconnects by itself. By default each message is the JSON of a
 * `snapshot`, `set`, `patch` or `remove` event; `decode` maps any other protocol to those.
 *
 * @example
 * withLiveUpdates(webSocketFeed('/live/offers', { heartbeat: { timeout: 15_000 } }));
 */
export function webSocketFeed<T, Message = unknown>(
  url: FeedUrl,
  options: WebSocketFeedOptions<T, Message> = {},
): Feed<T> {
  const transport: Transport = (address, events) => {
    const socket = new WebSocket(address.replace(/^http/, 'ws'), options.protocols);
    socket.binaryType = 'arraybuffer';
    socket.onopen = events.open;
    socket.onmessage = ({ data }) => events.frame(data);
    socket.onclose = ({ code }) => events.close(code);
    return {
      send(message) {
        const isRaw =
          typeof message === 'string' ||
          message instanceof ArrayBuffer ||
          ArrayBuffer.isView(message);
        socket.send(isRaw ? (message as string) : JSON.stringify(message));
      },
      close: () => socket.close(),
    };
  };
  return connectionFeed(url, transport, options);
}
