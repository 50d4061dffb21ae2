import { ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { AddressInfo, createServer } from 'node:net';
import { after, before } from 'node:test';
import { eventually } from './eventually';
import { SEED, Task } from './tasks';

export const HOST = '127.0.0.1';

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

function runnerOf(program: string): string {
  if (program.endsWith('.py')) return process.env['PYTHON'] ?? 'python3';
  if (program.endsWith('.rb')) return process.env['RUBY'] ?? 'ruby';
  if (program.endsWith('.php')) return process.env['PHP'] ?? 'php';
  if (program.endsWith('.dll')) return process.env['DOTNET'] ?? 'dotnet';
  return process.execPath;
}

/** A program in `servers`, in a process of its own. It keeps no rows between two starts. */
export class Server {
  private port = 0;
  private child: ChildProcess | null = null;

  constructor(private readonly args: readonly string[]) {
    process.once('exit', () => this.child?.kill());
  }

  get origin(): string {
    return `http://${HOST}:${this.port}`;
  }

  async start(rows: readonly Omit<Task, 'id'>[] = SEED): Promise<void> {
    if (this.child) return;
    this.port ||= await freePort();
    // A PHP program does not listen by itself.
    const listen = this.args[0].endsWith('.php') ? ['-q', '-S', `${HOST}:${this.port}`] : [];
    const child = spawn(runnerOf(this.args[0]), [...listen, ...this.args], {
      cwd: 'interop/servers',
      env: { ...process.env, PORT: `${this.port}`, SEED: JSON.stringify(rows) },
    });
    this.child = child;
    let output = '';
    child.on('error', (error) => (output += error));
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (output += text));
    const isUp = await eventually(
      () => child.exitCode === null && this.stored().then(() => true),
      60_000,
    ).catch(() => false);
    if (!isUp) throw new Error(`${this.args[0]} did not start.\n${output}`);
  }

  async stop(): Promise<void> {
    const { child } = this;
    this.child = null;
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }

  /** The tasks in its storage, read without the library and without paging. */
  async stored(): Promise<Task[]> {
    return (await fetch(`${this.origin}/stored`)).json();
  }
}

/** A server that runs while the enclosing suite does. */
export function useServer(...args: string[]): Server {
  const server = new Server(args);
  before(() => server.start());
  after(() => server.stop());
  return server;
}
