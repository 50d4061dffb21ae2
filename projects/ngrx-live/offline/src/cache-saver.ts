import type { EntityFeatureState } from 'ngrx-live';
import { BackOff, hint, syncOf, tableOf } from 'ngrx-live/internal';
import { CacheContents } from './cache-contents';
import { CacheKey } from './cache-format';
import { CacheWriter, Snapshot } from './cache-writer';
import { backOffIn, isReading, later, OfflineContext } from './offline-context';
import { isStorableEntity } from './storable';

/** The wait between two writes, in ms. It grows with their size, so a fast feed costs few frames. */
const MIN_WAIT = 1000;
const MAX_WAIT = 10_000;
const WAIT_PER_ROW = 0.5;
/** The waits after storage has failed. */
const RETRY = { minDelay: 2 * MAX_WAIT, maxDelay: 300_000 };

/** Decides when the slice of one user and scope is stored. */
export class CacheSaver<T> {
  readonly writer: CacheWriter<T>;
  /** When the server last spoke, or 0 if it never has. */
  heardAt = 0;
  /** Whether the feed has pushed since the last write. */
  hasPushes = false;

  readonly #offline: OfflineContext<T>;
  readonly #contents: CacheContents<T>;
  readonly #keyOf: () => CacheKey | null;
  /** The slice after the last action. Time travel and resets come with none, and are not stored. */
  #state?: EntityFeatureState<T>;
  #isStarted = false;
  #writing?: Promise<void>;
  #isUrgent = false;
  #isDirty = false;
  #wait = MIN_WAIT;
  readonly #backOff: BackOff;
  #cancelTimer?: () => void;
  readonly #startedAt = Date.now();

  constructor(
    offline: OfflineContext<T>,
    contents: CacheContents<T>,
    keyOf: () => CacheKey | null,
  ) {
    this.#offline = offline;
    this.#contents = contents;
    this.#keyOf = keyOf;
    this.writer = new CacheWriter(offline, contents);
    this.#backOff = backOffIn(offline, RETRY);
  }

  /** What was stored has been read, and may now be written over. */
  start(): void {
    this.#isStarted = true;
    if (this.#isDirty) this.#schedule();
  }

  /** Hears each action. A save is stored at once, as it leaves the outbox. So is a reply, in quiet times. */
  note(
    state: EntityFeatureState<T>,
    { isSave, isReply }: Record<'isSave' | 'isReply', boolean>,
  ): void {
    const isUrgent = isSave || (isReply && !this.hasPushes);
    this.#state = state;
    this.#isDirty = true;
    if (isUrgent && !this.#isUrgent) {
      this.#isUrgent = true;
      this.#unschedule();
    }
    this.#schedule();
  }

  /** Stores what has changed, now. */
  async flush({ isLast = false } = {}): Promise<void> {
    const { engine } = this.#offline;
    // The feed has taken their position already.
    if (!isLast) engine.flush();
    this.#unschedule();
    const { heardAt } = this;
    const state = this.#state;
    if (!state || !this.#isStarted || !this.#isDirty || !heardAt) return;
    // It follows as soon as the write that is under way has ended.
    if (this.#writing && !isLast) return void (this.#isUrgent = true);
    const isSettled =
      !isLast &&
      state === engine.state &&
      !isReading(this.#offline) &&
      syncOf(state).list.status === 'loaded';
    const position = isSettled
      ? engine.parts.find((part) => part.position)?.position?.()
      : undefined;
    this.#isDirty = this.#isUrgent = this.hasPushes = false;
    const write = (): Promise<void> =>
      this.#write({ state, answers: this.#contents.answers, position, time: heardAt });
    // Two writes at once would each take the other for another tab's.
    this.#writing = this.#writing ? this.#writing.then(write) : write();
    await this.#writing;
    this.#writing = undefined;
    if (this.#isDirty) this.#schedule();
  }

  /** Nothing more is stored, but for what is being written. */
  stop(): void {
    this.#isStarted = false;
    this.#backOff.cancel();
    this.#unschedule();
  }

  async #write(snapshot: Snapshot<T>): Promise<void> {
    const key = this.#keyOf();
    if (!key || !this.#canStore(snapshot.state)) return;
    try {
      const prepared = this.writer.prepare(snapshot);
      if (!prepared) return;
      this.#wait = Math.min(MAX_WAIT, Math.max(MIN_WAIT, prepared.size * WAIT_PER_ROW));
      await this.#offline.tab.platform.cache.write(key, (head, wipedAt) =>
        wipedAt >= this.#startedAt ? null : prepared.decide(head),
      );
      this.#backOff.reset();
    } catch {
      // The app works on without a cache. The old one is whole, and its position is its own.
      this.writer.forget();
      this.#isDirty = true;
      if (this.#isStarted) this.#backOff.wait(() => void this.flush());
    }
  }

  /** An instance would come back without its methods. The first row stands for all. */
  #canStore(state: EntityFeatureState<T>): boolean {
    const { engine, settings } = this.#offline;
    if (isStorableEntity(tableOf(state).chunks[0]?.[0].entity, settings.revive)) return true;
    if (typeof ngDevMode === 'undefined' || ngDevMode) {
      const text =
        'is not cached, as its entities hold class instances or functions. Give withOffline() `revive`.';
      hint(engine.config, 'unstorable entity', text);
    }
    return false;
  }

  #schedule(): void {
    if (this.#cancelTimer || !this.#isStarted || this.#writing) return;
    if (this.#backOff.isWaiting && !this.#isUrgent) return;
    this.#cancelTimer = later(
      this.#offline,
      this.#isUrgent ? 0 : this.#wait,
      () => void this.flush(),
    );
  }

  #unschedule(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
  }
}
