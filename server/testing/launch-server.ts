import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type LaunchedProcess, launchProcess } from './launch-process';

export type ServerEnv = Partial<
  Record<'PORT' | 'DATABASE' | 'STATIC_DIR' | 'PUSH_RATE' | 'NATS_URL', string>
>;

export interface TestServer {
  /** Such as `http://127.0.0.1:40123`. It stays the same across restarts. */
  url: string;
  /** The same address with `ws:`. */
  socketUrl: string;
  port: number;
  database: string;
  readonly pid: number;
  /** What the latest process has printed. */
  output(): string;
  /** Sends JSON and reads JSON. The body of an empty reply is `undefined`. */
  request<Body = unknown>(
    method: string,
    path: string,
    body?: unknown,
    headers?: Record<string, string>,
  ): Promise<{ status: number; body: Body }>;
  /** Shuts down cleanly, and resolves to the exit code. */
  stop(signal?: 'SIGINT' | 'SIGTERM'): Promise<number | null>;
  /** Ends the process with no warning, like a crash. */
  kill(): Promise<void>;
  /** Starts a stopped server again, on the same port and database. */
  start(changes?: ServerEnv): Promise<void>;
  restart(changes?: ServerEnv): Promise<void>;
  /** Stops the server and deletes its temporary database. */
  dispose(): Promise<void>;
}

/**
 * Starts the demo server as a child process: on a free port, a temporary database and a frozen
 * market, unless `env` says otherwise. The working directory must be the repository's root.
 */
export async function launchServer(env: ServerEnv = {}): Promise<TestServer> {
  const folder = mkdtempSync(join(tmpdir(), 'ngrx-live-server-'));
  const removeFolder = (): void => rmSync(folder, { recursive: true, force: true });
  const database = env.DATABASE ?? join(folder, 'demo.db');
  const settings = { PORT: '0', PUSH_RATE: '0', NATS_URL: '', ...env, DATABASE: database };
  const launch = (changes?: ServerEnv): Promise<LaunchedProcess> =>
    launchProcess(
      [process.execPath, '--import', 'tsx', 'server/main.ts'],
      { ...process.env, ...settings, ...changes },
      /^Listening on (\S+)\n/m,
    );

  let child = await launch().catch((error: unknown) => {
    removeFolder();
    throw error;
  });
  const url = child.announced;
  settings.PORT = new URL(url).port;

  const server: TestServer = {
    url,
    socketUrl: url.replace('http:', 'ws:'),
    port: Number(settings.PORT),
    database,
    get pid() {
      return child.pid;
    },
    output: () => child.output(),
    async request(method, path, body, headers) {
      const response = await fetch(url + path, {
        method,
        // A kept connection would be dead after a restart.
        headers: {
          connection: 'close',
          ...(body === undefined ? {} : { 'content-type': 'application/json' }),
          ...headers,
        },
        body: JSON.stringify(body),
      });
      const text = await response.text();
      return { status: response.status, body: text ? JSON.parse(text) : undefined };
    },
    stop: (signal = 'SIGTERM') => child.end(signal),
    async kill() {
      await child.end('SIGKILL');
    },
    async start(changes) {
      child = await launch(changes);
    },
    async restart(changes) {
      await server.stop();
      await server.start(changes);
    },
    async dispose() {
      await server.stop();
      removeFolder();
    },
  };
  return server;
}
