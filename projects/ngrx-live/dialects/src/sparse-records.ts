import type { RestOptions } from 'ngrx-live';

type Sparse<T> = NonNullable<RestOptions<T>['ɵsparse']>;
type Tools<T> = Parameters<Sparse<T>['readerFor']>[0];

/**
 * Law 12 for a record with only some of its fields. `map` and a schema are written for whole
 * records, so it is laid over its row's original. What that changes is laid over the row.
 */
class SparseRecords<T> {
  readonly incomplete = new Set<string>();

  constructor(private readonly tools: Tools<T>) {}

  ofWhole(record: object): T {
    const { check, config, kind, originals } = this.tools;
    // `map` may change its record in place.
    const entity = check({ ...record });
    const key = this.keyOf(entity);
    this.incomplete.delete(key);
    if (kind.map || config.schema) originals.set(key, { record, entity });
    return entity;
  }

  ofSparse(record: object): T {
    const { config, confirmed, equal, kind, merge, originals } = this.tools;
    const alone = this.mapped(record);
    const defaults = this.mapped({});
    const id = config.idIn(alone) ?? config.idIn(record);
    const row = id === null ? null : confirmed(id);
    if (id === null || !row) return this.noteIncomplete(this.ofWhole(record));

    const original = originals.get(id);
    // A row that came by a push or a create has no original. Without `map`, it can stand for one.
    const standIn = kind.map ? null : row;
    const before = original?.entity ?? standIn ?? defaults;
    const after = this.ofWhole({ ...(original?.record ?? standIn), ...record });
    const told = Object.entries(after as object).filter(([name, value]) => {
      const isIn = (other: Partial<T>): boolean => equal(value, other[name as keyof T]);
      // The original may lack a write or a push, so a value that it has too may still be news.
      return name in record || !isIn(before) || (isIn(alone) && !isIn(defaults));
    });
    const changes = Object.fromEntries(told);
    if (Object.keys(row).every((name) => name in changes)) return merge(row, changes as Partial<T>);
    // A new tag would vouch for fields that were not read.
    if (kind.etagField) delete changes[kind.etagField];
    return this.noteIncomplete(merge(row, changes as Partial<T>));
  }

  private mapped(record: object): Partial<T> {
    try {
      return this.tools.parser.parse({ ...record }) ?? {};
    } catch {
      return {};
    }
  }

  private noteIncomplete(entity: T): T {
    this.incomplete.add(this.keyOf(entity));
    return entity;
  }

  private keyOf(entity: T): string {
    return `${this.tools.config.idIn(entity)}`;
  }
}

/** The options of a dialect whose server may send only some fields, in the reads that `isIn` picks. */
export function sparseIf<T>(isIn: Sparse<T>['isIn']): Pick<RestOptions<T>, 'ɵsparse'> {
  return { ɵsparse: { isIn, readerFor: (tools) => new SparseRecords(tools) } };
}
