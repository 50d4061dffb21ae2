import { Subject } from 'rxjs';
import { Config } from '../state/config';
import { EntityFeatureState } from '../state/models';
import { lookUp } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { TemporaryIds } from './temporary-ids';

interface WatchedHost<T> {
  readonly config: Config<T>;
  readonly state: EntityFeatureState<T>;
  readonly temporaryIds: TemporaryIds;
}

/** The ids that someone is looking at: the selected one, and those of `injectEntities`. */
export class WatchedIds<T> {
  /** Emits when an id may have come or gone. */
  readonly changes = new Subject<void>();
  /** Emits watched ids whose rows may have missed changes. */
  readonly outdated = new Subject<readonly EntityId[]>();

  private readonly lists = new Set<readonly EntityId[]>();
  private readonly detailed = new Set<readonly EntityId[]>();

  constructor(private readonly host: WatchedHost<T>) {}

  /** Whether any `injectEntities` is there. */
  get isHeld(): boolean {
    return this.lists.size > 0;
  }

  /** Watches these ids. Returns a function that ends that. */
  add(ids: readonly EntityId[], { withDetails = false } = {}): () => void {
    const own = [...ids];
    if (withDetails) this.detailed.add(own);
    this.lists.add(own);
    this.changes.next();
    return () => {
      this.lists.delete(own);
      this.detailed.delete(own);
      this.changes.next();
    };
  }

  outdate(ids: readonly EntityId[]): void {
    this.outdated.next(ids);
  }

  /** Those of `injectEntities`, by their keys, as the server knows them. */
  held(): Map<string, EntityId> {
    return this.#asOnServer([...this.lists].flat());
  }

  /** Like `held`, with the selected id. */
  all(): Map<string, EntityId> {
    return this.#asOnServer([this.host.state.selectedId ?? [], ...this.lists].flat());
  }

  /** Those whose details are on show: the selected one, and those of forms. */
  withDetails(): EntityId[] {
    const { state, temporaryIds } = this.host;
    const ofForms = this.detailed.size ? temporaryIds.revise([...this.detailed].flat()) : [];
    return state.selectedId == null ? ofForms : [state.selectedId, ...ofForms];
  }

  /** An id from a URL is text, and a temporary one must reach no server. */
  #asOnServer(ids: readonly EntityId[]): Map<string, EntityId> {
    const { config, state, temporaryIds } = this.host;
    const known = new Map<string, EntityId>();
    for (const id of temporaryIds.revise(ids)) {
      if (!temporaryIds.isReal(id)) continue;
      const row = lookUp(state, id);
      known.set(keyOf(id), (row && config.idIn(row)) ?? id);
    }
    return known;
  }
}
