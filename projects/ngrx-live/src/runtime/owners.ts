import { DestroyRef, Injector } from '@angular/core';
import type { Action } from '@ngrx/store';
import { Unsubscribable } from 'rxjs';
import { equal } from '../adapter/equality';
import { clearingBetween, hasPassed, Owner, OwnerKey, ownerKey } from '../state/owner';
import { lookUp, syncOf } from '../state/sync-state';
import { EntityId } from '../table/table';
import { Binding, OWNER, ReportedOwner } from './binding';
import type { OwnerChange } from './bindings';
import type { Runtime } from './runtime';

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

/** Who the owner was when an action joined the store's queue. */
interface Stamp {
  readonly owner: ReportedOwner;
  readonly otherActions: number;
}

/** Follows a feature's user and scope, and knows under which each action was made. Only their plugins bring it. */
export class Owners<T> {
  /** The binding whose screen is still there, though its scope has been left. */
  onScreen: Binding<T> | null = null;

  readonly #runtime: Runtime<T>;
  readonly #sources = new Map<keyof Owner, OwnerSource>();
  /** What the sources gave at the last check. */
  #checked: readonly ReportedOwner[] = [];
  readonly #stamps = new WeakMap<Action, Stamp>();
  readonly #madeUnder = new WeakMap<Action, ReportedOwner>();
  /** An action that is not queued is reduced before this hears that it was dispatched. */
  readonly #reducedAtOnce = new WeakSet<Action>();
  /** How many actions that are not the feature's have been reduced. */
  #otherActions = 0;

  constructor(runtime: Runtime<T>) {
    this.#runtime = runtime;
  }

  /** From now on this source names the user or the scope. */
  follow(part: keyof Owner, source: OwnerSource): void {
    this.#sources.get(part)?.subscription.unsubscribe();
    this.#sources.set(part, source);
    this.#runtime.bindings.step(() => this.checkSlice());
  }

  /** The owner that the sources name at this moment. */
  read(): ReportedOwner {
    return this.#runtime.temporaryIds.revise(Object.assign({}, ...this.#readSources()));
  }

  /** Begins a change, if the sources name another owner. */
  check(): void {
    const { bindings, isTimeTravelling } = this.#runtime;
    const { change, current } = bindings;
    if (change) return;
    if (this.onScreen && !this.#sources.get('scope')?.isBetween?.())
      this.#leaveScreen(this.onScreen);
    const values = this.#readSources();
    if (values.every((value, index) => value === this.#checked[index])) return;
    const owner = this.read();
    // Only time travel gives the slice to an owner as the sources do, and it must send nothing.
    if (this.#isShown(owner) && !this.#isShown(current.owner)) return;
    if (isTimeTravelling && ownerKey(owner).user === current.key.user) return;
    this.#checked = values;
    if (!bindings.current.belongsTo(owner)) this.#enter(owner);
  }

  /** Like `check`, for a slice that came from outside, and may be that of another owner. */
  checkSlice(): void {
    const { change, current } = this.#runtime.bindings;
    if (change) return;
    const owner = this.read();
    if (!current.belongsTo(owner) || !this.#isShown(owner)) this.#enter(owner);
  }

  /** A change has gone through. */
  noteChange({ from, to, clearing }: OwnerChange<T>): void {
    if (to === this.onScreen) this.onScreen = null;
    else if (clearing === 'scope' && from !== to) this.onScreen ??= from;
    this.#checked = [];
  }

  /** Hears each action as it is dispatched. */
  noteDispatched(action: Action): void {
    if (!this.#needsOwner(action) || this.#reducedAtOnce.delete(action)) return;
    this.#stamps.set(action, { owner: this.read(), otherActions: this.#otherActions });
  }

  /** Hears each action once it is reduced. */
  noteReduced(action: Action): void {
    const kind = this.#runtime.kinds.get(action.type);
    if (!kind) this.#otherActions++;
    if (kind === 'read') this.#sources.forEach((source) => source.beforeRead?.());
    this.check();
    if (this.#needsOwner(action)) this.#madeUnder.set(action, this.#ownerOf(action));
  }

  /** Whether an action that came during a change is meant for the next owner. One without data need only be the user's. */
  isForNext(action: Action, { holdsData }: { holdsData: boolean }): boolean {
    const madeUnder = ownerKey(this.#madeUnder.get(action) ?? {});
    const now = ownerKey(this.read());
    return holdsData ? equal(madeUnder, now) : madeUnder.user === now.user;
  }

  /**
   * The binding for a write to these rows. While a navigation is under way, the screen that is being
   * left may still save rows of its own scope. Rows that both scopes have are of neither.
   */
  bindingOf(action: Action, ids: readonly EntityId[]): Binding<T> {
    const { onScreen } = this;
    const { bindings } = this.#runtime;
    const owner = this.#madeUnder.get(action);
    const made = owner ? bindings.of(owner) : bindings.current;
    const has = ({ state }: Binding<T>): boolean => ids.some((id) => lookUp(state, id));
    if (!onScreen || made !== bindings.current || !has(onScreen)) return made;
    return has(made) ? bindings.of({ ...made.owner, scope: null }) : onScreen;
  }

  /** The injector in which a binding's back end or feed is made. It ends when the binding is done. */
  injectorFor(binding: Binding<T>, parent: Injector): Injector {
    if (!binding.hasOwner) return parent;
    const parentRef = parent.get(DestroyRef);
    const providers = [{ provide: OWNER, useValue: binding.owner }];
    const injector = Injector.create({ providers, parent });
    const subscription = binding.done.subscribe();
    const forget = parentRef.onDestroy(() => subscription.unsubscribe());
    subscription.add(() => {
      forget();
      injector.destroy();
    });
    return injector;
  }

  #enter(owner: ReportedOwner): void {
    const { bindings } = this.#runtime;
    const key = ownerKey(owner);
    const { key: oldKey } = bindings.current;
    let hasBegun = false;
    const begin = (): void => {
      if (hasBegun) return;
      hasBegun = true;
      if (hasPassed('user', oldKey, key)) bindings.endAll();
      bindings.begin(owner, clearingBetween([oldKey, this.#shownKey()], key));
    };
    // What the end of a binding sets off must find the change under way, so it must wait in the store's
    // queue. An idle queue runs this now, and is held by it. A busy one would run it too late.
    bindings.schedule(begin);
    begin();
  }

  #leaveScreen(binding: Binding<T>): void {
    this.onScreen = null;
    this.#runtime.bindings.release(binding);
  }

  #needsOwner({ type }: Action): boolean {
    return (this.#runtime.kinds.get(type) ?? 'own') !== 'own';
  }

  /** An action that was queued before this one may be what changed the scope. Then it is in order. */
  #ownerOf(action: Action): ReportedOwner {
    const now = this.read();
    const stamp = this.#stamps.get(action);
    this.#stamps.delete(action);
    if (!stamp) this.#reducedAtOnce.add(action);
    if (!stamp || stamp.owner.user === null) return now;
    const isNewUser = hasPassed('user', ownerKey(stamp.owner), ownerKey(now));
    return isNewUser || stamp.otherActions === this.#otherActions ? stamp.owner : now;
  }

  #isShown(owner: Owner): boolean {
    return equal(this.#shownKey(), ownerKey(owner));
  }

  #shownKey(): OwnerKey {
    const { temporaryIds, state } = this.#runtime;
    return temporaryIds.revise(syncOf(state).owner ?? {});
  }

  #readSources(): ReportedOwner[] {
    return Array.from(this.#sources.values(), (source) => source.read());
  }
}
