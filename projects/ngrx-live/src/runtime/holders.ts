import { Subject } from 'rxjs';
import { Config } from '../state/config';
import { EntityFeatureState } from '../state/models';
import { currentId } from '../state/moved-rows';
import { lookUp, syncOf } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { TemporaryIds } from './temporary-ids';

interface HoldersHost<T> {
  readonly config: Config<T>;
  readonly state: EntityFeatureState<T>;
  readonly temporaryIds: TemporaryIds;
}

/** Some ids that a component shows, as `injectEntities` and a form do. */
interface Hold {
  readonly ids: readonly EntityId[];
  readonly withDetails?: boolean;
}

/** The register of who holds a feature's rows. The slice tells of most, and components add their own. */
export class Holders<T> {
  /** Emits when an id may have come to be watched, or ceased to be, with what has caused that. */
  readonly changes = new Subject<'component' | 'slice'>();
  /** Emits watched ids whose rows may have missed changes. */
  readonly stale = new Subject<readonly EntityId[]>();

  readonly #host: HoldersHost<T>;
  readonly #holds = new Set<Hold>();

  constructor(host: HoldersHost<T>) {
    this.#host = host;
  }

  get hasComponents(): boolean {
    return this.#holds.size > 0;
  }

  /** Whether the whole list is loaded, or on its way. It then holds every row, new ones too. */
  get holdsAll(): boolean {
    const { status, isPartial } = syncOf(this.#host.state).list;
    return status !== 'idle' && !isPartial;
  }

  /** Whether a row is in the collection, has a pending edit, was asked for or is known as deleted. */
  knows(id: EntityId): boolean {
    const { state } = this.#host;
    const { loads, pending, absences } = syncOf(state);
    const known = lookUp(state, id) ?? lookUp(pending, id) ?? lookUp(loads, id);
    return !!known || !!lookUp(absences, id)?.deleted;
  }

  /** Holds these ids for a component. Returns a function that ends that. */
  add(hold: Hold): () => void {
    const own = { ...hold, ids: [...hold.ids] };
    this.#holds.add(own);
    this.changes.next('component');
    return () => {
      this.#holds.delete(own);
      this.changes.next('component');
    };
  }

  /** The ids that components hold, by their keys. */
  ofComponents(): Map<string, EntityId> {
    return this.#asOnServer([...this.#holds], null);
  }

  /** The ids that someone is looking at: those of components, and the selected one. */
  watched({ withDetails = false } = {}): Map<string, EntityId> {
    const holds = [...this.#holds].filter((hold) => !withDetails || hold.withDetails);
    return this.#asOnServer(holds, this.#host.state.selectedId);
  }

  /** An id from a URL is text, a row may have got another, and a temporary one must reach no server. */
  #asOnServer(holds: readonly Hold[], selectedId: EntityId | null): Map<string, EntityId> {
    const { config, state, temporaryIds } = this.#host;
    const known = new Map<string, EntityId>();
    for (const held of temporaryIds.revise(
      [selectedId ?? [], ...holds.map(({ ids }) => ids)].flat(),
    )) {
      if (!temporaryIds.isReal(held)) continue;
      const id = currentId(state, held);
      const row = lookUp(state, id);
      known.set(keyOf(id), (row && config.idIn(row)) ?? id);
    }
    return known;
  }
}
