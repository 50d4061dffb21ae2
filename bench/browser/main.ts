import { launchServer, TestServer } from '../../server/testing/launch-server';
import { writeBlocks } from '../report/write-page';
import { buildBoard } from './drive/build-board';
import { Options, parseOptions, USAGE } from './options';
import { Board, BOARDS } from './plan';
import { Report, runHeap, runRates } from './run-parts';

const QUICK_NOTICE = '**These figures are from a quick run.**\n\n';

async function benchmark(options: Options): Promise<void> {
  const servers: TestServer[] = [];

  async function serve(board: Board): Promise<TestServer> {
    if (options.build) console.log(`Building the board on ${BOARDS[board]}`);
    const server = await launchServer({ STATIC_DIR: buildBoard(board, options) });
    servers.push(server);
    return server;
  }

  async function publish(block: string, { figures, conditions }: Report): Promise<void> {
    console.log(`\n${figures}\n`);
    if (!options.write) return;
    await writeBlocks({
      [block]: `${options.quick ? QUICK_NOTICE : ''}${figures}\n\n${conditions}`,
    });
    console.log('Wrote these figures to docs/performance.md.\n');
  }

  try {
    const live = await serve('live');
    if (options.rates.length) {
      await publish(
        'browser-rates',
        await runRates({ live, stock: await serve('stock') }, options),
      );
    }
    if (options.heapMinutes) await publish('browser-heap', await runHeap(live, options));
    console.log("Every store ended equal to the server's database.");
  } finally {
    await Promise.all(servers.map((server) => server.dispose()));
  }
}

try {
  const options = parseOptions(process.argv.slice(2));
  if (options.help) console.log(USAGE);
  else await benchmark(options);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
