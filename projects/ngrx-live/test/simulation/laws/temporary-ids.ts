import assert from 'node:assert/strict';
import { assertEqualUnless } from '../excuses';

// Law 13, as to temporary ids. An edit's `parent` is the create whose temporary id its `ref`
// mentions, and its `place.parent` the one that its scope mentions.

/** Nothing else that travels in a history is negative. */
const TEMPORARY_ID = /-\d/;

/** Whether an edit mentions a new entity that will never have an id, or that of an earlier user. */
export function isOrphan({ parent, place }) {
  return [parent, place?.parent].some(
    (create) =>
      create && (create.outcome === 'refused' || create.observer.hasEnded || isOrphan(create)),
  );
}

export function checkNoTemporaryId({ args, scope }) {
  const text = JSON.stringify([args, scope]);
  assert(!TEMPORARY_ID.test(text), `law 13: a temporary id was sent in ${text}`);
}

export function checkRealId({ id, edit, changes, entity }) {
  if (!edit.parent) return;
  // 'merge' leaves out of the changes what the row has already.
  const ref = changes.ref ?? entity?.ref;
  const real = edit.mention(edit.parent.realId);
  // If the row had the real id already the field is untouched, and a merge keeps a later change.
  const isMerged =
    edit.operation === 'update' && edit.observer.collection.hasReplaced({ id, ref }, 'ref', real);
  assertEqualUnless(ref, real, 'law 13: the real id is sent', {
    'a merge keeps a later reference': isMerged,
  });
}
