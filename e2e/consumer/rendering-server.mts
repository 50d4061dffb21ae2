import { spawn } from 'node:child_process';
import { request as forward, type RequestListener } from 'node:http';
import { fileURLToPath } from 'node:url';
import type { ConsumerApp } from './consumer-app.mts';

export interface RenderingServer {
  /** Passes requests on with their Host, so that the app's relative URLs lead back to the caller. */
  readonly pages: RequestListener;
  /** All that it wrote to stderr. */
  readonly errors: () => string;
  close(): void;
}

/** Starts the app's SSR server, on the app's own Node. */
export async function startRenderingServer(app: ConsumerApp): Promise<RenderingServer> {
  const child = spawn('node', [fileURLToPath(new URL('serve-rendered.mjs', import.meta.url))], {
    cwd: app.folder,
    env: { ...app.env, NG_ALLOWED_HOSTS: '127.0.0.1' },
  });
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const port = await new Promise<number>((resolve, reject) => {
    child.stdout.once('data', (text) => resolve(parseInt(text)));
    child.once('close', () => reject(new Error(`The rendering server ended:\n${errors}`)));
  });

  return {
    pages({ url: path, headers }, response) {
      forward({ host: '127.0.0.1', port, path, headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode ?? 502, reply.headers)),
      )
        .on('error', () => response.destroy())
        .end();
    },
    errors: () => errors,
    close: () => child.kill(),
  };
}
