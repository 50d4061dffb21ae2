import { tableOf } from '../adapter/entity-state';
import { when } from '../runtime/listener';
import { Part } from '../runtime/part';
import { Runtime } from '../runtime/runtime';
import { EntityFeatureState } from '../state/models';
import { confirmedIn, lookUp, syncOf } from '../state/sync-state';
import { EntityId, keyOf } from '../table/table';
import { Loader } from './loader';
import { Reader } from './reader';
import { ReadingActions } from './reading-actions';

interface StaleRow {
  readonly id: EntityId;
  /** The slice's clock as a feed told of it. Without this, it counts only while it is watched. */
  readonly toldAt?: number;
}

/**
 * The queue of stale rows. It reads those again that are held, and loads the absent rows that
 * components hold. Each waits for a free request, so a row that scrolls by is never asked for.
 */
export function staleRowsPart<T>(
  runtime: Runtime<T, ReadingActions<T>>,
  reader: Reader<T>,
  loader: Loader<T>,
): Part<T> {
  const { holders, bindings, groups } = runtime;
  const queue = new Map<string, StaleRow>();
  let held: ReadonlyMap<string, EntityId> = new Map();
  /** The serial number of the rows that the reducer last marked as stale. */
  let lastMarked = 0;
  /** A resync reads only what is held. The rest of its slice is stale, once someone watches it. */
  let resync: { readonly state: EntityFeatureState<T>; readonly read: Set<string> } | undefined;

  function add(ids: Iterable<EntityId>, toldAt?: number): void {
    for (const id of ids)
      queue.set(keyOf(id), { id, toldAt: toldAt ?? queue.get(keyOf(id))?.toldAt });
  }

  function hasMissedResync(id: EntityId): boolean {
    if (!resync || resync.read.has(keyOf(id)) || holders.holdsAll) return false;
    const wasKnown =
      confirmedIn(resync.state, id) || lookUp(syncOf(resync.state).absences, id)?.deleted;
    return !!wasKnown && !lookUp(runtime.sync.loads, id);
  }

  function followHolders(): void {
    const before = held;
    held = holders.ofComponents();
    const hasFailed = (id: EntityId): boolean =>
      !before.has(keyOf(id)) && lookUp(runtime.sync.loads, id)?.status === 'failed';
    add([...held.values()].filter(hasFailed));
    if (resync) add([...holders.watched().values()].filter(hasMissedResync));
    check();
  }

  function noteResync(): void {
    const { state, config } = runtime;
    const watched = [...holders.watched().values()];
    const read = new Set(watched.filter((id) => lookUp(state, id)).map(keyOf));
    resync = holders.holdsAll ? undefined : { state, read };
    add(watched.filter(hasMissedResync));
    // An absent row that is only selected has had no read to outrank an older version that comes late.
    const id = state.selectedId;
    if (id != null && resync && config.versionOf && !holders.knows(id)) add([id]);
  }

  function invalidate(ids: readonly EntityId[]): void {
    const isHeld = (id: EntityId): boolean => holders.holdsAll || holders.knows(id);
    add(
      ids.filter((id) => !isHeld(id)),
      runtime.sync.clock,
    );
    loader.refreshRows(ids.filter(isHeld));
  }

  function loadAbsent(): void {
    for (const [key, id] of held) {
      if (holders.knows(id) || runtime.sync.list.status === 'loading' || loader.isReading(id))
        continue;
      if (reader.isBusy()) return;
      queue.delete(key);
      loader.loadRow(id);
    }
  }

  function refreshQueued(): void {
    const watched = holders.watched();
    const oldestRequest = tableOf(runtime.sync.open).chunks[0]?.[0].entity ?? Infinity;
    const together: EntityId[] = [];
    for (const [key, { id, toldAt }] of queue) {
      // A reply that was on its way may yet bring the row as it was before.
      if (toldAt !== undefined && toldAt >= oldestRequest) continue;
      const isKnown = holders.knows(id);
      if (watched.has(key) && (!isKnown || reader.isBusy())) continue;
      queue.delete(key);
      if (!isKnown || (toldAt === undefined && !watched.has(key))) continue;
      resync?.read.add(key);
      if (loader.readsRows) loader.refreshRows([id]);
      else together.push(id);
    }
    loader.refreshRows(together);
  }

  function check(): void {
    const { serial, ids } = runtime.sync.doubts;
    if (serial > lastMarked) loader.refreshRows(ids);
    lastMarked = Math.max(lastMarked, serial);
    if (!(held.size + queue.size) || !bindings.current.isReady) return;
    loadAbsent();
    if (queue.size) refreshQueued();
  }

  function addAndCheck(ids: readonly EntityId[]): void {
    add(ids);
    check();
  }

  const step = (run: () => unknown): void => bindings.step(() => following.closed || run());
  const following = holders.changes.subscribe((cause) =>
    step(() => (cause === 'slice' && runtime.isTimeTravelling) || followHolders()),
  );
  following.add(
    runtime.temporaryIds.settled.subscribe(() => holders.hasComponents && step(followHolders)),
  );
  following.add(holders.stale.subscribe((ids) => step(() => addAndCheck(ids))));
  step(followHolders);

  return {
    listeners: [
      when(groups.syncActions.init, () => (lastMarked = 0)),
      when(groups.syncActions.invalidated, ({ ids }) => invalidate(ids)),
      when(groups.actions.resync, noteResync),
      // A list may leave rows out, so a held one is not given up on its word alone.
      when(
        groups.apiActions.loadSucceeded,
        () => loader.readsRows && add([...held.values()].filter((id) => loader.wasDropped(id))),
      ),
    ],
    afterAction: check,
    leave({ clearing }) {
      if (clearing === 'nothing') return;
      resync = undefined;
      queue.clear();
    },
    enter({ clearing }) {
      if (clearing !== 'nothing') lastMarked = 0;
    },
    resume: check,
    stop: () => following.unsubscribe(),
  };
}
