import { ignoreElements, map, merge, Observable, Subject, toArray } from 'rxjs';
import { parentRefused } from '../runtime/errors';
import { mapValues } from '../runtime/map-values';
import { pickFields } from '../state/fields';
import { EntityId, keyOf } from '../table/table';
import { Amendable, Write } from './write';
import { Ending } from './write-set';

/** Whether a value can equal this id by no coincidence, as with a UUID. */
export function isUnmistakable(id: EntityId): boolean {
  return typeof id === 'string' && id.length >= 16;
}

/** Whether a write is a create, or the upsert of a new row. */
export function makesNewRow({
  operation,
  rowExists,
}: Pick<Write<unknown>, 'operation' | 'rowExists'>): boolean {
  return operation === 'create' || (operation === 'upsert' && !rowExists);
}

/** A create of an id that the app has made. It emits if the server gives the row another. */
interface Create {
  readonly write: Write<unknown>;
  readonly ended: Subject<readonly [from: EntityId, to: EntityId]>;
}

/** What a write is to send, once its parents are saved. */
type Revision = (write: Write<unknown>) => Pick<Amendable<unknown>, 'changes' | 'body'>;

/** Where a write may hold the id of another row. */
export function referencesOf<T>({ context, changes, body }: Write<T>): unknown[] {
  return [changes, body, context.binding.owner.scope];
}

/** An observable tells its subscribers in turn, so the other features may yet have the old user. */
function tellOtherFeatures({ context }: Write<unknown>, tell: () => void): void {
  if (context.binding.hasEnded) void Promise.resolve().then(tell);
  else tell();
}

/**
 * Laws 13 and 15: knows the creates that a write must wait for, in any feature. A short id may stand
 * in a write by chance. Waiting is safe, so the write waits, but it is neither refused nor changed.
 */
export class Parents {
  readonly #creates = new Map<string, Create[]>();

  add(write: Write<unknown>): void {
    const { ownsId, id } = write;
    if (ownsId || !makesNewRow(write)) return;
    this.#creates.set(keyOf(id), [...this.#createsOf(id), { write, ended: new Subject() }]);
  }

  /** Lets the children of a create go on. One that was dropped has no ending. */
  end(write: Write<unknown>, ending?: Ending<unknown>): void {
    const { key, id, ownsId, context } = write;
    if (ownsId && ending) {
      const { outcome } = ending;
      const realId = keyOf(outcome.id) === keyOf(id) ? undefined : outcome.id;
      tellOtherFeatures(write, () => context.engine.temporaryIds.settle(id, realId));
    }
    const create = this.#createsOf(id).find((other) => other.write.key === key);
    if (!create) return;
    const others = this.#createsOf(id).filter((other) => other !== create);
    if (others.length) this.#creates.set(keyOf(id), others);
    else this.#creates.delete(keyOf(id));

    // An upsert may have found its row.
    const isSure = ending && isUnmistakable(id) && !(write.fetched && 'message' in ending.outcome);
    tellOtherFeatures(write, () => {
      if (isSure && ending.verdict.kind === 'refused') return create.ended.error(parentRefused(id));
      if (isSure) create.ended.next([id, ending.outcome.id]);
      create.ended.complete();
    });
  }

  /**
   * Emits once the parents of a write are saved, and errors if one is refused. Gives `null` if it has
   * none. With `isEarlier`, the creates of ids that the app has made count too.
   */
  awaitedBy(
    write: Write<unknown>,
    { isFirstOfRow }: { isFirstOfRow: boolean },
    isEarlier?: (create: Write<unknown>) => boolean,
  ): Observable<Revision> | null {
    const { temporaryIds } = write.context.engine;
    const references = referencesOf(write);
    // A write behind the create of its own row waits there.
    const all = [isFirstOfRow && !write.ownsId && write.id, references];
    const creates = isEarlier ? this.mentionedBy(write).filter((c) => isEarlier(c.write)) : [];
    const hasTemporary = temporaryIds.mentionsPending(all) || temporaryIds.mentionsLost(references);
    if (!hasTemporary && !creates.length) return null;

    const real$ = temporaryIds.whenReal(all).pipe(ignoreElements());
    return merge(real$, ...creates.map(({ ended }) => ended)).pipe(
      toArray(),
      map((renames): Revision => {
        const newIds = new Map(renames);
        return ({ changes, body }) =>
          mapValues(temporaryIds.revise({ changes, body }), (value) => newIds.get(value) ?? value);
      }),
    );
  }

  #createsOf(id: EntityId): Create[] {
    return this.#creates.get(keyOf(id)) ?? [];
  }

  mentionedBy(write: Write<unknown>): Create[] {
    if (!this.#creates.size) return [];
    const { engine, binding } = write.context;
    const changes = pickFields(write.changes, (name) => name !== engine.config.idField);
    const creates = new Set<Create>();
    const collect = (data: unknown, isCandidate: (create: Create) => boolean): unknown =>
      mapValues(data, (value) => {
        for (const create of this.#createsOf(value)) if (isCandidate(create)) creates.add(create);
        return value;
      });
    collect([changes, write.body], () => true);
    // The scope, and an id that rows share, can only name a row of another collection.
    const sharedId = isUnmistakable(write.id) && write.id;
    collect([binding.owner.scope, sharedId], (create) => create.write.context.binding !== binding);
    return [...creates];
  }
}
