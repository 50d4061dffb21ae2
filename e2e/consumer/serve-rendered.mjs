// Serves the built SSR app of the current folder on a free loopback port, and prints the port.
import { createServer } from 'node:http';
import { pathToFileURL } from 'node:url';

globalThis.WebSocket = class {
  constructor(url) {
    console.error(`The server opened a socket to ${url}.`);
  }
};

const { reqHandler } = await import(pathToFileURL('dist/shop/server/server.mjs').href);
const server = createServer(reqHandler).listen(0, '127.0.0.1', () => {
  console.log(server.address().port);
});

// The pipe closes however the test ends.
process.stdin.on('end', () => process.exit()).resume();
