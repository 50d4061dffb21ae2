import fastifyStatic from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { HttpError } from './http-error';

/** HTML in answer to these would hide a wrong URL behind a parse error. */
const NOT_A_SCREEN = /^\/(api|live|events|assets)(\/|$)|\.\w+$/;

/** Serves the built demo, and its `index.html` for deep links. */
export async function serveStaticFiles(app: FastifyInstance, root: string): Promise<void> {
  await app.register(fastifyStatic, { root });

  app.setNotFoundHandler(({ method, url }, reply) => {
    const path = url.split('?')[0];
    if (!['GET', 'HEAD'].includes(method) || NOT_A_SCREEN.test(path)) {
      throw new HttpError(404, `There is no route ${method} ${path}.`);
    }
    // Checked each time, since a watching build may write it after the server has started.
    if (!existsSync(join(root, 'index.html'))) {
      throw new HttpError(404, 'The demo is not built. Run "npm start", or set STATIC_DIR.');
    }
    return reply.code(200).sendFile('index.html');
  });
}
