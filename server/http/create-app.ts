import websocket from '@fastify/websocket';
import fastify, { type FastifyError, type FastifyInstance, type FastifyReply } from 'fastify';
import { simulateNetwork } from './demo-network';
import { HttpError } from './http-error';
import { serveStaticFiles } from './static-files';

const MAX_BODY_BYTES = 1024 * 1024;
const MAX_CLIENT_MESSAGE_BYTES = 4096;

/** A Fastify app with everything but the routes. */
export async function createApp(staticDir: string): Promise<FastifyInstance> {
  const app = fastify({
    bodyLimit: MAX_BODY_BYTES,
    // Browsers open connections ahead of need, and those would hold up a shutdown.
    forceCloseConnections: true,
    frameworkErrors: (error, _, reply) => sendError(error, reply),
  });
  app.setErrorHandler<FastifyError>((error, _, reply) => sendError(error, reply));
  // Any site may post plain text here without a preflight, so only JSON is read.
  app.removeContentTypeParser('text/plain');
  app.addHook('onRequest', async (request, reply) => {
    if (request.url.startsWith('/api/')) reply.header('cache-control', 'no-store');
  });
  app.addHook('preHandler', simulateNetwork);
  await app.register(websocket, { options: { maxPayload: MAX_CLIENT_MESSAGE_BYTES } });
  await serveStaticFiles(app, staticDir);
  return app;
}

function sendError(error: FastifyError | HttpError, reply: FastifyReply): void {
  if (error instanceof HttpError) {
    reply.code(error.status).send(error.body);
  } else if (error.statusCode === 413) {
    reply.code(413).send({ message: `A request body may have at most ${MAX_BODY_BYTES} bytes.` });
  } else if (error.statusCode === 415) {
    reply.code(415).send({ message: 'Send the body as application/json.' });
  } else if (error.statusCode && error.statusCode < 500) {
    reply.code(error.statusCode).send({ message: error.message });
  } else {
    console.error(error);
    reply.code(500).send({ message: 'The server failed. Its log has the cause.' });
  }
}
