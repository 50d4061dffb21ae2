import type { EntityId } from 'ngrx-live';
import { lookUp } from 'ngrx-live/internal';
import type { Fields, Target } from './change';

const plain = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

/** Whether a field is named for a feature, as `project` and `project_id` are for `projects`. */
function refersTo(field: string, owner: Target, target: Target): boolean {
  const stem = plain(field).replace(/id$/, '');
  if (stem === 'parent') return owner === target;
  const plurals = [stem, `${stem}s`, `${stem}es`, stem.replace(/y$/, 'ies')];
  return !!stem && plurals.includes(plain(target.engine.config.name));
}

/**
 * The ids that rows have got as they were created again. References are followed only when they are
 * used, since the rows that hold them keep the old ids.
 */
export class Successors {
  /** For each feature, the new ids by the old ones as text. */
  readonly #ids = new Map<Target, Map<string, EntityId>>();
  /** The temporary ids whose creates are about to be accepted. */
  readonly #promised = new Set<EntityId>();

  add(target: Target, oldId: EntityId, newId: EntityId): void {
    this.#ids.set(target, (this.#ids.get(target) ?? new Map()).set(`${oldId}`, newId));
    if (target.engine.temporaryIds.mentionsLost(newId)) this.#promised.add(newId);
  }

  /** From now on the id's own status tells whether it is going to be real. */
  claim(id: EntityId): void {
    this.#promised.delete(id);
  }

  forget(target: Target): void {
    this.#ids.delete(target);
  }

  /** A row's fields, with the latest id in each reference. */
  follow(owner: Target, fields: Fields): Fields {
    const { temporaryIds, config } = owner.engine;
    const followed = { ...temporaryIds.revise(fields) };
    for (const [name, value] of Object.entries(fields)) {
      if (name === config.idField) continue;
      if (typeof value !== 'string' && typeof value !== 'number') continue;
      for (const target of this.#ids.keys()) {
        // Nothing else looks like a temporary id, so one that has not become real means its row.
        const isReference = refersTo(name, owner, target) || temporaryIds.mentionsLost(value);
        if (isReference) followed[name] = this.#latest(target, followed[name] as EntityId);
      }
    }
    return followed;
  }

  #latest(target: Target, first: EntityId): EntityId {
    const { temporaryIds } = target.engine;
    const seen = new Set<string>();
    let latest = first;
    for (let id: EntityId | undefined = first; id !== undefined && !seen.has(`${id}`);) {
      id = temporaryIds.revise(id);
      seen.add(`${id}`);
      // A create that was refused, or taken back, has made no row to refer to.
      if (this.#promised.has(id) || !temporaryIds.mentionsLost(id)) latest = id;
      // A server may give a deleted row's id to another.
      if (lookUp(target.engine.state, id)) break;
      id = this.#ids.get(target)?.get(`${id}`);
    }
    return latest;
  }
}
