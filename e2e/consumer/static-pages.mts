import { readdirSync, readFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { extname, join } from 'node:path';

const TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.ico': 'image/x-icon',
  '.js': 'text/javascript',
};

/** Serves a built app, and its index.html for any other path. */
export function staticPages(folder: string): RequestListener {
  return ({ url }, response) => {
    const file = readdirSync(folder).find((name) => url === `/${name}`) ?? 'index.html';
    response.setHeader('Content-Type', TYPES[extname(file)] ?? 'text/plain');
    response.end(readFileSync(join(folder, file)));
  };
}
