import type { Database } from '../database/database';
import type { Feed, Push } from '../feed/feed';
import { MAJORS } from './instruments';
import type { OfferStore } from './offer-store';
import { pickSlots } from './pick-slots';
import { nextPrices } from './prices';

export const MAX_RATE = 50_000;

const TICK_MS = 30;
/** After a stall the market makes up this much at most, which keeps a frame under 1 MB. */
const MAX_CATCH_UP_MS = 150;
const MEAN_MS_BETWEEN_DELISTINGS = 2000;
const DELISTED_MS = 10_000;

type Quote = [slot: number, instrument: string, bid: number, open: number, version: number];

/**
 * Simulates prices. Its whole state is in the database, where a tick claims the time since the
 * last one. So instances share one market without electing a leader.
 */
export class Market {
  private readonly slotCount: number;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly db: Database,
    private readonly feed: Feed,
    private readonly offers: OfferStore,
  ) {
    this.slotCount = db.value('SELECT count(*) FROM offers');
  }

  get rate(): number {
    return this.db.value('SELECT rate FROM market');
  }

  set rate(rate: number) {
    this.db.run('UPDATE market SET rate = ?, tickedAt = ?', rate, Date.now());
  }

  open(rate: number): void {
    this.rate = rate;
    this.timer = setInterval(() => {
      try {
        // Asked first without the write lock, which a frozen market then never takes.
        if (this.msDue(Date.now()) > 0) this.feed.write((push) => this.tick(push));
      } catch (error) {
        console.error(`The market skipped a tick: ${(error as Error).message}`);
      }
    }, TICK_MS);
  }

  close(): void {
    clearInterval(this.timer);
  }

  /** The time that a tick would cover, or 0 if none is due. */
  private msDue(now: number): number {
    // The absolute value, so that a clock that is set back does not stop the market.
    const ms = this.db.value<number>('SELECT iif(rate, abs(? - tickedAt), 0) FROM market', now);
    return ms < TICK_MS * 0.8 ? 0 : Math.min(ms, MAX_CATCH_UP_MS);
  }

  private tick(push: Push): void {
    const now = Date.now();
    const ms = this.msDue(now);
    if (ms === 0) return;
    this.db.run('UPDATE market SET tickedAt = ?', now);
    this.movePrices(pickSlots(this.rate, ms / 1000, this.slotCount), now, push);
    if (Math.random() < ms / MEAN_MS_BETWEEN_DELISTINGS) this.delistOneMinor(now, push);
    const due = this.db.all<{ instrument: string }>(
      'SELECT instrument FROM offers WHERE relistAt <= ?',
      now,
    );
    for (const { instrument } of due) this.offers.relist(instrument, push);
  }

  /** Rows go in and out as JSON, since a call into the driver for each costs more than the write. */
  private movePrices(slots: number[], updatedAt: number, push: Push): void {
    const quotes: Quote[] = JSON.parse(
      this.db.value(
        `SELECT json_group_array(json_array(slot, instrument, bid, open, version))
         FROM json_each(?) CROSS JOIN offers ON slot = value WHERE listed`,
        JSON.stringify(slots),
      ),
    );
    if (quotes.length === 0) return;

    const rows: number[][] = [];
    const updates = quotes.map(([slot, id, lastBid, open, version]) => {
      const { bid, ask } = nextPrices(lastBid, open, slot < MAJORS.length);
      rows.push([slot, bid, ask]);
      return { id, changes: { bid, ask, version: version + 1, updatedAt } };
    });
    this.db.run(
      `UPDATE offers SET bid = value ->> 1, ask = value ->> 2, version = version + 1, updatedAt = ?
       FROM json_each(?) WHERE slot = value ->> 0`,
      updatedAt,
      JSON.stringify(rows),
    );
    push({ type: 'patch', updates });
  }

  private delistOneMinor(now: number, push: Push): void {
    const slot = MAJORS.length + Math.floor(Math.random() * (this.slotCount - MAJORS.length));
    const minor = this.db.first<{ instrument: string }>(
      'SELECT instrument FROM offers WHERE slot = ? AND listed',
      slot,
    );
    if (minor) this.offers.delist(minor.instrument, now + DELISTED_MS, push);
  }
}
