import type { Database } from '../database/database';
import { Audience } from './audience';
import type { Commit, Frame } from './frame';

export type Push = (frame: Frame) => void;

/** The pushes of one collection: committed first, then sent in commit order and without gaps. */
export class Feed {
  readonly audience = new Audience();
  /** Hands this instance's commits to the other instances. */
  relay: ((commit: Commit) => void) | undefined;

  private sent: number;
  private storedAtLastCheck: number;
  /** Commits that overtook an earlier one from another instance. */
  private readonly waiting = new Map<number, Commit>();

  constructor(
    private readonly db: Database,
    readonly collection: string,
  ) {
    this.sent = this.storedAtLastCheck = this.storedPosition();
  }

  /** Runs `work` in a transaction. What it pushes goes out only if that commits. */
  write<Result>(work: (push: Push) => Result): Result {
    const frames: string[] = [];
    let position = 0;
    const result = this.db.transaction(() => {
      const result = work((frame) => frames.push(JSON.stringify(frame)));
      if (frames.length > 0) {
        position = this.db.value(
          'UPDATE feeds SET position = position + 1 WHERE collection = ? RETURNING position',
          this.collection,
        );
      }
      return result;
    });
    if (frames.length > 0) {
      this.relay?.({ position, frames });
      this.receive({ position, frames });
    }
    return result;
  }

  receive(commit: Commit): void {
    if (commit.position <= this.sent) return;
    this.waiting.set(commit.position, commit);
    for (let next; (next = this.waiting.get(this.sent + 1));) {
      this.waiting.delete(++this.sent);
      for (const frame of next.frames) this.audience.send(frame);
    }
  }

  /**
   * Gives up on commits that were stored before the last check and have not arrived. Only the
   * database can tell: an instance that dies between its commit and its relay leaves no other trace.
   */
  checkForLoss(): void {
    if (this.sent < this.storedAtLastCheck) this.startAfresh('Pushes were lost.');
    this.storedAtLastCheck = this.storedPosition();
  }

  /** Dismisses the clients and skips to the present, which they will load when they are back. */
  startAfresh(reason: string): void {
    this.audience.dismiss(reason);
    this.sent = this.storedPosition();
    this.waiting.clear();
  }

  private storedPosition(): number {
    return this.db.value('SELECT position FROM feeds WHERE collection = ?', this.collection);
  }
}
