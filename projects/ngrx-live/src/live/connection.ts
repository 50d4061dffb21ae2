import { Observable } from 'rxjs';
import { backOff } from '../providers/back-off';
import { FeedOptions } from './feed-options';

type Frame = string | ArrayBuffer;

/** One attempt of a socket or an event source. */
export interface Link {
  send?(message: unknown): void;
  close(): void;
}

export interface LinkEvents {
  open(): void;
  frame(frame: Frame): void;
  close(code?: number): void;
}

export type Transport = (url: string, events: LinkEvents) => Link;

export type Signal =
  | { readonly type: 'status'; readonly status: 'connecting' | 'reconnecting' }
  | { readonly type: 'open'; readonly link: Link }
  | { readonly type: 'message'; readonly message: unknown }
  | { readonly type: 'error'; readonly error: unknown };

/** How long an attempt may take to open, in ms. */
const OPEN_TIMEOUT = 10_000;

/** A connection that ends sooner than this counts as a failed attempt, in ms. */
const STABLE_AFTER = 5000;

function parseJson(frame: Frame): unknown {
  return JSON.parse(typeof frame === 'string' ? frame : new TextDecoder().decode(frame));
}

/** A connection that comes back by itself. It errors only when it is told not to retry. */
export function connection(
  urlOf: () => string | Promise<string>,
  transport: Transport,
  options: Omit<FeedOptions<unknown>, 'decode'>,
): Observable<Signal> {
  const { parse = parseJson, heartbeat, reconnect = {}, maxFrameSize = 2 ** 25 } = options;

  return new Observable((subscriber) => {
    let failures = 0;
    let openedAt = 0;
    let link: Link | undefined;
    /** Rises when an attempt is given up, so that its late events are ignored. */
    let attempt = 0;
    let timer: ReturnType<typeof setTimeout>;
    let silence = 0;

    function abandon(): void {
      attempt++;
      openedAt = 0;
      clearTimeout(timer);
      link?.close();
      link = undefined;
    }

    function retry(code?: number): void {
      if (openedAt && Date.now() - openedAt >= STABLE_AFTER) failures = 0;
      abandon();
      if (reconnect.shouldRetry?.({ attempt: failures + 1, code }) === false) {
        const cause = code ? `the socket closed with code ${code}` : 'the connection was lost';
        return subscriber.error(new Error(`${cause}, and \`shouldRetry\` said to stop.`));
      }
      timer = setTimeout(start, backOff(failures++, reconnect.minDelay, reconnect.maxDelay));
      subscriber.next({ type: 'status', status: 'reconnecting' });
    }

    // One timer for the connection is far cheaper than restarting one for each message.
    function listen(interval: number): void {
      if (silence === 2) return retry();
      if (silence++ === 1 && heartbeat?.ping !== undefined) link?.send?.(heartbeat.ping);
      timer = setTimeout(listen, interval, interval);
    }

    function receive(frame: Frame): void {
      silence = 0;
      try {
        const size = typeof frame === 'string' ? frame.length : frame.byteLength;
        if (size > maxFrameSize) throw new Error(`its size of ${size} is over \`maxFrameSize\`.`);
        subscriber.next({ type: 'message', message: parse(frame) });
      } catch (error) {
        subscriber.next({ type: 'error', error });
      }
    }

    function start(): void {
      abandon();
      const mine = attempt;
      const unlessLate =
        <A>(react: (argument: A) => void) =>
        (argument?: A): void => {
          if (mine === attempt) react(argument as A);
        };
      const events: LinkEvents = {
        frame: unlessLate(receive),
        close: unlessLate(retry),
        open: unlessLate(() => {
          clearTimeout(timer);
          openedAt = Date.now();
          silence = 0;
          if (heartbeat) listen(heartbeat.timeout / 2);
          subscriber.next({ type: 'open', link: link as Link });
        }),
      };
      timer = setTimeout(retry, OPEN_TIMEOUT);
      // A token may be out of reach for a while. A URL that is no URL stays so.
      new Promise<string>((resolve) => resolve(urlOf()))
        .then(
          unlessLate((url: string) => (link = transport(url, events))),
          unlessLate(() => retry()),
        )
        .catch((error) => subscriber.error(error));
    }

    const hurry = (): unknown => openedAt || start();
    globalThis.addEventListener?.('online', hurry);
    start();
    subscriber.next({ type: 'status', status: 'connecting' });
    return () => {
      globalThis.removeEventListener?.('online', hurry);
      abandon();
    };
  });
}
