import type { Action } from '@ngrx/store';
import { Subject } from 'rxjs';
import type { Runtime } from './runtime';

/**
 * What an action of a feature is: a `write` or a `read` that the app may await, a change to the
 * `slice` alone, another `request` of the app, or the library's `own`.
 */
export type ActionKind = 'write' | 'read' | 'slice' | 'request' | 'own';

/** Hands the store's actions to the parts. It holds back those that come while the owner changes. */
export class ActionGate<T> {
  readonly actions = new Subject<Action>();
  /** The `generation` of the bindings in which each read was asked for. */
  readonly generations = new WeakMap<Action, number>();

  readonly #runtime: Runtime<T>;

  constructor(runtime: Runtime<T>) {
    this.#runtime = runtime;
  }

  /** Hears each action once it is reduced. */
  pass(action: Action): void {
    const { bindings, kinds } = this.#runtime;
    const kind = kinds.get(action.type) ?? 'own';
    bindings.owners?.noteReduced(action);
    if (!bindings.change) this.#forward(action);
    else if (kind !== 'own') this.#holdBack(action, kind);
  }

  #forward(action: Action): void {
    const { bindings, kinds } = this.#runtime;
    if (kinds.get(action.type) === 'read') this.generations.set(action, bindings.generation);
    this.actions.next(action);
  }

  /** For an action that was reduced into a slice which is about to pass to another owner. */
  #holdBack(action: Action, kind: ActionKind): void {
    const runtime = this.#runtime;
    const { bindings } = runtime;
    const holdsData = kind === 'write' || kind === 'slice';
    if ((kind === 'write' && runtime.hasBackend()) || bindings.change?.clearing === 'nothing') {
      bindings.step(() => this.#forward(action));
    } else if (bindings.owners?.isForNext(action, { holdsData }) ?? true) {
      // What the reducer did for it is cleared with the rest.
      bindings.step(() => runtime.dispatch(action));
    }
  }
}
