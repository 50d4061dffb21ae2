import assert from 'node:assert/strict';
import { anyExcuse, assertEqualUnless } from '../excuses';
import { DETAIL } from '../records';
import { failedLoad } from './failed-load';

// Law 12: a part is never taken for the whole.

/** An update is sent, whose entity the server will store in place of its row. */
export function checkWholeUpdate({ edit, entity }, { fields }) {
  const { collection } = edit.observer;
  for (const field of fields.filter((name) => !(name in edit.changes))) {
    assert(field in entity, `law 12: an update would erase ${field} on the server`);
    const version = collection.lastHad(entity, field);
    assert(version, `law 11: an update carries the ${field} of another collection`);
    if (field !== DETAIL) continue;
    assert(version >= edit.knownVersion, 'law 12: an update carries details known to be stale');
  }
}

/** Before a page is delivered. Returns the check for after it. */
export function watchPage({ client, feature }) {
  const before = client.read(feature.selectIds);
  return () => {
    for (const id of before) assert(client.row(id), `law 12: a page removed row ${id}`);
  };
}

/**
 * A frame reaches the store. A row that the feed has said is gone takes its details with it, even
 * if it is back in the same frame. The answer to a subscription says so of a row yet to be created.
 */
export function noteRemovedDetails({ observer, detailed }, removedIds) {
  for (const id of removedIds)
    if (observer?.heard.has(`${id} deleted`) && detailed.has(Number(id)))
      detailed.set(Number(id), { wasRemoved: true });
}

/** Details stay once they have come, and until then a row is not `'loaded'`. */
export function checkDetails({ client, feature, observer, detailed }) {
  for (const id of detailed.keys()) if (!client.row(id)) detailed.delete(id);
  for (const row of client.read(feature.selectAll)) {
    const { id } = row;
    if (DETAIL in row) {
      if (!observer.editsOf(id).length) detailed.set(id, { wasRemoved: false });
      continue;
    }
    const status = client.read(feature.selectStatusById(id));
    assert.notEqual(status, 'loaded', `law 12: the summary of row ${id} counts as loaded`);
    if (!detailed.has(id)) continue;
    const isExcused = anyExcuse({
      'details go with a pushed delete of their row': detailed.get(id).wasRemoved,
      'details go with a row that was deleted, and is back as another':
        observer.collection.deleted.has(id),
    });
    assert(isExcused, `law 12: row ${id} lost its details`);
    detailed.delete(id);
  }
}

/** At rest, the selected row has the details that the server has. */
export function checkSelectedDetails({ client, feature, observer }) {
  const row = client.read(feature.selectSelected);
  if (!row) return;
  const truth = observer.collection.get(row.id);
  assertEqualUnless(row, truth, 'laws 9 and 12: the selected row', failedLoad(client, row.id));
}
