import { WebSocketServer } from 'ws';
import { listen } from './http-server';

/** A WebSocket server that records its connections. `greet` runs for each. */
export async function serveSocket(greet = (_connection) => void _connection) {
  const { server, url } = await listen((_, response) => response.writeHead(404).end());
  const connections = [];
  new WebSocketServer({ server }).on('connection', (socket, request) => {
    const send = (message) =>
      socket.send(
        typeof message === 'string' || Buffer.isBuffer(message) ? message : JSON.stringify(message),
      );
    const connection = {
      socket,
      send,
      url: request.url,
      received: [],
      isOpen: () => socket.readyState === socket.OPEN,
    };
    socket.on('message', (data) => connection.received.push(`${data}`));
    connections.push(connection);
    greet(connection);
  });
  return { url, connections };
}
