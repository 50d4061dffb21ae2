import { InjectionToken } from '@angular/core';
import type { Action } from '@ngrx/store';
import { NEVER, Observable, ReplaySubject, Subject, throwError } from 'rxjs';
import { equal } from '../adapter/equality';
import { EntityFeatureState } from '../state/models';
import { Owner, OwnerKey, ownerKey } from '../state/owner';
import { TemporaryIds } from './temporary-ids';

/** Whom a back end or a feed is made for. */
export const OWNER = /* @__PURE__ */ new InjectionToken<Owner>('ngrx-live owner');

/** An owner, and whether the user's source has yet to say anything. */
export interface ReportedOwner extends Owner {
  readonly isUserUnknown?: boolean;
}

/** What a binding needs of its feature. */
export interface BindingHost<T> {
  readonly temporaryIds: TemporaryIds;
  readonly state: EntityFeatureState<T>;
  dispatch(action: Action): void;
  reduce(state: EntityFeatureState<T> | undefined, action: Action): EntityFeatureState<T>;
}

/**
 * A feature under one user and one scope. Each request, write and feed belongs to one binding for
 * good. The store shows the current one. One that was left keeps a slice of its own, so that its
 * writes go on through the same steps, unseen.
 */
export class Binding<T> {
  /** Emits once nothing more may be sent for it. */
  readonly ended = new ReplaySubject<void>(1);
  /** Completes once it has ended, and so have its writes. */
  readonly done = new Subject<never>();
  hasEnded = false;
  /** How many of its writes have not ended. */
  writes = 0;
  /** Its slice, while the store shows that of another. */
  ownState: EntityFeatureState<T> | null = null;

  readonly #host: BindingHost<T>;
  readonly #reported: ReportedOwner;

  constructor(host: BindingHost<T>, reported: ReportedOwner) {
    this.#host = host;
    this.#reported = reported;
  }

  /** A scope stays the same when a temporary id in it becomes real. */
  get owner(): ReportedOwner {
    return this.#host.temporaryIds.revise(this.#reported);
  }

  get key(): OwnerKey {
    return ownerKey(this.owner);
  }

  get hasOwner(): boolean {
    return Object.keys(this.key).length > 0;
  }

  get state(): EntityFeatureState<T> {
    return this.ownState ?? this.#host.state;
  }

  /** Why it has no server to ask, or `null`. */
  get obstacle(): string | null {
    const { user, scope } = this.#reported;
    if (user === null) return 'nobody is signed in.';
    return scope === null ? 'it has no scope at the moment.' : null;
  }

  /** Whether a request can be made at once. */
  get isReady(): boolean {
    return !this.obstacle && this.#host.temporaryIds.isReal(this.#reported.scope);
  }

  belongsTo(owner: ReportedOwner): boolean {
    const key = ownerKey(this.#host.temporaryIds.revise(owner));
    return this.#reported.isUserUnknown === owner.isUserUnknown && equal(this.key, key);
  }

  /** Emits when a request can be made. For an owner that is yet to come, it waits for ever. */
  whenReady(): Observable<unknown> {
    const { obstacle } = this;
    if (!obstacle) return this.#host.temporaryIds.whenReal(this.#reported.scope);
    const isNobody = this.#reported.user === null && !this.#reported.isUserUnknown;
    return isNobody ? throwError(() => new Error(obstacle)) : NEVER;
  }

  /** Applies an action to its slice. */
  dispatch(action: Action): void {
    if (this.ownState) this.ownState = this.#host.reduce(this.ownState, action);
    else this.#host.dispatch(action);
  }

  /** Like `dispatch`, for an outcome. The app hears it in any scope, but never as another user. */
  announce(action: Action): void {
    this.dispatch(action);
    if (this.ownState && !this.hasEnded) this.#host.dispatch(action);
  }

  end(): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.ended.next();
    this.ended.complete();
    this.endWrites(0);
  }

  endWrites(count: number): void {
    this.writes -= count;
    if (this.hasEnded && !this.writes) this.done.complete();
  }
}
