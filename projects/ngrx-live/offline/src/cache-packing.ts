import { isPlain } from 'ngrx-live/internal';
import { CachePart } from './cache-format';

// IndexedDB writes and reads the name of each field of each object, which slows the start from a
// long list. So rows that are alike are stored as their values, under one list of names.

type Row = Record<string, unknown>;

/** A part whose rows all have these fields, in this order. */
export interface PackedPart extends Omit<CachePart, 'rows'> {
  readonly names: readonly string[];
  /** Those of the first row, then those of the second, and so on. */
  readonly values: readonly unknown[];
}

/** Gives the part itself if its rows are not alike. */
export function pack(part: CachePart): CachePart | PackedPart {
  const { rows = [], ...rest } = part;
  const names = rows.length > 1 ? Object.keys(rows[0] as Row) : [];
  if (!names.length || !rows.every((row) => hasJust(names, row))) return part;
  const values: unknown[] = [];
  for (const row of rows) values.push(...Object.values(row as Row));
  return { ...rest, names, values };
}

export function unpack(part: CachePart | PackedPart): CachePart {
  if (!('names' in part)) return part;
  const { names, values, ...rest } = part;
  // A copy has all its fields from the start, which is quicker than adding them one by one.
  const blank: Row = Object.fromEntries(names.map((name) => [name, null]));
  const rows: Row[] = [];
  for (let start = 0; start < values.length; start += names.length) {
    const row = { ...blank };
    for (let at = 0; at < names.length; at++) row[names[at]] = values[start + at];
    rows.push(row);
  }
  return { ...rest, rows };
}

function hasJust(names: readonly string[], row: unknown): boolean {
  const own = isPlain(row) ? Object.keys(row) : [];
  return own.length === names.length && own.every((name, at) => name === names[at]);
}
