import { merge, Observable, Subject } from 'rxjs';
import { Driver, DriverEvent } from './driver';
import { Hub } from './hub-session';
import { wrapProperty } from './wrap-property';

/** The part of a `Socket` of socket.io-client that a feed needs. */
export interface SocketIoClient {
  readonly connected: boolean;
  readonly active: boolean;
  readonly io?: { readonly _readyState?: string; readonly _reconnecting?: boolean };
  connect(): unknown;
  disconnect(): unknown;
  on(name: never, listener: never): unknown;
  off(name: never, listener: never): unknown;
}

/** What a socket keeps from one connection to the next. It has no method that clears any of it. */
interface Kept {
  readonly recovered?: boolean;
  /** The session that `connectionStateRecovery` asks the server for. */
  _pid?: string;
  _lastOffset?: string;
  /** The packets that wait for an acknowledgement, with the `retries` option. */
  _queue?: unknown[];
  sendBuffer?: unknown[];
  receiveBuffer?: unknown[];
  readonly io?: { readonly engine?: { close(): void }; disconnect(): void; open(): void };
}

type Socket = SocketIoClient & Hub & Kept;

type Auth = Record<string, unknown> | ((send: (credentials: object) => void) => unknown);

/** A socket stays `active` when its `reconnectionAttempts` are used up. Only its manager knows. */
function hasGivenUp({ io }: SocketIoClient): boolean {
  return io?._readyState === 'closed' && !io._reconnecting;
}

class SocketIoDriver implements Driver {
  readonly events$: Observable<DriverEvent>;

  private readonly failures = new Subject<DriverEvent>();
  /** Rises with each `close`, so that credentials which were asked for before it are not sent. */
  private closes = 0;
  private forgottenSession?: string;

  constructor(private readonly socket: Socket) {
    this.events$ = merge(this.failures, this.listen());
    wrapProperty<Auth>(socket, 'auth', (auth) => this.guard(auth));
  }

  isConnected(): boolean {
    return this.socket.connected;
  }

  isActive(): boolean {
    return this.socket.active && !hasGivenUp(this.socket);
  }

  isRecovered(): boolean {
    return !!this.socket.recovered;
  }

  open(): void {
    this.socket.connect();
  }

  close(): void {
    this.closes++;
    this.socket.disconnect();
  }

  cut(): void {
    this.socket.io?.engine?.close();
  }

  forgetSession(): void {
    const { socket } = this;
    this.forgottenSession = socket._pid ?? this.forgottenSession;
    socket._pid = socket._lastOffset = undefined;
  }

  forgetUser({ keepsUnsent }: { keepsUnsent: boolean }): void {
    const { socket } = this;
    socket.receiveBuffer = [];
    if (!keepsUnsent) [socket.sendBuffer, socket._queue] = [[], []];
    // Another namespace keeps the connection open, and with it the cookies of its handshake.
    if (!socket.io?._readyState?.startsWith('open')) return;
    socket.io.disconnect();
    socket.io.open();
  }

  private listen(): Observable<DriverEvent> {
    const { socket } = this;
    return new Observable((subscriber) => {
      const listeners = {
        connect: () => {
          // The request for a session may have been on its way as that was forgotten.
          if (socket._pid && socket._pid === this.forgottenSession) this.startAnew();
          else subscriber.next({ type: 'connected' });
        },
        disconnect: () => subscriber.next({ type: 'lost' }),
        // The client goes on trying, unless it is the server that has said no.
        connect_error: (error: unknown) =>
          subscriber.next({ type: 'lost', refusal: socket.active ? undefined : error }),
      };
      for (const [name, listener] of Object.entries(listeners)) {
        socket.on(name, listener);
        subscriber.add(() => socket.off(name, listener));
      }
    });
  }

  private startAnew(): void {
    this.close();
    this.forgetSession();
    this.open();
  }

  /** The client sends credentials on whichever connection it has by then, and waits for ever for none. */
  private guard(auth: Auth): Auth {
    if (typeof auth !== 'function') return auth;
    return async (send) => {
      const { closes } = this;
      try {
        await auth.call(this.socket, (credentials: object) => {
          if (closes === this.closes) send(credentials);
        });
      } catch (refusal) {
        if (!this.failures.observed) throw refusal;
        if (closes !== this.closes) return;
        this.close();
        this.failures.next({ type: 'lost', refusal });
      }
    };
  }
}

export function driveSocketIo(socket: SocketIoClient): Driver {
  return new SocketIoDriver(socket as Socket);
}
