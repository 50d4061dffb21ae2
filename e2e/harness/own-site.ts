import { createServer, type RequestListener, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { TestContext } from 'node:test';
import { build } from 'esbuild';

/** Bundles an app that is not the demo with the library's source. */
export async function bundleApp(contents: string): Promise<string> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: process.cwd() },
    tsconfig: 'tsconfig.json',
    bundle: true,
    format: 'esm',
    write: false,
  });
  return outputFiles[0].text;
}

/** Answers with the app's script, or for any other address with the page that loads it. */
export function serveApp(script: string, url: string, response: ServerResponse): void {
  if (url === '/app.js') {
    response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(script);
  } else {
    response.writeHead(200, { 'Content-Type': 'text/html' });
    response.end('<body><script type="module" src="/app.js"></script></body>');
  }
}

/** Starts a server that lasts as long as the test, and gives its origin. */
export async function listen(test: TestContext, handler: RequestListener): Promise<string> {
  const server = createServer(handler);
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  test.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
