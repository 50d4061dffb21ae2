import type { NgZone } from '@angular/core';
import type { Action } from '@ngrx/store';
import { queueScheduler, Subject, Unsubscribable } from 'rxjs';
import { equal } from '../adapter/equality';
import { Clearing, clearingBetween, hasPassed, Owner, OwnerKey, ownerKey } from '../state/owner';
import { lookUp, syncOf } from '../state/sync-state';
import { EntityId } from '../table/table';
import { Binding, BindingHost, ReportedOwner } from './binding';

/** Gives a feature its user or its scope. */
export interface OwnerSource {
  /** Returns the same object until the value changes. */
  read(): ReportedOwner;
  /** Called when the app asks for a load. */
  beforeRead?(): void;
  /** Whether the last scope's screen is still there, as during a navigation. */
  isBetween?(): boolean;
  /** It is ended when another source takes this one's place. */
  readonly subscription: Unsubscribable;
}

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
  readonly isTimeTravelling: boolean;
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
  readonly sources = new Map<keyof Owner, OwnerSource>();
  /** Emits as a change begins. The slice is still that of the old owner. */
  readonly leaving = new Subject<OwnerChange<T>>();
  /** Emits once the slice is that of the new owner. */
  readonly entered = new Subject<OwnerChange<T>>();
  current: Binding<T>;
  /** The change that is under way. */
  change: OwnerChange<T> | null = null;
  /** Rises with each change that cancels the reads. */
  generation = 0;

  /** The user's bindings in other scopes, while they have writes. */
  private readonly left = new Set<Binding<T>>();
  /** What the sources gave at the last check. */
  private checked: readonly ReportedOwner[] = [];
  /** The user of the last change that went through. */
  private enteredUser: OwnerKey['user'];
  /** The binding whose screen is still there, though its scope has been left. */
  private onScreen: Binding<T> | null = null;

  constructor(private readonly host: BindingsHost<T>) {
    this.current = new Binding(host, {});
  }

  /** From now on this source names the user or the scope. */
  follow(part: keyof Owner, source: OwnerSource): void {
    this.sources.get(part)?.subscription.unsubscribe();
    this.sources.set(part, source);
    this.step(() => this.checkSlice());
  }

  /** The owner that the sources name at this moment. */
  read(): ReportedOwner {
    return this.host.temporaryIds.revise(Object.assign({}, ...this.#readParts()));
  }

  /** Begins a change, if the sources name another owner. */
  check(): void {
    if (this.change || !this.sources.size) return;
    if (this.onScreen && !this.sources.get('scope')?.isBetween?.()) this.#leaveScreen();
    const parts = this.#readParts();
    if (parts.every((part, index) => part === this.checked[index])) return;
    const owner = this.read();
    // Only time travel gives the slice to an owner as the sources do, and it must send nothing.
    if (this.#isShown(owner) && !this.#isShown(this.current.owner)) return;
    if (this.host.isTimeTravelling && ownerKey(owner).user === this.current.key.user) return;
    this.checked = parts;
    if (!this.current.belongsTo(owner)) this.#enter(owner);
  }

  /** Like `check`, for a slice that came from outside, and may be that of another owner. */
  checkSlice(): void {
    if (this.change || !this.sources.size) return;
    const owner = this.read();
    if (!this.current.belongsTo(owner) || !this.#isShown(owner)) this.#enter(owner);
  }

  /** Whether the store shows this binding, and its owner has not changed even in this tick. */
  isCurrent(binding: Binding<T>): boolean {
    this.check();
    return !this.change && binding === this.current;
  }

  /** Runs once all that is queued in the store has been reduced, and no change is under way. */
  step(run: () => void): void {
    this.#schedule(() => {
      this.check();
      if (this.change) this.step(run);
      else run();
    });
  }

  /** Dispatches for the current binding, unless it is being left. */
  readonly dispatch = (action: Action): void => {
    if (!this.change) this.host.dispatch(action);
  };

  /** The binding for a write that was made under this owner. */
  of(owner: ReportedOwner): Binding<T> {
    const known = this.#find(owner);
    if (known) return known;
    const binding = new Binding(this.host, owner);
    binding.ownState = this.host.reduce(undefined, { type: '' });
    if (binding.key.user === this.current.key.user) this.#keepWhileWriting(binding);
    else binding.end();
    return binding;
  }

  /**
   * The binding for a write to these rows. While a navigation is under way, the screen that is being
   * left may still save rows of its own scope. Rows that both scopes have are of neither.
   */
  ofRows(ids: readonly EntityId[], made: Binding<T>): Binding<T> {
    const { onScreen } = this;
    const has = ({ state }: Binding<T>): boolean => ids.some((id) => lookUp(state, id));
    if (!onScreen || made !== this.current || !has(onScreen)) return made;
    return has(made) ? this.of({ ...made.owner, scope: null }) : onScreen;
  }

  /** Ends a binding in another scope, if it has no write left. */
  release(binding: Binding<T>): void {
    if (binding.writes || !this.left.has(binding)) return;
    // A write that was made in this tick may still be in the store's queue.
    void Promise.resolve().then(() => {
      if (!binding.writes && binding !== this.onScreen && this.left.delete(binding)) binding.end();
    });
  }

  /** Treats the user as a new one, whatever the sources say. */
  reset(clearing: Clearing): void {
    const { change } = this;
    this.#endAll();
    if (!change) this.#begin(this.read(), clearing);
    else if (change.clearing !== 'user') change.to.end();
  }

  /** Ends every binding, for good. The store hears no more of them. */
  retire(): void {
    this.sources.clear();
    this.#endAll();
  }

  /** Whoever finds the store's queue idle works all of it off, so that must be in Angular's zone. */
  #schedule(run: () => void): void {
    this.host.zone.run(() => queueScheduler.schedule(run));
  }

  /** Runs at once. The steps and actions that it queues wait until it has returned. */
  #holdingQueue(run: () => void): void {
    let hasRun = false;
    const runOnce = (): void => {
      if (hasRun) return;
      hasRun = true;
      run();
    };
    // An idle scheduler runs it now. A busy one holds the queue already, and would run it too late.
    this.#schedule(runOnce);
    runOnce();
  }

  #enter(owner: ReportedOwner): void {
    const key = ownerKey(owner);
    const { key: oldKey } = this.current;
    // What the end of a binding sets off must find the change under way, or it acts as the old user.
    this.#holdingQueue(() => {
      if (hasPassed('user', oldKey, key)) this.#endAll();
      this.#begin(owner, clearingBetween([oldKey, this.#shownKey()], key));
    });
  }

  #begin(owner: ReportedOwner, clearing: Clearing): void {
    const from = this.current;
    const to = this.#find(owner) ?? new Binding(this.host, owner);
    const isBareReset = clearing === 'reset' && to.key.user === this.enteredUser;
    const change = { from, to, clearing, isBareReset };
    this.change = change;
    this.#schedule(() => {
      this.leaving.next(change);
      // These three join the store's queue together, so that nothing comes between them.
      this.#schedule(() => (from.ownState ??= this.host.state));
      this.host.dispatch(this.host.actionFor(change));
      this.#schedule(() => this.#finish(change));
    });
  }

  #finish(change: OwnerChange<T>): void {
    const { from, to } = change;
    if (from !== to && !from.hasEnded) this.#keepWhileWriting(from);
    this.left.delete(to);
    if (to === this.onScreen) this.onScreen = null;
    else if (change.clearing === 'scope' && from !== to) this.onScreen ??= from;
    to.ownState = null;
    this.current = to;
    this.change = null;
    this.checked = [];
    if (!keepsRequests(change)) this.generation++;
    // The store was reset while the change was under way.
    if (to.hasEnded) return this.reset('reset');
    this.enteredUser = to.key.user;
    this.entered.next(change);
    this.check();
  }

  #leaveScreen(): void {
    const { onScreen } = this;
    this.onScreen = null;
    if (onScreen) this.release(onScreen);
  }

  #keepWhileWriting(binding: Binding<T>): void {
    this.left.add(binding);
    this.release(binding);
  }

  #endAll(): void {
    const all = [this.current, ...this.left];
    this.left.clear();
    this.onScreen = null;
    // What ends with them, such as an unsent write, is no longer the store's to hear.
    this.current.ownState ??= this.host.state;
    for (const binding of all) binding.end();
  }

  #find(owner: ReportedOwner): Binding<T> | undefined {
    const all = [this.current, ...this.left];
    return all.find((binding) => !binding.hasEnded && binding.belongsTo(owner));
  }

  #isShown(owner: Owner): boolean {
    return equal(this.#shownKey(), ownerKey(owner));
  }

  #shownKey(): OwnerKey {
    return this.host.temporaryIds.revise(syncOf(this.host.state).owner ?? {});
  }

  #readParts(): ReportedOwner[] {
    return Array.from(this.sources.values(), (source) => source.read());
  }
}
