import type { EntityId } from '../table/table';

// A sparse record has only some of its fields. The dialects know which those are, and bring the
// code that reads them, so that other apps do not carry it.

/** Makes entities of the records of one binding's reads. */
export interface SparseReader<T> {
  /** The keys of the rows that may lack fields, or have old ones. A `PUT` must read them first. */
  readonly incomplete: ReadonlySet<string>;
  ofWhole(record: object): T;
  ofSparse(record: object): T;
}

/** A record before `map` and the schema, and what they made of it. */
interface Original<T> {
  readonly record: object;
  readonly entity: T;
}

/** All that it needs of the core, as the dialects import no code from there. */
interface SparseTools<T> {
  readonly config: { readonly schema?: unknown; idIn(entity: unknown): EntityId | null };
  readonly kind: { readonly map?: unknown; readonly etagField?: string };
  /** Runs `map` alone. */
  readonly parser: { parse(record: unknown): T };
  readonly originals: {
    get(id: EntityId): Original<T> | undefined;
    set(id: EntityId, original: Original<T>): void;
  };
  /** Runs `map` and the schema, and throws for a bad record. */
  readonly check: (record: object) => T;
  readonly confirmed: (id: EntityId) => T | null;
  readonly equal: (a: unknown, b: unknown) => boolean;
  readonly merge: (entity: T, changes: Partial<T>) => T;
}

export type SparseReaderFactory<T> = (tools: SparseTools<T>) => SparseReader<T>;
