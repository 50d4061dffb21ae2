import type { RestRequestInfo } from 'ngrx-live';
import { at, isJsonObject } from './json';

export const ETAG = '@odata.etag';

/** Drops the annotations that describe the reply. The row's tag stays, under one name. */
export function recordOf(body: unknown): unknown {
  if (!isJsonObject(body)) return body;
  const fields = Object.entries(body).filter(([key]) => !key.startsWith('@'));
  // OData 4.01 may leave out the prefix.
  const tag = body[ETAG] ?? body['@etag'];
  return Object.fromEntries(tag ? [...fields, [ETAG, tag]] : fields);
}

/**
 * The `If-Match` of a write to this row. Without one, OData makes a create of an update whose row
 * has gone. But `*` passes any check, so it is not for a service that gives tags.
 * The name is in lower case, as a batch needs it.
 */
export function preconditionOf<T>(
  row: unknown,
  { operation, command }: RestRequestInfo<T>,
  { usesTags }: { usesTags: boolean },
): Record<string, string> {
  if (operation.startsWith('create')) return {};
  const tag = at(row, ETAG);
  if (typeof tag === 'string') return { 'if-match': tag };
  return operation.startsWith('update') && !command && !usesTags ? { 'if-match': '*' } : {};
}
