import type { Database } from '../database/database';
import { Feed } from './feed';
import type { Frame } from './frame';

const HEARTBEAT_MS = 5000;
const LOSS_CHECK_MS = 1000;
const HEARTBEAT = JSON.stringify({ type: 'heartbeat' } satisfies Frame);

/** Every feed of this instance, and the timers that they share. */
export class Feeds {
  readonly offers: Feed;
  readonly courses: Feed;
  readonly articles: Feed;
  readonly all: readonly Feed[];
  /** Why no client is taken at present, if that is so. */
  outage: string | undefined;

  private readonly timers: NodeJS.Timeout[];

  constructor(db: Database) {
    this.offers = new Feed(db, 'offers');
    this.courses = new Feed(db, 'courses');
    this.articles = new Feed(db, 'articles');
    this.all = [this.offers, this.courses, this.articles];
    this.timers = [
      setInterval(() => this.all.forEach((feed) => feed.audience.send(HEARTBEAT)), HEARTBEAT_MS),
      setInterval(() => this.all.forEach((feed) => feed.checkForLoss()), LOSS_CHECK_MS),
    ];
  }

  /** Turns clients away, so that no screen claims to be live while pushes cannot reach it. */
  suspend(reason: string): void {
    this.outage = reason;
    for (const feed of this.all) feed.audience.dismiss(reason);
  }

  resume(): void {
    this.outage = undefined;
    for (const feed of this.all) feed.startAfresh('The feed is back.');
  }

  close(): void {
    this.timers.forEach(clearInterval);
    this.suspend('The server is stopping.');
  }
}
