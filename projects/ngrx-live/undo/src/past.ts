import { latest, sameValue, pickFields, Write } from 'ngrx-live/internal';
import { Change, Fields, idOf } from './change';
import { hasDetails, rowAfterWrites } from './rows';

/**
 * Finds what a write has replaced. Until it lands, others may change its row, and undoing it must then
 * give back their values. But the push of the write itself may come before its reply.
 */
export class Past {
  readonly #change: Change;
  readonly #accepted: Write<Fields>;
  /** Whether a row that is not in the collection is not on the server either. */
  readonly #isAbsenceKnown: boolean;
  /** For each written field, the values that it has had without the write, oldest first. */
  readonly #values = new Map<string, unknown[]>();
  /** The row without the write, when it was last there and whole. */
  #wholeRow?: Fields;
  /** The same, whole or not. */
  #lastRow?: Fields;

  constructor(change: Change, accepted: Write<Fields>, isAbsenceKnown: boolean) {
    this.#change = change;
    this.#accepted = accepted;
    this.#isAbsenceKnown = isAbsenceKnown;
  }

  get #write(): Write<Fields> {
    return latest(this.#accepted);
  }

  /** Looks at the row as the slice has it. Returns whether it is there. */
  look(): boolean {
    const { target } = this.#change;
    const id = idOf(this.#change);
    const row = rowAfterWrites(target, id, this.#write.editId);
    if (row) this.#take(row, { isWhole: hasDetails(target, id) });
    this.conclude(this.#write.changes);
    return !!row;
  }

  /** Sets the change's `before`, now that its fields are known to have become these. */
  conclude(saved: Fields): void {
    const write = this.#write;
    if (!this.#lastRow && write.fetched) this.#take(write.fetched, { isWhole: true });
    this.#change.before = this.#before(saved);
  }

  /** Whether a field's old value is one that has come since the write was made. */
  hasMetOthers(name: string): boolean {
    return !sameValue(this.#change.before?.[name], this.#values.get(name)?.[0]);
  }

  #take(row: Fields, { isWhole }: { isWhole: boolean }): void {
    const { changes } = this.#write;
    if (!this.#lastRow && this.#isEcho(row)) return;
    this.#lastRow = row;
    if (isWhole) this.#wholeRow = row;
    const { detailFields } = this.#change.target.engine.config;
    for (const name of Object.keys(changes)) {
      if (!isWhole && detailFields.includes(name) && row[name] === undefined) continue;
      const values = this.#values.get(name) ?? [];
      if (!values.length || !sameValue(values.at(-1), row[name])) values.push(row[name]);
      this.#values.set(name, values.slice(-8));
    }
  }

  /** A row that comes while an upsert or a command travels may be what that has made. */
  #isEcho(row: Fields): boolean {
    const fields = Object.entries(this.#write.changes);
    return (
      this.#change.before === null && fields.every(([name, value]) => sameValue(row[name], value))
    );
  }

  #before(saved: Fields): Change['before'] {
    const { operation, changes, fetched, command } = this.#write;
    if (operation === 'create') return null;
    if (operation === 'remove') return command ? (this.#lastRow ?? {}) : this.#wholeRow;
    if (!this.#lastRow) {
      // A command may bring back a row that another has taken away.
      const mayCreate = operation === 'upsert' || !!command;
      return mayCreate && (this.#isAbsenceKnown || fetched === null) ? null : undefined;
    }
    const names = Object.keys(changes);
    if (!names.every((name) => this.#values.has(name))) return undefined;
    const isOwn = (name: string, value: unknown): boolean =>
      sameValue(value, changes[name]) || sameValue(value, saved[name]);
    const oldValue = (name: string): unknown => {
      const [first, ...later] = this.#values.get(name) ?? [];
      const others = later.filter((value) => !isOwn(name, value));
      return others.length ? others[others.length - 1] : first;
    };
    const old = Object.fromEntries(names.map((name) => [name, oldValue(name)]));
    // A form sends its untouched fields too. They are no part of the step.
    return pickFields<Fields>(old, (name, value) => !sameValue(value, changes[name]));
  }
}
