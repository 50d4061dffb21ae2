import { isPlatformServer } from '@angular/common';
import { inject, PLATFORM_ID } from '@angular/core';
import { EMPTY, Observable, Subject, Subscription, throttleTime } from 'rxjs';
import { isObject } from '../adapter/equality';
import { isId } from '../adapter/operations';
import { ConnectionStatus } from '../feature/models';
import { confirmedIn } from '../feature/sync-state';
import { EntityPlugin } from '../providers/plugin';
import { checkChanges, checkRecord } from '../providers/records';
import { injectRuntime, Runtime } from '../providers/runtime';
import { Feed, FeedEvent } from './feed';
import { PushBuffer } from './push-buffer';

/** The options of `withLiveUpdates`. */
export interface LiveUpdatesOptions {
  /** `false` if a new connection needs no resync, as when it starts with a snapshot. */
  readonly resync?: boolean;
  /** The most ids that may wait for a frame. More are dropped for a resync. Default: 250,000. */
  readonly maxBufferedIds?: number;
}

/** A hidden tab gets no animation frames, so pushes wait no longer than this, in ms. */
const MAX_WAIT = 100;

/** The least time between two resyncs for lost messages, in ms. */
const RESYNC_INTERVAL = 5000;

/**
 * Keeps a feature current from a feed. The pushes of each animation frame are merged by id into
 * one action, and after a gap all that was loaded catches up.
 *
 * @example
 * withLiveUpdates(webSocketFeed('/live/offers'));
 */
export function withLiveUpdates<T>(
  feed: Feed<T>,
  options: LiveUpdatesOptions = {},
): EntityPlugin<T> {
  return {
    name: 'feed',
    connect(feature) {
      if (isPlatformServer(inject(PLATFORM_ID))) return EMPTY;
      const runtime = injectRuntime(feature);
      const events$ = feed();
      return new Observable(() => follow(runtime, events$, options));
    },
  };
}

function follow<T>(
  runtime: Runtime<T>,
  events$: Observable<FeedEvent<T>>,
  { resync = true, maxBufferedIds = 250_000 }: LiveUpdatesOptions,
): () => void {
  const { actions, apiActions, syncActions, config, zone, dispatch } = runtime;
  const stored = (id: string | number): T | null => confirmedIn(runtime.state, id);
  const buffer = new PushBuffer(config, stored);
  const losses = new Subject<void>();
  let status: ConnectionStatus = 'idle';
  let hadGap = false;
  let feed: Subscription | undefined;
  let cancelFrame: (() => void) | undefined;

  function flush(): void {
    cancelFrame?.();
    cancelFrame = undefined;
    const frame = buffer.take();
    if (frame) dispatch(apiActions.pushed({ ...frame, time: Date.now() } as never));
  }

  function awaitFrame(): () => void {
    const frame = globalThis.requestAnimationFrame?.(flush);
    const timer = setTimeout(flush, MAX_WAIT);
    return () => {
      globalThis.cancelAnimationFrame?.(frame);
      clearTimeout(timer);
    };
  }

  function setStatus(next: ConnectionStatus): void {
    flush();
    if (next === status) return;
    status = next;
    // The resync goes first: reads that wait for the feed are not sent yet, and need no repeat.
    if (next === 'live' && hadGap && resync) dispatch(actions.resync());
    hadGap = next !== 'live';
    dispatch(apiActions.connectionChanged({ status }));
  }

  function lose(error: unknown): void {
    runtime.report('read a message of its feed', error);
    losses.next();
  }

  /** One bad item does not spoil the others of its message. */
  function each<I>(items: readonly I[], take: (item: I) => unknown): void {
    if (!Array.isArray(items)) throw new Error('it lacks its list of entities, updates or ids.');
    let reported = false;
    for (const item of items) {
      try {
        take(item);
      } catch (error) {
        if (!reported) runtime.report('read a push', error);
        reported = true;
      }
      if (buffer.size > maxBufferedIds) {
        buffer.clear();
        throw new Error(`more than ${maxBufferedIds} ids came in one frame (\`maxBufferedIds\`).`);
      }
    }
  }

  function take(event: FeedEvent<T>): void {
    if (event.type === 'status') return setStatus(event.status);
    if (event.type === 'error') throw event.error;
    // A feed that tells no status is live once it speaks.
    if (status === 'idle') setStatus('live');
    cancelFrame ??= zone.runOutsideAngular(awaitFrame);

    if (event.type === 'set') {
      each(event.entities, (record) => buffer.set(checkRecord(config, record)));
    } else if (event.type === 'patch') {
      each(event.updates, ({ id, changes }) => {
        if (!isId(id) || !isObject(changes)) throw new Error('a patch needs `id` and `changes`.');
        buffer.patch(
          id,
          checkChanges(config, id, changes as Partial<T>, () => buffer.latest(id)),
        );
      });
    } else if (event.type === 'remove') {
      each(event.ids, (id) => {
        if (!isId(id)) throw new Error(`${JSON.stringify(id)} is no id.`);
        buffer.remove(id);
      });
    } else if (event.type === 'snapshot') {
      const entities: T[] = [];
      each(event.entities, (record) => {
        try {
          entities.push(checkRecord(config, record));
        } catch (error) {
          // A bad record does not say that its entity was deleted.
          const id = config.idIn(record);
          const kept = id !== null && stored(id);
          if (kept) entities.push(kept);
          throw error;
        }
      });
      buffer.replaceAll(entities);
    } else {
      const type = JSON.stringify((event as { type?: unknown }).type);
      throw new Error(`its type is ${type}. Pass \`decode\` to read another protocol.`);
    }
  }

  function open(): void {
    if (feed && !feed.closed) return;
    if (status === 'failed') setStatus('idle');
    // Outside the zone, a socket neither keeps the app unstable nor starts change detection.
    feed = zone.runOutsideAngular(() =>
      events$.subscribe({
        next(event) {
          try {
            take(event);
          } catch (error) {
            lose(error);
          }
        },
        error(error) {
          setStatus('failed');
          runtime.report('keep its feed open', error);
        },
        complete: () => setStatus('idle'),
      }),
    );
  }

  function close(): void {
    feed?.unsubscribe();
    setStatus('idle');
    hadGap = true;
  }

  const subscription = runtime.actions$.subscribe(({ type }) => {
    if (type === actions.connect.type) open();
    else if (type === actions.disconnect.type) close();
    else if (type === syncActions.init.type && status !== 'idle') {
      dispatch(apiActions.connectionChanged({ status }));
    }
  });
  subscription.add(
    losses
      .pipe(throttleTime(RESYNC_INTERVAL, undefined, { leading: true, trailing: true }))
      .subscribe(() => dispatch(actions.resync())),
  );
  runtime.flushPushes = flush;
  open();

  return () => {
    subscription.unsubscribe();
    close();
  };
}
