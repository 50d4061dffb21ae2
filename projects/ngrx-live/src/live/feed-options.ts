import { FeedEvent } from './feed';

/** A URL, or a function that is called for each attempt, in an injection context. */
export type FeedUrl = string | (() => string | Promise<string>);

/** When a feed that was cut off tries again. */
export interface ReconnectOptions {
  /** The wait before the first retry, in ms. It doubles with each. Default: 500. */
  readonly minDelay?: number;
  /** The longest wait, in ms. Default: 30,000. */
  readonly maxDelay?: number;
  /**
   * `false` ends the feed as `'failed'`. `attempt` counts the failures in a row, from 1, and `code`
   * is the WebSocket's close code, if there is one. Default: always.
   */
  readonly shouldRetry?: (failure: { attempt: number; code?: number }) => boolean;
}

/** What `webSocketFeed` and `eventSourceFeed` have in common. */
export interface FeedOptions<T, Message = unknown> {
  /** Maps a parsed message to zero or more events. Default: the message is a `FeedEvent`. */
  readonly decode?: (message: Message) => FeedEvent<T> | readonly FeedEvent<T>[] | null | undefined;
  /** Reads a frame. Default: JSON, from text or from UTF-8 bytes. */
  readonly parse?: (frame: string | ArrayBuffer) => Message;
  /** When to try again. */
  readonly reconnect?: ReconnectOptions;
  /** Reconnects after `timeout` ms of silence. A WebSocket sends `ping` halfway, if there is one. */
  readonly heartbeat?: { readonly timeout: number; readonly ping?: unknown };
  /** A longer frame is reported and skipped, in characters or bytes. Default: 32 Mi. */
  readonly maxFrameSize?: number;
  /**
   * Shares one connection among the feeds that have this option and the same `url`. The first of
   * them sets it up; each has its own `decode` and `subscribe`.
   */
  readonly shared?: boolean;
}

/** The options of `webSocketFeed`. */
export interface WebSocketFeedOptions<T, Message = unknown> extends FeedOptions<T, Message> {
  /** Messages to send on every connect. Text and bytes go as they are, the rest as JSON. */
  readonly subscribe?: readonly unknown[] | (() => readonly unknown[]);
  /** Tells the message that confirms `subscribe`. The feed is `'live'` only from then on. */
  readonly isAcknowledgement?: (message: Message) => boolean;
  /** The subprotocols to offer. */
  readonly protocols?: string | string[];
}

/** The options of `eventSourceFeed`. */
export interface EventSourceFeedOptions<T, Message = unknown> extends FeedOptions<T, Message> {
  /** The names of the events to read. Default: `['message']`. */
  readonly events?: readonly string[];
  /** Sends cookies to another origin. */
  readonly withCredentials?: boolean;
}
