import type { EntityState } from '@ngrx/entity';
import { tableOf, withTable } from '../adapter/entity-state';
import { keepFrozen } from '../adapter/freezing';
import { Draft } from '../table/draft';
import { EntityId, Row } from '../table/table';
import { Config } from './config';
import { EntityFeatureState } from './models';
import { EMPTY, Registers, Sync, syncOf } from './sync-state';

type Name = keyof Registers<unknown>;

/** The changes that one action makes to a slice. It copies only the parts that were written to. */
export class Transaction<T> {
  /** The collection as users see it. */
  shown: Draft<T>;
  sync: Sync<T>;
  selectedId: EntityId | null;

  readonly #state: EntityFeatureState<T>;
  #drafts?: Map<Name, Draft<unknown>>;

  constructor(
    readonly config: Config<T>,
    state: EntityFeatureState<T>,
  ) {
    this.#state = state;
    this.shown = new Draft(tableOf(state), config.compare);
    this.sync = syncOf(state);
    this.selectedId = state.selectedId;
  }

  register<K extends Name>(name: K): Draft<Registers<T>[K]> {
    const drafts = (this.#drafts ??= new Map());
    if (!drafts.has(name)) drafts.set(name, new Draft(tableOf<unknown>(this.sync[name] ?? EMPTY)));
    return drafts.get(name);
  }

  // Most registers are empty most of the time, and each push asks several of them.
  size(name: Name): number {
    const stored = this.sync[name] ?? EMPTY;
    return this.#drafts?.get(name)?.size ?? (stored === EMPTY ? 0 : tableOf<unknown>(stored).size);
  }

  get<K extends Name>(name: K, id: EntityId): Registers<T>[K] | undefined {
    return this.size(name) ? this.register(name).get(id) : undefined;
  }

  /** The rows of a register as they are now, in order. Later writes do not disturb the loop. */
  *rows<K extends Name>(name: K): Generator<Row<Registers<T>[K]>> {
    this.#save(name);
    for (const chunk of this.register(name).base.chunks) yield* chunk;
  }

  clear(name: Name): void {
    for (const { id } of this.rows(name)) this.register(name).remove(id);
  }

  set(changes: Partial<Sync<T>>): void {
    this.sync = { ...this.sync, ...changes };
  }

  commit(): EntityFeatureState<T> {
    this.#drafts?.forEach((_, name) => this.#save(name));
    const { sync, selectedId } = this;
    const state = this.#state;
    const table = this.shown.commit();
    const base = tableOf(state);
    if (table === base && sync === syncOf(state) && selectedId === state.selectedId) return state;
    const next = withTable(state, table, { base, lazyEntities: this.config.lazyEntities });
    Object.assign(next, { selectedId, sync });
    if (typeof ngDevMode === 'undefined' || ngDevMode) keepFrozen(state, next, base);
    return next;
  }

  #save(name: Name): void {
    const draft = this.#drafts?.get(name);
    const table = draft?.commit();
    if (!table || table === draft?.base) return;
    this.#drafts?.delete(name);
    this.set({ [name]: table.size ? withTable({} as EntityState<unknown>, table) : EMPTY });
  }
}
