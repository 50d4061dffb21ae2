import type { FastifyRequest } from 'fastify';
import { setTimeout as delay } from 'node:timers/promises';
import { HttpError } from './http-error';

const SLOW_MS = 1500;
/** Long enough to see an optimistic edit before it is rolled back. */
const REFUSE_MS = 800;

/** Makes the API slow or refusing for the one request that asks for it. */
export async function simulateNetwork({ headers, method, url }: FastifyRequest): Promise<void> {
  const mode = headers['x-demo-network'];
  if (!url.startsWith('/api/')) return;
  if (mode === 'slow') await delay(SLOW_MS);
  if (mode === 'refuse' && method !== 'GET' && method !== 'HEAD') {
    await delay(REFUSE_MS);
    throw new HttpError(503, 'The demo server is set to refuse your changes.');
  }
}
