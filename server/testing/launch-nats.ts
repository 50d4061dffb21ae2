import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { type LaunchedProcess, launchProcess } from './launch-process';

export interface TestBroker {
  /** Such as `nats://127.0.0.1:40123`. It stays the same across restarts. */
  url: string;
  readonly pid: number;
  /** Ends the broker with no warning. */
  stop(): Promise<void>;
  start(): Promise<void>;
  restart(): Promise<void>;
}

/** Starts a real `nats-server` on a free port. The working directory must be the repository's root. */
export async function launchNats(): Promise<TestBroker> {
  // Run as a program, since Jest cannot import an ES module.
  const { stdout } = await promisify(execFile)(process.execPath, ['scripts/ensure-nats.mjs']);
  const launch = (port: string): Promise<LaunchedProcess> =>
    launchProcess(
      [stdout.trim(), '--addr', '127.0.0.1', '--port', port],
      process.env,
      /client connections on [\d.]+:(\d+)[^]*Server is ready/,
    );

  let child = await launch('-1');
  const port = child.announced;

  const broker: TestBroker = {
    url: `nats://127.0.0.1:${port}`,
    get pid() {
      return child.pid;
    },
    async stop() {
      await child.end('SIGKILL');
    },
    async start() {
      child = await launch(port);
    },
    async restart() {
      await broker.stop();
      await broker.start();
    },
  };
  return broker;
}
