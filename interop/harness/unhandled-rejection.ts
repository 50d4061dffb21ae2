import { once } from 'node:events';

/** Waits for a rejection that a client leaves unhandled, for which Node would fail the test. */
export async function expectUnhandledRejection(): Promise<void> {
  const listeners = process.listeners('unhandledRejection');
  process.removeAllListeners('unhandledRejection');
  try {
    await once(process, 'unhandledRejection', { signal: AbortSignal.timeout(20_000) });
  } finally {
    for (const listener of listeners) process.on('unhandledRejection', listener);
  }
}
