import { Observable, Subscriber } from 'rxjs';
import { BackOff } from '../runtime/back-off';
import { WebSocketFeedOptions } from './feed-options';
import { whenOnline } from './when-online';

type Frame = string | ArrayBuffer;

/** One attempt of a socket or an event stream. */
export interface Link {
  send?(message: unknown): void;
  close(): void;
}

/** Why a link has closed, as far as that is known. */
export interface Closing {
  readonly code?: number;
  /** What the server did, if it turned this client down. It completes "the server ...". */
  readonly refusal?: string;
  /** The least wait before the next attempt that the server has asked for, in ms. */
  readonly delay?: number;
  /** Whether the server has said that there is no more to come. */
  readonly isFinal?: boolean;
}

export interface LinkEvents {
  open(): void;
  /** A frame that is empty only shows that the link is alive. */
  frame(frame: Frame, position?: string): void;
  close(closing: Closing): void;
}

export type Transport = (url: string, events: LinkEvents) => Link;

export type ConnectionEvent =
  | { readonly type: 'status'; readonly status: 'connecting' | 'reconnecting' }
  | { readonly type: 'open'; readonly link: Link }
  | { readonly type: 'message'; readonly message: unknown; readonly position?: string }
  | { readonly type: 'error'; readonly error: unknown }
  | { readonly type: 'refused'; readonly error: unknown };

export interface ConnectionSetup {
  url(): string | Promise<string>;
  readonly transport: Transport;
  /** The message of the handshake, or a promise of it. */
  greeting(): unknown;
  readonly options: WebSocketFeedOptions<unknown>;
}

/** How long an attempt may take to open, handshake included, in ms. */
const OPEN_TIMEOUT = 10_000;

/** A new token may cure one refusal. This many in a row are reported. */
const REFUSALS_TO_REPORT = 3;

function parseJson(frame: Frame): unknown {
  return JSON.parse(typeof frame === 'string' ? frame : new TextDecoder().decode(frame));
}

function isKeepAlive(frame: Frame): boolean {
  return typeof frame === 'string' && frame.length < 8 && /^\s*(ping|pong)?\s*$/i.test(frame);
}

/** A connection that comes back by itself. It errors only when it is told not to retry. */
export function connection(setup: ConnectionSetup): Observable<ConnectionEvent> {
  return new Observable((subscriber) => {
    const attempts = new Attempts(setup, subscriber);
    subscriber.add(whenOnline().subscribe(() => attempts.renew()));
    attempts.start();
    subscriber.next({ type: 'status', status: 'connecting' });
    return () => attempts.abandon();
  });
}

/** One link after the other. */
class Attempts {
  readonly #setup: ConnectionSetup;
  readonly #subscriber: Subscriber<ConnectionEvent>;
  readonly #options: WebSocketFeedOptions<unknown>;
  readonly #backOff: BackOff;
  #link?: Link;
  /** Rises when an attempt is given up, so that its late events are ignored. */
  #attempt = 0;
  #refusals = 0;
  #isShakingHands = false;
  #isOpen = false;
  /** How many halves of the heartbeat's timeout have begun since the last frame. */
  #silentHalves = 0;
  /** For whichever is due: the attempt's time limit, or the heartbeat. */
  #timer?: ReturnType<typeof setTimeout>;

  constructor(setup: ConnectionSetup, subscriber: Subscriber<ConnectionEvent>) {
    this.#setup = setup;
    this.#subscriber = subscriber;
    this.#options = setup.options;
    this.#backOff = new BackOff(setup.options.reconnect);
  }

  start(): void {
    this.abandon();
    const events: LinkEvents = {
      open: this.#unlessLate(() => (this.#options.handshake ? this.#shakeHands() : this.#opened())),
      frame: this.#unlessLate((frame: Frame, position?: string) => this.#receive(frame, position)),
      close: this.#unlessLate((closing: Closing) => this.#retry(closing)),
    };
    this.#timer = setTimeout(() => {
      this.#retry(this.#isShakingHands ? { refusal: 'did not acknowledge the `handshake`' } : {});
    }, OPEN_TIMEOUT);
    this.#whenGiven(
      () => this.#setup.url(),
      (url) => (this.#link = this.#setup.transport(url, events)),
    );
  }

  /** Tries again at once. A link from before the network went away may look open, and be dead. */
  renew(): void {
    const wasOpen = this.#isOpen;
    this.start();
    if (wasOpen) this.#subscriber.next({ type: 'status', status: 'reconnecting' });
  }

  abandon(): void {
    this.#attempt++;
    this.#isOpen = this.#isShakingHands = false;
    if (this.#backOff.disconnected()) this.#refusals = 0;
    this.#backOff.cancel();
    clearTimeout(this.#timer);
    this.#link?.close();
    this.#link = undefined;
  }

  #unlessLate<A extends unknown[]>(react: (...args: A) => unknown): (...args: A) => void {
    const attempt = this.#attempt;
    return (...args) => {
      if (attempt === this.#attempt) react(...args);
    };
  }

  /** A token may be out of reach for a while. What cannot be used, as a URL that is none, stays so. */
  #whenGiven<V>(give: () => V | Promise<V>, use: (value: V) => unknown): void {
    new Promise<V>((resolve) => resolve(give()))
      .then(
        this.#unlessLate(use),
        this.#unlessLate((error: unknown) => this.#retry({}, error)),
      )
      .catch((error) => this.#subscriber.error(error));
  }

  #shakeHands(): void {
    this.#isShakingHands = true;
    this.#whenGiven(
      () => this.#setup.greeting(),
      (message) => this.#link?.send?.(message),
    );
  }

  #opened(): void {
    const { heartbeat } = this.#options;
    clearTimeout(this.#timer);
    this.#isShakingHands = false;
    this.#isOpen = true;
    this.#backOff.connected();
    this.#silentHalves = 0;
    if (heartbeat) this.#checkHeartbeat(heartbeat);
    this.#subscriber.next({ type: 'open', link: this.#link as Link });
  }

  #receive(frame: Frame, position?: string): void {
    const { parse, handshake, maxFrameSize = 2 ** 25 } = this.#options;
    this.#silentHalves = 0;
    if (frame === '' || (!parse && isKeepAlive(frame))) return;
    try {
      const size = typeof frame === 'string' ? frame.length : frame.byteLength;
      if (size > maxFrameSize) throw new Error(`its size of ${size} is over \`maxFrameSize\`.`);
      const message = (parse ?? parseJson)(frame);
      if (this.#isShakingHands && handshake?.isAcknowledgement(message)) this.#opened();
      else this.#subscriber.next({ type: 'message', message, position });
    } catch (error) {
      this.#subscriber.next({ type: 'error', error });
    }
  }

  // One timer for the connection is far cheaper than restarting one for each message.
  #checkHeartbeat(heartbeat: { timeout: number; ping?: unknown }): void {
    if (this.#silentHalves === 2) return this.#retry({});
    if (this.#silentHalves === 1 && heartbeat.ping !== undefined)
      this.#link?.send?.(heartbeat.ping);
    this.#silentHalves++;
    this.#timer = setTimeout(() => this.#checkHeartbeat(heartbeat), heartbeat.timeout / 2);
  }

  /** `thrown` is what the app's function for the URL or the handshake has failed with. */
  #retry({ code, refusal, delay, isFinal }: Closing, thrown?: unknown): void {
    const { shouldRetry } = this.#options.reconnect ?? {};
    this.abandon();
    if (isFinal) return this.#subscriber.complete();
    if (shouldRetry?.({ attempt: this.#backOff.failures + 1, code }) === false) {
      const cause = code ? `the socket closed with code ${code}` : 'the connection was lost';
      return this.#subscriber.error(new Error(`${cause}, and \`shouldRetry\` said to stop.`));
    }
    this.#backOff.wait(() => this.start(), delay);
    this.#subscriber.next({ type: 'status', status: 'reconnecting' });
    if ((refusal || thrown) && ++this.#refusals === REFUSALS_TO_REPORT) {
      const error = thrown ?? new Error(`the server ${refusal}. It goes on trying.`);
      this.#subscriber.next({ type: 'refused', error });
    }
  }
}
