import { once } from 'node:events';
import { createServer, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';

/** Long enough for concurrent renders to be waiting at the same time. */
const LATENCY = 200;

export interface OffersServer {
  readonly url: string;
  /** The ids that REST was asked for. Each has an offer, named "Offer <id>". */
  readonly reads: string[];
  /** How many sockets were asked for. They wait for `acceptSockets`. */
  readonly socketCount: () => number;
  acceptSockets(): void;
  push(id: string, name: string): void;
  close(): void;
}

/** The API and the feed that a generated feature expects. `pages` answers all else. */
export async function startOffersServer(pages: RequestListener): Promise<OffersServer> {
  const reads: string[] = [];
  const pushed = new Set<string>();
  const sockets = new WebSocketServer({ noServer: true });
  let socketCount = 0;
  let acceptSockets!: () => void;
  const accepting = new Promise<void>((resolve) => (acceptSockets = resolve));

  function read(id: string, response: ServerResponse): void {
    reads.push(id);
    // Left unanswered, so that only the push can have changed the page.
    if (pushed.has(id)) return;
    response.setHeader('Content-Type', 'application/json');
    const offer = { instrument: id, name: `Offer ${id}` };
    setTimeout(() => response.end(JSON.stringify(offer)), LATENCY);
  }

  const server = createServer((request, response) => {
    const id = /^\/api\/offers\/?(.*)/.exec(request.url ?? '')?.[1];
    if (id === undefined) pages(request, response);
    else read(decodeURIComponent(id), response);
  });
  server.on('upgrade', async (request, socket, head) => {
    socketCount++;
    socket.on('error', () => socket.destroy());
    await accepting;
    if (request.url !== '/live/offers') socket.destroy();
    else sockets.handleUpgrade(request, socket, head, () => undefined);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    reads,
    socketCount: () => socketCount,
    acceptSockets,
    push(id, name) {
      pushed.add(id);
      const event = { type: 'patch', updates: [{ id, changes: { name } }] };
      for (const client of sockets.clients) client.send(JSON.stringify(event));
    },
    close() {
      // A closed WebSocketServer refuses the sockets that still wait.
      sockets.close();
      acceptSockets();
      for (const client of sockets.clients) client.terminate();
      server.close().closeAllConnections();
    },
  };
}
