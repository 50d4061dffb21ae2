import type { SaveResult } from 'ngrx-live';
import { confirmedIn, sameValue, pickFields, Write } from 'ngrx-live/internal';
import { Change, Fields, idOf, Target, withoutBookkeeping } from './change';
import { hasMovedOn } from './rows';

/** Tells the user's own doing from that of others, in the rows that an inverse would delete. */
export class CreatedRows {
  readonly #target: Target;
  readonly #isKept: (change: Change) => boolean;
  /** The changes that have created rows, by the ids that these have now. */
  readonly #creates = new Map<string, Change>();

  constructor(target: Target, isKept: (change: Change) => boolean) {
    this.#target = target;
    this.#isKept = isKept;
  }

  clear(): void {
    this.#creates.clear();
  }

  /** A field that the server has given another value is its own, and may change with each write. */
  add(change: Change, reply: Fields | null): void {
    const isTaken = (name: string, value: unknown): boolean =>
      !reply || !(name in reply) || sameValue(reply[name], value);
    const written = this.#target.engine.temporaryIds.revise(change.after ?? {});
    change.untaken = pickFields<Fields>(written, (name, value) => !isTaken(name, value));
    change.after = withoutBookkeeping(this.#target, pickFields<Fields>(written, isTaken));
    for (const [key, old] of this.#creates) {
      if (this.#isKept(old)) break;
      this.#creates.delete(key);
    }
    this.#creates.set(`${idOf(change)}`, change);
  }

  /** The last chance to see what others have done, before the user's own write blurs it. */
  beforeOwnWrite({ id }: Write<Fields>): void {
    const created = this.#creates.get(`${id}`);
    if (created && hasMovedOn(created)) created.isTouched = true;
  }

  afterOwnWrite({ changes }: Write<Fields>, { id, entity: reply }: SaveResult<Fields>): void {
    const created = this.#creates.get(`${id}`);
    if (!created) return;
    const { state, config } = this.#target.engine;
    const row = confirmedIn(state, id);
    const isTold = (name: string): boolean =>
      name in (reply ?? {}) || config.detailFields.includes(name);
    const tellsAll = !!row && !!reply && Object.keys({ ...changes, ...row }).every(isTold);
    created.resting = tellsAll ? row : undefined;
  }
}
