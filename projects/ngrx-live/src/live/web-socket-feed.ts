import { Transport } from './connection';
import { connectionFeed } from './connection-feed';
import { Feed } from './feed';
import { FeedUrl, WebSocketFeedOptions } from './feed-options';

const CLOSING = 2;

const POLICY_VIOLATION = 1008;

/** The close codes from here on belong to protocols and apps. */
const FIRST_OWN_CODE = 3000;

function refusalIn({ code, reason }: CloseEvent): string | undefined {
  if (code !== POLICY_VIOLATION && code < FIRST_OWN_CODE) return undefined;
  return `closed the socket with code ${code}${reason && ` (${reason})`}`;
}

/**
 * A feed from a WebSocket that reconnects by itself. By default each message is the JSON of a
 * `FeedEvent`; `decode` maps any other protocol to those.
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
    socket.onclose = (event) => events.close({ code: event.code, refusal: refusalIn(event) });
    return {
      send(message) {
        // A socket is closing long before it says so. The next one is sent all subscriptions anew.
        if (socket.readyState >= CLOSING) return;
        const isRaw =
          typeof message === 'string' ||
          message instanceof ArrayBuffer ||
          ArrayBuffer.isView(message);
        socket.send(isRaw ? (message as string) : JSON.stringify(message));
      },
      close: () => socket.close(),
    };
  };
  return connectionFeed(url, () => transport, options);
}
