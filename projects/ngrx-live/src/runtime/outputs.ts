import { pickFields } from '../state/fields';
import { sameValue } from '../state/same-value';

// A `map` or a schema makes new values each time that it runs, so these compare by what they hold.

type Field<T> = keyof T & string;

/** The fields of `after` that are other than in `before`. One that has gone is `undefined`. */
export function changesBetween<T>(before: T, after: T): Partial<T> {
  const names = Object.keys({ ...before, ...after } as object) as Field<T>[];
  const changed = names.filter((name) => !sameValue(before[name], after[name]));
  return Object.fromEntries(changed.map((name) => [name, after[name]])) as Partial<T>;
}

/** The fields that two runs on one record disagree on, such as a generated default. */
export function noiseBetween<T>(first: T, second: T): string[] {
  return Object.keys(changesBetween(first, second));
}

export function without<T>(fields: Partial<T>, names: readonly string[]): Partial<T> {
  return names.length ? pickFields(fields, (name) => !names.includes(name)) : fields;
}

/** Whether a row has another value in a field that `output` has. */
export function disagrees<T>(output: Partial<T>, row: T): boolean {
  return Object.entries(output).some(
    ([name, value]) => value !== undefined && !sameValue(value, row[name as Field<T>]),
  );
}
