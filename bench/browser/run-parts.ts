import type { TestServer } from '../../server/testing/launch-server';
import { formatCount, formatTime } from '../report/format';
import { hotFunctions } from '../report/hot-functions';
import { OUTPUT } from './drive/build-board';
import { visitBoard } from './drive/visit-board';
import { measureHeap } from './measure/measure-heap';
import { measureRate, RateFigures } from './measure/measure-rate';
import type { Options } from './options';
import { Board, BOARDS, TARGET_RATE, timingFor } from './plan';
import { conditionsTable } from './report/conditions';
import { heapRow, heapTables, rateTables } from './report/tables';
import type { RateRun } from './report/verdicts';

/** Both in Markdown. */
export interface Report {
  readonly figures: string;
  readonly conditions: string;
}

/** The boards take turns at each rate, so that a change in the machine's load meets both. */
export async function runRates(
  servers: Record<Board, TestServer>,
  options: Options,
): Promise<Report> {
  const { warmUpMs, measureMs } = timingFor(options.quick);
  let chromium = '';

  async function runBoard(board: Board, rate: number): Promise<RateFigures> {
    console.log(`${BOARDS[board]} at ${formatCount(rate)} pushes a second`);
    const profile = options.cpuProf ? `${OUTPUT}/${board}-${rate}.cpuprofile` : undefined;
    const figures = await visitBoard(servers[board], { rate, warmUpMs }, (visit) => {
      chromium = visit.browser.version();
      return measureRate(visit, measureMs, profile);
    });
    if (profile) console.log(`${hotFunctions(profile)}\n${profile}\n`);
    return figures;
  }

  const runs: RateRun[] = [];
  for (const rate of options.rates) {
    runs.push({ rate, live: await runBoard('live', rate), stock: await runBoard('stock', rate) });
  }
  const timing = `For each row, ${formatTime(warmUpMs)} of warm-up and ${formatTime(measureMs)} measured`;
  return { figures: rateTables(runs), conditions: conditionsTable(chromium, timing) };
}

export function runHeap(server: TestServer, { heapMinutes, quick }: Options): Promise<Report> {
  // Long enough for nearly every loaded offer to give way to a pushed one, and the code to settle.
  const warmUpMs = quick ? 10_000 : 30_000;
  const timing = `${formatTime(warmUpMs)} of warm-up and ${heapMinutes} min measured`;
  console.log(`The heap of ${BOARDS.live}: ${timing}`);
  return visitBoard(server, { rate: TARGET_RATE, warmUpMs }, async (visit) => {
    const heap = await measureHeap(visit, heapMinutes, (reading) =>
      console.log(
        heapRow(reading)
          .map((cell) => cell.padStart(10))
          .join(''),
      ),
    );
    return {
      figures: heapTables(heap),
      conditions: conditionsTable(visit.browser.version(), timing),
    };
  });
}
