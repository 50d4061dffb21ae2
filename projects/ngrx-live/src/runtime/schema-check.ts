import { Config } from '../state/config';
import { pickFields } from '../state/fields';
import { EntityId } from '../table/table';
import { Binding } from './binding';
import { Originals } from './originals';
import { changesBetween, disagrees, noiseBetween, without } from './outputs';
import { badRecord, Outcome, validate } from './schema';

/** Some fields of a row, as a patch or a write's reply brings them. */
export interface Part<T> {
  readonly id: EntityId;
  readonly changes: Partial<T>;
  /** The row that they are for. */
  row(): T | null;
  /** Called if the row must be read again, as the schema could not judge them for certain. */
  onDoubt(): void;
}

/** A record that the schema took, and what it made of it. */
interface Original<T> {
  readonly record: Partial<T>;
  readonly entity: T;
}

/**
 * Runs a feature's schema for one binding. A schema need not take its own output, so a part is laid
 * over the row's original record, and not over the row.
 */
export class SchemaCheck<T> {
  readonly originals: Originals<T, Original<T>>;

  readonly #config: Config<T>;

  constructor(config: Config<T>, binding: Binding<T>) {
    this.#config = config;
    this.originals = new Originals(binding);
  }

  /** The schema's output. It throws for a record that the schema refuses. */
  whole(record: unknown): T {
    const { originals } = this;
    const config = this.#config;
    const outcome = validate(config, record);
    if (outcome.issues) {
      const [issue] = outcome.issues;
      const blamesSetup = issue?.isAsynchronous && originals.isEmpty;
      throw Object.assign(
        badRecord(config, config.idIn(record), issue),
        blamesSetup && { blamesSetup },
      );
    }
    const id = config.idIn(outcome.value);
    if (id !== null) originals.set(id, { record: record as T, entity: outcome.value });
    return outcome.value;
  }

  /** The changes to make to the row. It throws if the schema refuses the record with the part. */
  part(part: Part<T>): Partial<T> {
    const { id, changes } = part;
    const original = this.originals.get(id);
    if (!original) return this.#partWithoutOriginal(part);

    const row = part.row();
    const record = { ...original.record, ...changes };
    const outcome = validate(this.#config, record);
    if (outcome.issues) {
      // The original may have lost a race, or lack a write, and be to blame.
      if (row && disagrees<T>(original.entity, row)) return this.#partWithoutOriginal(part);
      throw badRecord(this.#config, id, outcome.issues[0]);
    }
    const named = pickFields<T>(outcome.value, (name) => name in changes);
    const derived = this.#derivedFields(original.entity, outcome.value, record, changes);
    const checked = { ...named, ...derived };
    const entity = { ...original.entity, ...checked };
    const isFieldByField =
      !Object.keys(derived).length && Object.keys(changes).every((name) => name in named);
    if (!isFieldByField && row && disagrees(entity, { ...row, ...checked })) part.onDoubt();
    this.originals.set(id, { record, entity });
    return checked;
  }

  /** What the schema has changed beside the fields that were sent. */
  #derivedFields(before: T, after: T, record: object, sent: Partial<T>): Partial<T> {
    const others = without(changesBetween(before, after), Object.keys(sent));
    if (!Object.keys(others).length) return others;
    const again = validate(this.#config, record);
    return again.issues ? others : without(others, noiseBetween(after, again.value));
  }

  /** The app has made the row, or restored it. It stands in for the original as far as it can. */
  #partWithoutOriginal(part: Part<T>): Partial<T> {
    const config = this.#config;
    const { id, changes } = part;
    const row = part.row() ?? ({} as T);
    const alone = validate(config, changes);
    const outcome: Outcome<T> = alone.issues ? validate(config, { ...row, ...changes }) : alone;
    if (outcome.issues) {
      const issue = outcome.issues.find(({ path }) => path[0] in changes);
      const rowPasses = !validate(config, row).issues;
      if (issue || rowPasses) throw badRecord(config, id, issue ?? outcome.issues[0]);
      part.onDoubt();
      return changes;
    }
    if (outcome === alone) this.originals.set(id, { record: changes, entity: outcome.value });
    const checked = pickFields<T>(outcome.value, (name) => name in changes);
    const isRenamed = Object.keys(changes).some((name) => !(name in checked));
    const hasDerived = outcome !== alone;
    if ((isRenamed || hasDerived) && disagrees(outcome.value, { ...row, ...checked }))
      part.onDoubt();
    return checked;
  }
}

const byBinding = new WeakMap<object, unknown>();

export function schemaCheckOf<T>(config: Config<T>, binding: Binding<T>): SchemaCheck<T> {
  if (!byBinding.has(binding)) byBinding.set(binding, new SchemaCheck(config, binding));
  return byBinding.get(binding) as SchemaCheck<T>;
}
