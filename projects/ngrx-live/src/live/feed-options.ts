import { RecordReader } from '../runtime/record-reader';
import { EntityId } from '../table/table';
import { FeedEvent, FeedPosition } from './feed';

/** The options of `withLiveUpdates`. */
export interface LiveUpdatesOptions<T = never> {
  /** `false` if a new connection needs no resync, as when it starts with a snapshot. */
  readonly resync?: boolean;
  /** The most ids that may wait for a frame. More are dropped for a resync. Default: 250,000. */
  readonly maxBufferedIds?: number;
  /** Makes an entity of each pushed record, as the `map` of `withRest` does. */
  readonly map?: RecordReader<T>;
}

/**
 * A URL, or a function that is called for each attempt, in an injection context, with the position
 * to resume from. The scope's values fill `:name` in it.
 */
export type FeedUrl = string | ((position?: FeedPosition) => string | Promise<string>);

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
   * Shares one connection among the feeds that have this option and the same `url`, user and scope.
   * The first of them sets it up; each has its own `decode`, `subscribe` and `byId`.
   */
  readonly shared?: boolean;
}

/** The options of `webSocketFeed`. */
export interface WebSocketFeedOptions<T, Message = unknown> extends FeedOptions<T, Message> {
  /** What a server wants first. Nothing else is sent until it is acknowledged. */
  readonly handshake?: {
    /** The message, or a function that gives it or a promise of it, in an injection context. */
    readonly message: unknown;
    readonly isAcknowledgement: (message: Message) => boolean;
  };
  /** Messages to send on every connect. Text and bytes go as they are, the rest as JSON. */
  readonly subscribe?: readonly unknown[] | ((position?: FeedPosition) => readonly unknown[]);
  /** Tells the message that confirms `subscribe`. The feed is `'live'` only from then on. */
  readonly isAcknowledgement?: (message: Message) => boolean;
  /** Follows the watched ids only. Each function gives the message to send. */
  readonly byId?: {
    readonly subscribe: (ids: readonly EntityId[]) => unknown;
    readonly unsubscribe: (ids: readonly EntityId[]) => unknown;
    /** `false` if the server answers a subscription with the current records. Otherwise they are read. */
    readonly resync?: boolean;
  };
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
