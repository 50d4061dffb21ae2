import { fork } from 'node:child_process';
import { workloadOf } from '../catalogue';
import type { Job, Samples } from '../cell';
import type { Workers } from './build';

/** Far beyond any budget. It ends a worker that hangs. */
const TIMEOUT_MS = 300_000;

export function runJob(workers: Workers, job: Job): Promise<Samples> {
  const mode = workloadOf(job.workload).development ? 'development' : 'production';
  const worker = fork(workers[mode], [JSON.stringify(job)], {
    execArgv: ['--expose-gc', '--max-old-space-size=4096'],
    env: { ...process.env, NODE_ENV: mode },
    serialization: 'advanced',
    timeout: TIMEOUT_MS,
  });
  return new Promise((resolve, reject) => {
    let samples: Samples | undefined;
    worker.on('message', (message) => (samples = message as Samples));
    worker.on('error', reject);
    worker.on('close', (code, signal) => {
      if (samples && code === 0) return resolve(samples);
      const cell = `${job.workload} with ${job.contender}, ${job.rows} rows and ${job.ids} ids`;
      reject(new Error(`${cell} failed (${signal ?? `exit code ${code}`}).`));
    });
  });
}
