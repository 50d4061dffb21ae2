import type { Action } from '@ngrx/store';
import type { EntityId, FeedPosition } from 'ngrx-live';
import { Binding, ReadJob, ReadStep, toEntityError } from 'ngrx-live/internal';
import { AsyncSubject, catchError, defer, Observable, of, switchMap, tap, throwError } from 'rxjs';
import { Answer, CacheAnswers } from './cache-answers';
import { CacheContents } from './cache-contents';
import { CacheKey, StoredCache } from './cache-format';
import { restore } from './cache-restore';
import { CacheSaver } from './cache-saver';
import { isUsable } from './cache-writer';
import { failureOf } from './failure';
import { later, OfflineContext, scopeKeyOf, userOf } from './offline-context';

/** How long reads and the feed wait for storage, in ms. */
const STORAGE_WAIT = 2000;

/** How long a stored list waits for its feed to resume, before it is read again, in ms. */
const RESUME_WAIT = 3000;

export function cacheKeyOf<T>({ engine }: OfflineContext<T>, binding: Binding<T>): CacheKey | null {
  const user = userOf(binding.key);
  if (user === null || !binding.isReady) return null;
  return [user, engine.config.name, scopeKeyOf(binding.owner.scope)];
}

/** The cache for as long as the store shows one user and scope. */
export class CacheVisit<T> {
  readonly saver: CacheSaver<T>;

  readonly #offline: OfflineContext<T>;
  readonly #contents = new CacheContents<T>();
  readonly #answers: CacheAnswers<T>;
  /** The feed goes first, so that the reads find it connecting. */
  readonly #feedMayOpen = new AsyncSubject<null>();
  readonly #readsMayGo = new AsyncSubject<null>();
  /** The reads that the cache has answered, and the server has yet to, with the rows that they brought. */
  readonly #answered = new Map<string, readonly EntityId[]>();
  readonly #own = new WeakSet<Action>();
  #position?: FeedPosition;
  /** Whether the feed is to bring the stored list up to date. */
  #isResuming = false;
  #isOver = false;

  constructor(
    offline: OfflineContext<T>,
    readonly binding: Binding<T>,
    { isBlank }: { isBlank: boolean },
  ) {
    this.#offline = offline;
    this.#answers = new CacheAnswers(offline, this.#contents);
    this.saver = new CacheSaver(offline, this.#contents, () => cacheKeyOf(offline, binding));
    if (binding.obstacle || isBlank) {
      this.saver.start();
      this.#open();
    } else {
      offline.restoring.next(true);
      offline.engine.zone.runOutsideAngular(() => void this.#begin());
    }
  }

  /** Whether any row may be as it was stored. */
  get isShowing(): boolean {
    return this.#answers.isListStored || this.#answered.size > 0;
  }

  end(): void {
    this.#isOver = true;
    this.saver.stop();
  }

  startPosition(): Observable<FeedPosition | undefined> {
    return this.#feedMayOpen.pipe(
      switchMap(() => {
        const position = this.#position;
        this.#position = undefined;
        this.#isResuming ||= position !== undefined;
        return of(position);
      }),
    );
  }

  serve(step: ReadStep, ask: () => Observable<Action>): Observable<Action> {
    const { job, mayBeRendered } = step;
    const { binding } = this;
    const { engine, online } = this.#offline;
    const answerTo = (): Answer | null =>
      job.awaited && !binding.obstacle
        ? this.#answers.to(job.read, { isNew: !binding.isReady })
        : null;
    const fromServer$ = defer(() => {
      // A refresh can wait for its scope's real id for as long as the outbox does.
      const waits = !job.awaited && !binding.obstacle && !binding.isReady;
      return waits ? this.#after(binding.whenReady(), job, ask) : ask();
    }).pipe(
      tap((action) => this.#heard(job, action)),
      catchError((thrown: unknown) => {
        const error = toEntityError(engine.config.name, 'load', thrown);
        if (failureOf(error, thrown) !== 'unreachable') return throwError(() => thrown);
        return this.#afterRestore(job, () => {
          const answer = answerTo();
          return answer ? this.#give(step, answer) : throwError(() => thrown);
        });
      }),
    );
    if (mayBeRendered) return fromServer$;
    return this.#afterRestore(job, () => {
      const answer = answerTo();
      const isBest = answer && (answer.isFromStorage || !online.value);
      return isBest ? this.#give(step, answer) : fromServer$;
    });
  }

  /** Hears each action once it is reduced. */
  hear(
    action: Action & { key?: string; id?: EntityId; status?: string; snapshot?: unknown },
  ): void {
    const { engine } = this.#offline;
    const { actions, apiActions, cacheActions } = engine.groups;
    const is = (creator: Action): boolean => creator.type === action.type && !this.#own.has(action);
    const isLive = is(apiActions.connectionChanged) && action.status === 'live';
    const isReply = [
      apiActions.loadSucceeded,
      apiActions.loadOneSucceeded,
      apiActions.searchSucceeded,
    ].some(is);
    if (is(apiActions.searchSucceeded)) this.#answers.notePage(action.key as string);
    if (is(apiActions.loadOneSucceeded)) this.#contents.noteSingle(action.id as EntityId);
    if (is(cacheActions.removeAll)) this.#contents.clear();
    if (is(actions.resync)) this.#isResuming = false;
    const hasList = is(apiActions.loadSucceeded) || (is(apiActions.pushed) && !!action.snapshot);
    if (hasList || (isLive && this.#isResuming))
      this.#answers.isListStored = this.#isResuming = false;
    // A feed or a write says nothing of the age of a list that has yet to catch up.
    const isNews = isLive || isReply || is(apiActions.pushed) || is(apiActions.saveSucceeded);
    if (isNews && !this.#answers.isListStored) this.saver.heardAt = Date.now();
    if (is(apiActions.pushed)) this.saver.hasPushes = true;
    this.saver.note(engine.state, { isReply, isSave: is(apiActions.saveSucceeded) });
  }

  async #begin(): Promise<void> {
    const { binding } = this;
    const offline = this.#offline;
    const { engine, tab } = offline;
    const stopWaiting = later(offline, STORAGE_WAIT, () => this.#step(() => this.#open()));
    // Only the outbox can tell what a temporary id in the scope has become.
    if (!binding.isReady) await tab.ready;
    const key = cacheKeyOf(offline, binding);
    // The rows are not to show for a moment without the writes that wait.
    const [stored] = await Promise.all([
      key && tab.platform.cache.read(key).catch(() => null),
      tab.ready,
    ]);
    stopWaiting();
    this.#step(() => {
      try {
        if (stored && isUsable(offline, stored.head)) this.#take(stored as StoredCache<T>);
      } catch (error) {
        engine.report('read its cache', error);
      }
      this.#step(() => {
        this.saver.start();
        this.#open();
      });
    });
  }

  #take(stored: StoredCache<T>): void {
    const { saver } = this;
    const { head } = stored;
    const { hasList, isExact, position } = restore(
      this.#offline,
      this.#contents,
      stored,
      this.#own,
    );
    for (const page of stored.answers?.pages ?? []) this.#answers.storedPages.add(page);
    this.#answers.isListStored = hasList;
    saver.heardAt = hasList ? head.time : Math.max(saver.heardAt, head.time);
    if (!this.#feedMayOpen.isStopped) this.#position = position;
    this.#step(() => {
      const snapshot = { state: this.#offline.engine.state, answers: this.#contents.answers };
      if (isExact) saver.writer.begin({ ...snapshot, position, time: head.time }, head.stamp);
      // By then the feed has taken the position, if there is a feed.
      if (hasList) this.#step(() => this.#step(() => this.#catchUp()));
    });
  }

  #catchUp(): void {
    const { bindings, groups } = this.#offline.engine;
    const resync = (): void => bindings.dispatch(groups.actions.resync());
    this.#position = undefined;
    if (this.#isResuming)
      later(this.#offline, RESUME_WAIT, () => this.#step(() => this.#isResuming && resync()));
    else if (this.#answers.isListStored) resync();
  }

  #open(): void {
    const release = (gate: AsyncSubject<null>): void => {
      gate.next(null);
      gate.complete();
    };
    release(this.#feedMayOpen);
    this.#step(() => {
      release(this.#readsMayGo);
      this.#offline.restoring.next(false);
    });
  }

  #step(run: () => unknown): void {
    const { bindings, lifetime } = this.#offline.engine;
    bindings.step(() => this.#isOver || lifetime.closed || run());
  }

  #afterRestore(job: ReadJob, next: () => Observable<Action>): Observable<Action> {
    return defer(() =>
      this.#readsMayGo.isStopped ? next() : this.#after(this.#readsMayGo, job, next),
    );
  }

  /** Starts a read anew after a wait. Its reply is newer than all that the slice has got meanwhile. */
  #after(
    wait: Observable<unknown>,
    { read }: ReadJob,
    next: () => Observable<Action>,
  ): Observable<Action> {
    return wait.pipe(
      switchMap(() => {
        this.#offline.engine.bindings.dispatch(read.started(true));
        return next();
      }),
    );
  }

  #give({ job, markStale }: ReadStep, { action, newIds }: Answer): Observable<Action> {
    const { request, id, key } = job.read;
    const isList = id === undefined && key === undefined;
    this.#own.add(action);
    if (isList && this.#isResuming) return of(action);
    markStale();
    // As online, the rows of a page that the user has left are not kept current.
    const shown = new Set(
      (action as { entities?: T[] }).entities?.map((row) => this.#offline.engine.config.idOf(row)),
    );
    const earlier = (this.#answered.get(request) ?? []).filter((old) => shown.has(old));
    this.#answered.set(request, [...earlier, ...newIds]);
    return of(action);
  }

  /** A stored row that the server's results lack may have been deleted, and must not stay for good. */
  #heard({ read }: ReadJob, action: Action & { entities?: readonly T[] }): void {
    const { config, bindings, groups } = this.#offline.engine;
    const brought = this.#answered.get(read.request) ?? [];
    this.#answered.delete(read.request);
    if (!brought.length) return;
    const found = new Set(action.entities?.map((entity) => `${config.idOf(entity)}`));
    const ids = brought.filter((id) => !found.has(`${id}`));
    if (ids.length) this.#step(() => bindings.dispatch(groups.syncActions.invalidated({ ids })));
  }
}
