import { Store } from '@ngrx/store';
import type { EntityFeature, EntityId } from 'ngrx-live';
import { syncOf, temporaryIdsOf, writesIn } from 'ngrx-live/internal';
import { distinctUntilChanged, EMPTY, map, Observable, of, switchMap, timer } from 'rxjs';

/** A write that has not gone after this long waits for something else, such as its parent. In ms. */
const PATIENCE = 2000;

/** What the slice shows of a write in the outbox. */
interface Listed {
  readonly id: EntityId;
  readonly status: string;
  readonly error: unknown;
}

/** Emits when a row's writes lie in an outbox, and no verdict is to be expected soon. */
export function whenStalled<T>(
  store: Store,
  feature: EntityFeature<T>,
  id: EntityId | null,
): Observable<unknown> {
  const keyOf = (given: EntityId | null): string => `${temporaryIdsOf(store).revise(given)}`;
  return store.pipe(
    map((root) => syncOf(feature.selectState(root))),
    distinctUntilChanged((a, b) => a.outbox === b.outbox && a.online === b.online),
    map(({ outbox, online = true }) => {
      const own = (writesIn(outbox) as Listed[]).filter(
        (write) => write.status !== 'refused' && keyOf(write.id) === keyOf(id),
      );
      if (!own.length) return 'moving';
      if (!online || own.some(({ error }) => error)) return 'stalled';
      return own[0].status === 'sending' ? 'moving' : 'held';
    }),
    distinctUntilChanged(),
    switchMap((state) => ({ moving: EMPTY, stalled: of(null), held: timer(PATIENCE) })[state]),
  );
}
