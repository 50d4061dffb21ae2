import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { ServerResponse } from 'node:http';
import type { WebSocket } from 'ws';
import type { ById } from '../http/entity-routes';
import { HttpError, notFound } from '../http/http-error';
import type { FeedClient } from './audience';
import type { Feeds } from './feeds';

/** The WebSocket close code "service restart", which invites the client to reconnect. */
const COME_BACK = 1012;
/** A client that does not read never finishes a polite close. */
const CLOSE_GRACE_MS = 1000;

export function serveFeeds(app: FastifyInstance, feeds: Feeds): void {
  const onRequest = async (request: FastifyRequest): Promise<void> => {
    if (isCrossOrigin(request)) throw new HttpError(403, 'Feeds are not open to other origins.');
    if (feeds.outage) throw new HttpError(503, feeds.outage);
  };

  // Left to the plugin, a socket to a misspelt feed would open and then close with no reason.
  app.get<ById>(
    '/live/:id',
    { onRequest: async ({ params }) => notFound('feed', params.id) },
    () => undefined,
  );

  for (const { collection, audience } of feeds.all) {
    app.route({
      method: 'GET',
      url: `/live/${collection}`,
      exposeHeadRoute: false,
      onRequest,
      handler: () => {
        throw new HttpError(400, `This is a WebSocket. For plain HTTP, use /events/${collection}.`);
      },
      wsHandler: (socket) => void socket.on('close', audience.add(socketClient(socket))),
    });

    app.get(`/events/${collection}`, { onRequest, exposeHeadRoute: false }, (_, reply) => {
      const response = reply.hijack().raw;
      response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' });
      // Some clients and proxies report the stream as open only at its first bytes.
      response.write(': open\n\n');
      response.on('close', audience.add(eventStreamClient(response)));
    });
  }
}

/** Browsers let any page open a WebSocket to any host, so the server has to check. */
function isCrossOrigin({ headers: { origin, host } }: FastifyRequest): boolean {
  return origin !== undefined && !(URL.canParse(origin) && new URL(origin).host === host);
}

function socketClient(socket: WebSocket): FeedClient {
  return {
    backlog: () => socket.bufferedAmount,
    send: (frame) => socket.send(frame),
    drop: () => socket.terminate(),
    close(reason) {
      socket.close(COME_BACK, reason);
      setTimeout(() => socket.terminate(), CLOSE_GRACE_MS).unref();
    },
  };
}

function eventStreamClient(response: ServerResponse): FeedClient {
  return {
    backlog: () => response.writableLength,
    send: (frame) => response.write(`data: ${frame}\n\n`),
    drop: () => response.destroy(),
    close: () => (response.writableLength > 0 ? response.destroy() : response.end()),
  };
}
