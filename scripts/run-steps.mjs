import { spawn } from 'node:child_process';

/**
 * Runs the steps in their order, `lanes` at a time, each once those in its `after` have passed.
 * After a failure no other starts. A step's output is printed whole when it ends, so that none mix.
 */
export async function runSteps(steps, { lanes, print = console.log }) {
  const waiting = new Set(steps);
  const running = new Set();
  const passed = new Set();
  const failed = [];
  const summary = [];

  async function run({ name, commands }) {
    print(`Started ${name}`);
    const start = Date.now();
    const output = [];
    let hasPassed = true;
    for (const command of commands) hasPassed &&= await succeeds(command, output);
    if (hasPassed) passed.add(name);
    else failed.push(name);
    const seconds = Math.round((Date.now() - start) / 1000);
    const verdict = `${hasPassed ? 'Passed' : 'FAILED'} ${name} in ${seconds} s`;
    summary.push(verdict);
    print(`${Buffer.concat(output)}${verdict}\n`);
  }

  for (;;) {
    for (const step of waiting) {
      if (failed.length > 0 || running.size >= lanes) break;
      if (!step.after.every((name) => passed.has(name))) continue;
      waiting.delete(step);
      const task = run(step).finally(() => running.delete(task));
      running.add(task);
    }
    if (running.size === 0) break;
    await Promise.race(running);
  }

  print([...summary, ...[...waiting].map(({ name }) => `Not run: ${name}`)].join('\n'));
  if (passed.size < steps.length) throw new Error(`Failed: ${failed.join(', ')}.`);
}

function succeeds([program, ...args], output) {
  const stdio = ['ignore', 'pipe', 'pipe'];
  // `npm` is a batch file on Windows, which needs a shell.
  const child =
    program === 'npm'
      ? spawn([program, ...args].join(' '), { stdio, shell: true })
      : spawn(program, args, { stdio });
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => output.push(data));
  child.on('error', ({ message }) => output.push(Buffer.from(`${message}\n`)));
  return new Promise((resolve) => child.on('close', (status) => resolve(status === 0)));
}
