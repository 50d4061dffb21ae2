import { setTimeout as delay } from 'node:timers/promises';

/** Repeats `attempt` until it stops throwing. When time is up, its last error is thrown. */
export async function eventually<Result>(
  attempt: () => Result | Promise<Result>,
  timeoutMs = 20_000,
): Promise<Result> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await delay(50);
    }
  }
}
