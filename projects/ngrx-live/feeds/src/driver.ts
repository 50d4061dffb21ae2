import type { Observable } from 'rxjs';

export type DriverEvent =
  | { readonly type: 'connected' }
  /** An attempt has failed, or the connection was lost. `refusal` says why the server turned it down. */
  | { readonly type: 'lost'; readonly refusal?: unknown };

/** What is the same in every transport's client. */
export interface Driver {
  /** It may repeat an event. */
  readonly events$: Observable<DriverEvent>;
  isConnected(): boolean;
  /** Whether the client is connected, or is going to try by itself. */
  isActive(): boolean;
  open(): void;
  /** It may return a promise, which is awaited before the next `open`. */
  close(): unknown;
  /** Ends the connection as a failing network would, so that the app's own handlers see a reconnect. */
  cut?(): void;
  /** Whether the server has given this connection an earlier one's session, with all that it had joined. */
  isRecovered?(): boolean;
  /** Has the next connection ask for no earlier session. */
  forgetSession?(): void;
  /** Drops whatever else a closed client would carry over to the next user. */
  forgetUser?(options: { keepsUnsent: boolean }): void;
}
