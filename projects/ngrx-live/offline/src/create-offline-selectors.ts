import { createSelector, MemoizedSelector } from '@ngrx/store';
import type { EntityFeature } from 'ngrx-live';
import { syncOf, writesIn } from 'ngrx-live/internal';
import { OutboxWrite } from './outbox-write';

/** What a feature's outbox holds for the current user, in all scopes and from all tabs. */
export interface OfflineSelectors<T> {
  /** The writes that have no verdict yet, oldest first. */
  readonly selectWaiting: MemoizedSelector<object, readonly OutboxWrite<T>[]>;
  /** The writes that were refused, and are undone. */
  readonly selectRefused: MemoizedSelector<object, readonly OutboxWrite<T>[]>;
  /** Whether a write cannot be expected to end soon: the app is offline, or a try has failed. */
  readonly selectStalled: MemoizedSelector<object, boolean>;
  /** `false` while a write would not outlive the tab. */
  readonly selectDurable: MemoizedSelector<object, boolean>;
}

/**
 * Selectors for a feature that has `withOffline`.
 *
 * @example
 * export const { selectWaiting, selectRefused } = createOfflineSelectors(offers);
 */
export function createOfflineSelectors<T, State, Query>(
  feature: EntityFeature<T, State, Query>,
): OfflineSelectors<T> {
  const selectOutbox = createSelector(feature.selectState, (state) => syncOf<T>(state).outbox);
  const selectOnline = createSelector(
    feature.selectState,
    (state) => syncOf<T>(state).online ?? true,
  );
  const selectWrites = createSelector(
    selectOutbox,
    (outbox) => writesIn(outbox) as OutboxWrite<T>[],
  );
  return {
    selectWaiting: createSelector(selectWrites, (writes): readonly OutboxWrite<T>[] =>
      writes.filter(({ status }) => status !== 'refused'),
    ),
    selectRefused: createSelector(selectWrites, (writes): readonly OutboxWrite<T>[] =>
      writes.filter(({ status }) => status === 'refused'),
    ),
    selectStalled: createSelector(
      selectOnline,
      selectWrites,
      (online, writes) =>
        !online || writes.some(({ status, error }) => error && status !== 'refused'),
    ),
    selectDurable: createSelector(feature.selectState, (state) => syncOf<T>(state).durable ?? true),
  };
}
