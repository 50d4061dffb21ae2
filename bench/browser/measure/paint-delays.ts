import type { Recording } from '../page/recording';
import type { Span } from './main-thread';

/**
 * For each push to a rendered row, the ms from its making to the end of the first frame that
 * showed its bid or a later one. So a board gains nothing by skipping prices.
 */
export function paintDelays({ received, shown }: Recording, commits: readonly Span[]): number[] {
  const delays: number[] = [];
  for (const instrument of new Set(shown.map((quote) => quote.instrument))) {
    // A push that repeats the bid has nothing to paint.
    const waiting = received
      .filter((push) => push.instrument === instrument)
      .filter((push, index, all) => push.bid !== all[index - 1]?.bid);
    for (const { bid, at } of shown.filter((quote) => quote.instrument === instrument)) {
      const commit = commits.find(({ start }) => start >= at);
      if (!commit) break;
      const last = waiting.findLastIndex((push) => push.bid === bid && push.at <= at);
      for (const { madeAt } of waiting.splice(0, last + 1)) {
        delays.push(commit.start + commit.duration - madeAt);
      }
    }
  }
  return delays;
}
