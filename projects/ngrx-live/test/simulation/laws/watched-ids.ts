import assert from 'node:assert/strict';
import { assertEqualUnless } from '../excuses';
import { summaryOf } from '../records';
import { realIdOf } from '../watcher';
import { failedLoad } from './failed-load';
import { checkNoTemporaryId } from './temporary-ids';

const realIdsOf = (targets) => targets.map(realIdOf).filter((id) => id !== undefined);
export const heldIds = ({ watchers }) => realIdsOf(watchers.flatMap(({ targets }) => targets()));

/** The library calls the feed's `subscribe` or `unsubscribe`. */
export function checkSubscription(screen, method, ids) {
  const { feed, selectedId, setting } = screen;
  const { connection, asked } = feed;
  checkNoTemporaryId({ args: ids, scope: null });
  for (const id of ids) {
    assert.equal(asked.has(Number(id)), method === 'unsubscribe', `needless ${method} of ${id}`);
  }
  if (method === 'unsubscribe') return;

  assert(feed.connected || setting.saysOnlyLive, 'a feed that is reconnecting is to subscribe');
  assert(connection.observer.isCurrent(connection), 'law 11: the old feed is to subscribe');
  const watched = [...heldIds(screen), ...realIdsOf([selectedId ?? []].flat())];
  for (const id of ids) {
    assert(watched.includes(Number(id)), `law 11: ${id} is subscribed to, and not watched here`);
  }
}

/** At rest, the server pushes just the watched ids, and their rows are as it has them. */
export function checkWatchedAtRest(screen) {
  const { client, feature, feed, observer, watchers } = screen;
  const selectedId = client.read(feature.selectSelectedId);
  const selected = selectedId !== null && selectedId > 0 ? [Number(selectedId)] : [];
  const held = heldIds(screen);
  if (feed.isById) {
    assert.deepEqual(feed.subscribed, new Set([...held, ...selected]), 'the subscribed ids');
  }

  // To select a row does not load it.
  for (const id of [...held, ...selected.filter(client.row)]) {
    const status = client.read(feature.selectStatusById(id));
    assert.notEqual(status, 'loading', 'law 10');
    const [shown, truth] = [client.row(id), observer.collection.get(id)].map(summaryOf);
    assertEqualUnless(shown, truth, `law 9: watched row ${id}`, failedLoad(client, id));
  }
  for (const { targets, entities } of watchers) {
    const rows = realIdsOf(targets()).map(client.row).filter(Boolean);
    assert.deepEqual(entities(), rows, 'injectEntities');
  }
}
