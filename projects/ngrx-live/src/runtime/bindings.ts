import type { NgZone } from '@angular/core';
import type { Action } from '@ngrx/store';
import { queueScheduler, Subject } from 'rxjs';
import { Clearing, OwnerKey } from '../state/owner';
import { Binding, BindingHost, ReportedOwner } from './binding';
import type { Owners } from './owners';

/** A change of owner. The two bindings are one if only the slice was another owner's. */
export interface OwnerChange<T> {
  readonly from: Binding<T>;
  readonly to: Binding<T>;
  readonly clearing: Clearing;
  /** Whether it is a reset that names no other user. The old one may then still be signed in. */
  readonly isBareReset: boolean;
}

export interface BindingsHost<T> extends BindingHost<T> {
  readonly zone: NgZone;
  /** The action that gives the slice to its next owner. */
  actionFor(change: OwnerChange<T>): Action;
}

/** Whether what was asked for before a change is still wanted after it. */
export function keepsRequests<T>({ from, to, clearing }: OwnerChange<T>): boolean {
  return clearing === 'nothing' || from === to;
}

/**
 * Knows which binding is current (law 11).
 *
 * The store queues actions, so a change takes a moment: actions of the old owner may stand before
 * the one that clears the slice. Nothing is sent and no reply is taken until it has gone through.
 */
export class Bindings<T> {
  /** Only with a user or a scope. Without them, the binding changes only when the store is reset. */
  owners?: Owners<T>;
  /** Emits as a change begins. The slice is still that of the old owner. */
  readonly leaving = new Subject<OwnerChange<T>>();
  /** Emits once the slice is that of the new owner. */
  readonly entered = new Subject<OwnerChange<T>>();
  current: Binding<T>;
  /** The change that is under way. */
  change: OwnerChange<T> | null = null;
  /** Rises with each change that cancels the reads. */
  generation = 0;

  readonly #host: BindingsHost<T>;
  /** The user's bindings in other scopes, while they have writes. */
  readonly #left = new Set<Binding<T>>();
  /** The user of the last change that went through. */
  #enteredUser: OwnerKey['user'];

  constructor(host: BindingsHost<T>) {
    this.#host = host;
    this.current = new Binding(host, {});
  }

  /** Begins a change, if the user or the scope is another by now. */
  check(): void {
    this.owners?.check();
  }

  /** Whether the store shows this binding, and its owner has not changed even in this tick. */
  isCurrent(binding: Binding<T>): boolean {
    this.check();
    return !this.change && binding === this.current;
  }

  /** Runs once all that is queued in the store has been reduced, and no change is under way. */
  step(run: () => void): void {
    this.schedule(() => {
      this.check();
      if (this.change) this.step(run);
      else run();
    });
  }

  /** Dispatches for the current binding, unless it is being left. */
  readonly dispatch = (action: Action): void => {
    if (!this.change) this.#host.dispatch(action);
  };

  /** The binding for a write that was made under this owner. */
  of(owner: ReportedOwner): Binding<T> {
    const known = this.#find(owner);
    if (known) return known;
    const binding = new Binding(this.#host, owner);
    binding.ownState = this.#host.reduce(undefined, { type: '' });
    if (binding.key.user === this.current.key.user) this.#keepWhileWriting(binding);
    else binding.end();
    return binding;
  }

  /** Ends a binding in another scope, if it has no write left. */
  release(binding: Binding<T>): void {
    if (binding.writes || !this.#left.has(binding)) return;
    // A write that was made in this tick may still be in the store's queue.
    void Promise.resolve().then(() => {
      if (!binding.writes && binding !== this.owners?.onScreen && this.#left.delete(binding))
        binding.end();
    });
  }

  /** Treats the user as a new one, whatever the sources say. */
  reset(clearing: Clearing): void {
    const { change } = this;
    this.endAll();
    if (!change) this.begin(this.owners?.read() ?? {}, clearing);
    else if (change.clearing !== 'user') change.to.end();
  }

  /** Ends every binding, for good. The store hears no more of them. */
  retire(): void {
    this.owners = undefined;
    this.endAll();
  }

  /** Whoever finds the store's queue idle works all of it off, so that must be in Angular's zone. */
  schedule(run: () => void): void {
    this.#host.zone.run(() => queueScheduler.schedule(run));
  }

  /** Gives the slice to an owner. */
  begin(owner: ReportedOwner, clearing: Clearing): void {
    const from = this.current;
    const to = this.#find(owner) ?? new Binding(this.#host, owner);
    const isBareReset = clearing === 'reset' && to.key.user === this.#enteredUser;
    const change = { from, to, clearing, isBareReset };
    this.change = change;
    this.schedule(() => {
      this.leaving.next(change);
      // These three join the store's queue together, so that nothing comes between them.
      this.schedule(() => (from.ownState ??= this.#host.state));
      this.#host.dispatch(this.#host.actionFor(change));
      this.schedule(() => this.#finish(change));
    });
  }

  #finish(change: OwnerChange<T>): void {
    const { from, to } = change;
    if (from !== to && !from.hasEnded) this.#keepWhileWriting(from);
    this.#left.delete(to);
    this.owners?.noteChange(change);
    to.ownState = null;
    this.current = to;
    this.change = null;
    if (!keepsRequests(change)) this.generation++;
    // The store was reset while the change was under way.
    if (to.hasEnded) return this.reset('reset');
    this.#enteredUser = to.key.user;
    this.entered.next(change);
    this.check();
  }

  #keepWhileWriting(binding: Binding<T>): void {
    this.#left.add(binding);
    this.release(binding);
  }

  endAll(): void {
    const all = [this.current, ...this.#left];
    this.#left.clear();
    if (this.owners) this.owners.onScreen = null;
    // What ends with them, such as an unsent write, is no longer the store's to hear.
    this.current.ownState ??= this.#host.state;
    for (const binding of all) binding.end();
  }

  #find(owner: ReportedOwner): Binding<T> | undefined {
    const all = [this.current, ...this.#left];
    return all.find((binding) => !binding.hasEnded && binding.belongsTo(owner));
  }
}
