import type { Action } from '@ngrx/store';
import { Subject } from 'rxjs';
import { equal } from '../adapter/equality';
import { hasPassed, ownerKey } from '../state/owner';
import { Binding, ReportedOwner } from './binding';
import { Bindings } from './bindings';

/**
 * What an action of a feature is: a `write` or a `read` that the app may await, a change to the
 * `slice` alone, another `request` of the app, or the library's `own`.
 */
export type ActionKind = 'write' | 'read' | 'slice' | 'request' | 'own';

export interface GateHost {
  readonly kinds: ReadonlyMap<string, ActionKind>;
  hasBackend(): boolean;
  dispatch(action: Action): void;
}

/** Who the owner was when an action joined the store's queue. */
interface Stamp {
  readonly owner: ReportedOwner;
  readonly otherActions: number;
}

/** Hands the store's actions to the jobs, each under the owner that it was dispatched under. */
export class ActionGate<T> {
  readonly actions = new Subject<Action>();
  /** The `generation` of the bindings in which each read was asked for. */
  readonly generations = new WeakMap<Action, number>();

  private readonly stamps = new WeakMap<Action, Stamp>();
  private readonly owners = new WeakMap<Action, ReportedOwner>();
  /** An action that is not queued is reduced before this hears that it was dispatched. */
  private readonly reducedAtOnce = new WeakSet<Action>();
  /** How many actions that are not the feature's have been reduced. */
  private otherActions = 0;

  constructor(
    private readonly host: GateHost,
    private readonly bindings: Bindings<T>,
  ) {}

  /** Hears each action as it is dispatched. */
  stamp(action: Action): void {
    if (!this.#needsOwner(action) || this.reducedAtOnce.delete(action)) return;
    this.stamps.set(action, { owner: this.bindings.read(), otherActions: this.otherActions });
  }

  /** Hears each action once it is reduced. */
  pass(action: Action): void {
    const { bindings } = this;
    const kind = this.host.kinds.get(action.type);
    if (!kind) this.otherActions++;
    if (kind === 'read') bindings.sources.forEach((source) => source.beforeRead?.());
    bindings.check();
    if (this.#needsOwner(action)) this.owners.set(action, this.#ownerOf(action));
    if (!bindings.change) this.#forward(action);
    else if (kind && kind !== 'own') this.#holdBack(action, kind);
  }

  /** The binding that a write was made under. */
  bindingOf(action: Action): Binding<T> {
    const owner = this.owners.get(action);
    return owner ? this.bindings.of(owner) : this.bindings.current;
  }

  #needsOwner({ type }: Action): boolean {
    return this.bindings.sources.size > 0 && (this.host.kinds.get(type) ?? 'own') !== 'own';
  }

  /** An action that was queued before this one may be what changed the scope. Then it is in order. */
  #ownerOf(action: Action): ReportedOwner {
    const now = this.bindings.read();
    const stamp = this.stamps.get(action);
    this.stamps.delete(action);
    if (!stamp) this.reducedAtOnce.add(action);
    if (!stamp || stamp.owner.user === null) return now;
    const isNewUser = hasPassed('user', ownerKey(stamp.owner), ownerKey(now));
    return isNewUser || stamp.otherActions === this.otherActions ? stamp.owner : now;
  }

  #forward(action: Action): void {
    if (this.host.kinds.get(action.type) === 'read') {
      this.generations.set(action, this.bindings.generation);
    }
    this.actions.next(action);
  }

  /** For an action that was reduced into a slice which is about to pass to another owner. */
  #holdBack(action: Action, kind: ActionKind): void {
    const { bindings, host } = this;
    const isRemoteWrite = kind === 'write' && host.hasBackend();
    if (isRemoteWrite || bindings.change?.clearing === 'nothing') {
      bindings.step(() => this.#forward(action));
    } else if (this.#isForNextOwner(action, kind)) {
      // What the reducer did for it is cleared with the rest.
      bindings.step(() => host.dispatch(action));
    }
  }

  #isForNextOwner(action: Action, kind: ActionKind): boolean {
    const madeUnder = ownerKey(this.owners.get(action) ?? {});
    const now = ownerKey(this.bindings.read());
    const holdsData = kind === 'write' || kind === 'slice';
    return holdsData ? equal(madeUnder, now) : madeUnder.user === now.user;
  }
}
