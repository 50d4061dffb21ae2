import { ConnectionStatus } from '../state/models';
import { FeedPosition } from './feed';

/** Knows whether a feature may have missed pushes, and where its feed can resume. */
export class Continuity {
  readonly #isById: () => boolean;
  #applied?: FeedPosition;
  /** The last one of a connection that is not live yet. What came before it may be missing. */
  #unconfirmed?: FeedPosition;
  #hadGap = false;
  /** Whether the feed has said `'live'` itself, so that another `'live'` is another connection. */
  #hasSaidLive = false;
  /** Whether the slice had all that came before the gap, so that the rest is enough. */
  #canResume = false;
  /** Whether the feed has followed the watched ids only, so that other rows are behind. */
  #wasById = false;

  constructor(isById: () => boolean) {
    this.#isById = isById;
  }

  get position(): FeedPosition | undefined {
    return this.#wasById && !this.#isById() ? undefined : this.#applied;
  }

  /** Like `position`, if all rows are as of it, and not only the watched ones. */
  get positionOfAll(): FeedPosition | undefined {
    return this.#wasById || this.#isById() ? undefined : this.#applied;
  }

  /** The slice was filled as of this position, before the feed opened. */
  resumeFrom(position: FeedPosition): void {
    this.#applied = position;
    this.#canResume = this.#hadGap = true;
  }

  notePosition(position: FeedPosition): void {
    if (this.#hadGap) this.#unconfirmed = position;
    else this.#applied = position;
  }

  noteWatch(): void {
    this.#wasById = true;
  }

  /** The feed is not connected. */
  noteGap(): void {
    this.#hadGap = true;
    this.#unconfirmed = undefined;
  }

  /** The slice is behind the position, as one is that was restored. */
  forgetPosition(): void {
    this.#applied = this.#unconfirmed = undefined;
    this.#canResume = false;
  }

  /** The feed begins anew for another owner. Rows that the slice keeps may miss pushes meanwhile. */
  restart(status: ConnectionStatus, { keepsRows }: { keepsRows: boolean }): void {
    this.#hadGap = keepsRows && (this.#hadGap || status !== 'idle');
    this.#hasSaidLive = false;
    this.forgetPosition();
  }

  /** A feed that tells no status is live once it speaks. Gives whether pushes were missed. */
  spoke(): boolean {
    const hadGap = this.#hadGap;
    this.#applied = this.#unconfirmed ?? this.position;
    this.#unconfirmed = undefined;
    this.#wasById = this.#isById();
    this.#hadGap = false;
    this.#canResume = true;
    return hadGap;
  }

  /** The feed says `'live'`. Gives whether pushes were missed. */
  saidLive({ resumed, followsReads }: { resumed?: boolean; followsReads: boolean }): boolean {
    const isResumed = !!resumed && this.#canResume && (!this.#wasById || this.#isById());
    const isRepeated = this.#hasSaidLive;
    this.#hasSaidLive = true;
    const hadGap = this.spoke();
    return !isResumed && (hadGap || isRepeated || followsReads);
  }
}
