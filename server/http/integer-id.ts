import { notFound } from './http-error';

/** Reads an integer id from a path. SQLite alone would also take `047` or `47.0` for 47. */
export function integerId(noun: string, id: string | number): number {
  return /^[1-9]\d{0,14}$/.test(String(id)) ? Number(id) : notFound(noun, id);
}
