import { readSettings } from './settings';
import { startServer } from './start-server';

async function main(): Promise<void> {
  const server = await startServer(readSettings(process.env));
  let stopping: Promise<void> | undefined;
  // A terminal and a parent such as npm may each send the same signal.
  const stop = (): void => {
    stopping ??= server.stop().then(() => process.exit(0), fail);
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);
  console.log(`Listening on ${server.url}`);
}

function fail(error: unknown): never {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}

main().catch(fail);
