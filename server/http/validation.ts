import { z } from 'zod';
import { HttpError } from './http-error';

/** Checks input from a client. A failure is a 400 that names each field and its cause. */
export function validate<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  const result = schema.safeParse(input);
  if (result.success) return result.data;

  const fields = new Map<string, string>();
  for (const issue of result.error.issues) {
    if (issue.code === 'unrecognized_keys') {
      for (const key of issue.keys) fields.set(key, `There is no field "${key}".`);
    } else if (issue.path.length === 0) {
      throw new HttpError(400, issue.message);
    } else {
      const field = String(issue.path[0]);
      if (!fields.has(field)) fields.set(field, issue.message);
    }
  }
  throw new HttpError(400, [...fields.values()].join(' '), Object.fromEntries(fields));
}

/**
 * An object with the given fields and no others. Clients send whole records back, so the fields
 * that the server owns are dropped instead of refused.
 */
export function record<Shape extends z.ZodRawShape>(
  fields: z.ZodObject<Shape>,
  serverOwned: readonly string[] = [],
): z.ZodType<z.output<z.ZodObject<Shape>>> {
  return z
    .looseObject({}, 'Expected a JSON object.')
    .transform((input): unknown =>
      Object.fromEntries(Object.entries(input).filter(([key]) => !serverOwned.includes(key))),
    )
    .pipe(fields.strict());
}

/** Trimmed text. SQLite cannot give back a NUL or half of a surrogate pair, so those are refused. */
export function text(label: string, min: number, max: number): z.ZodString {
  return z
    .string({ error: ({ input }) => `${label} ${input == null ? 'is required' : 'must be text'}.` })
    .trim()
    .min(min, `${label} is required.`)
    .max(max, `${label} must have at most ${max} characters.`)
    .regex(/^[^\0\p{Surrogate}]*$/u, `${label} holds a character that is not text.`);
}
