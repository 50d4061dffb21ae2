import { inject, Injector, runInInjectionContext } from '@angular/core';
import { confirmedIn } from '../state/sync-state';
import { Binding } from './binding';
import { Client } from './client';
import { BackendContext, BackendKind, BackendOptions, EntityBackend } from './entity-backend';
import { hint } from './hint';
import { Parser } from './parser';
import { Runtime } from './runtime';
import { ServerReplies } from './server-replies';

/** One client, and one back end, for each binding of a feature. It is made in an injection context. */
export class Clients<T> {
  readonly serverReplies = new ServerReplies();
  readonly parser: Parser<T>;

  readonly #injector = inject(Injector);
  readonly #clients = new WeakMap<Binding<T>, Client<T>>();
  #ownerless?: EntityBackend<T>;

  constructor(
    readonly runtime: Runtime<T>,
    readonly kind: BackendKind<T>,
    readonly options: BackendOptions<T>,
  ) {
    this.parser = new Parser(runtime.config.idIn, kind.map);
  }

  get current(): Client<T> {
    return this.of(this.runtime.bindings.current);
  }

  of(binding: Binding<T>): Client<T> {
    const client = this.#clients.get(binding) ?? new Client(this, binding);
    this.#clients.set(binding, client);
    return client;
  }

  createBackend(binding: Binding<T>): EntityBackend<T> {
    const create = (): EntityBackend<T> =>
      runInInjectionContext(
        this.runtime.bindings.owners?.injectorFor(binding, this.#injector) ?? this.#injector,
        () => this.kind.create(this.#contextFor(binding)),
      );
    return this.kind.outlivesReset && !binding.hasOwner ? (this.#ownerless ??= create()) : create();
  }

  #contextFor(binding: Binding<T>): BackendContext<T> {
    const { name, idIn, idOf } = this.runtime.config;
    return {
      name,
      idIn,
      idOf,
      idInRecord: (record) => this.parser.idIn(record),
      scope: binding.owner.scope ?? {},
      confirmed: (id) => confirmedIn(binding.state, id),
      assertSameUser: () => this.of(binding).assertSameUser(),
      hint: (topic, text) => {
        if (typeof ngDevMode === 'undefined' || ngDevMode) hint(this.runtime.config, topic, text);
      },
    };
  }
}
