import { isPlatformServer } from '@angular/common';
import {
  ApplicationRef,
  inject,
  Injector,
  makeStateKey,
  PendingTasks,
  PLATFORM_ID,
  TransferState,
} from '@angular/core';
import { finalize, Observable, tap } from 'rxjs';
import { equal } from '../adapter/equality';
import { asJson } from './errors';

/** Hands the replies of a rendering server to the browser. It is made in an injection context. */
export class ServerReplies {
  readonly onServer = isPlatformServer(inject(PLATFORM_ID));

  readonly #transfer = inject(TransferState);
  readonly #tasks = inject(PendingTasks);
  /** The replies serve the app's start. Later they are old. */
  areFresh = !this.onServer && !this.#transfer.isEmpty;

  constructor() {
    if (!this.areFresh) return;
    const injector = inject(Injector);
    // The app is still being created, and cannot be injected yet.
    void Promise.resolve()
      .then(() => injector.get(ApplicationRef).whenStable())
      .catch(() => undefined)
      .then(() => this.expire());
  }

  expire(): void {
    this.areFresh = false;
  }

  /** On the server: holds the page back until the reply is in, and writes the reply into it. */
  record(key: string, reply$: Observable<unknown>): Observable<unknown> {
    return reply$.pipe(
      tap((reply) => {
        // The page is written after `map`, which may change the reply, so it gets the copy.
        const copy = asJson(reply);
        // Dates and instances would reach the browser as something else, so it asks for those.
        if (equal(reply, copy)) this.#transfer.set(makeStateKey<unknown>(key), copy);
      }),
      finalize(this.#tasks.add()),
    );
  }

  /** In the browser: the recorded reply, once. */
  take(key: string): { readonly reply: unknown } | null {
    const stateKey = makeStateKey<unknown>(key);
    if (!this.areFresh || !this.#transfer.hasKey(stateKey)) return null;
    const reply = this.#transfer.get(stateKey, null);
    this.#transfer.remove(stateKey);
    return { reply };
  }
}
