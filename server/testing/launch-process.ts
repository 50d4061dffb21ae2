import { type ChildProcess, spawn } from 'node:child_process';

const START_TIMEOUT_MS = 60_000;
const STOP_TIMEOUT_MS = 10_000;

export interface LaunchedProcess {
  pid: number;
  /** The first group of the `ready` pattern. */
  announced: string;
  output(): string;
  /** Resolves to the exit code, or to `null` if a signal ended the process. */
  end(signal: NodeJS.Signals): Promise<number | null>;
}

const running = new Set<ChildProcess>();
// A test that fails before its clean-up must leave no server behind.
process.once('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** Starts a process and waits until its output matches `ready`. */
export function launchProcess(
  [command, ...args]: readonly string[],
  env: NodeJS.ProcessEnv,
  ready: RegExp,
): Promise<LaunchedProcess> {
  const child = spawn(command, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  running.add(child);
  const exited = new Promise<number | null>((resolve) => child.once('close', resolve));

  const end = (signal: NodeJS.Signals): Promise<number | null> => {
    child.kill(signal);
    const deadline = setTimeout(() => child.kill('SIGKILL'), STOP_TIMEOUT_MS);
    return exited.finally(() => clearTimeout(deadline));
  };

  return new Promise((resolve, reject) => {
    let output = '';
    const deadline = setTimeout(() => child.kill('SIGKILL'), START_TIMEOUT_MS);
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (chunk: string) => {
        const match = ready.exec((output += chunk));
        if (!match || child.pid === undefined) return;
        clearTimeout(deadline);
        resolve({ pid: child.pid, announced: match[1], output: () => output, end });
      });
    }
    child.once('error', reject);
    void exited.then((code) => {
      running.delete(child);
      clearTimeout(deadline);
      reject(new Error(`The process ended with code ${code} before it was ready:\n${output}`));
    });
  });
}
