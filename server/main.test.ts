import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { eventually } from './testing/eventually';
import { launchServer, type ServerEnv } from './testing/launch-server';
import { listenToFeed } from './testing/listen-to-feed';
import { serverForSuite } from './testing/server-for-suite';

describe('the server process', () => {
  const site = mkdtempSync(join(tmpdir(), 'ngrx-live-site-'));
  writeFileSync(join(site, 'index.html'), '<app-root>');
  writeFileSync(join(site, 'main.js'), 'boot()');
  const server = serverForSuite({ STATIC_DIR: site });
  after(() => rmSync(site, { recursive: true }));

  async function assertRefusesToStart(env: ServerEnv, line: string) {
    const oneLine = new RegExp(`code 1 before it was ready:\\n${line}.*\\n$`);
    await assert.rejects(launchServer({ DATABASE: server.database, ...env }), oneLine);
  }

  it('serves files, and the app for a deep link', async () => {
    const read = async (path: string) => {
      const response = await fetch(server.url + path);
      return [response.status, await response.text()];
    };

    assert.deepEqual(await read('/main.js'), [200, 'boot()']);
    for (const path of ['/', '/offers/EUR%2FUSD', '/courses/', '/questions?q=node.js']) {
      assert.deepEqual(await read(path), [200, '<app-root>'], path);
    }
  });

  it('answers 404 for an unknown API or asset path', async () => {
    for (const path of ['/api', '/api/nothing', '/events/nothing', '/gone.js', '/assets/logo']) {
      assert.deepEqual(await server.request('GET', path), {
        status: 404,
        body: { message: `There is no route GET ${path}.` },
      });
    }
  });

  it('says why it cannot read a request', async () => {
    for (const [path, type, body, status, cause] of [
      ['articles', 'application/json', '{"title":', 400, /not valid JSON/],
      ['articles', 'application/json', '[]', 400, /JSON object/],
      ['articles', 'application/json', `"${'x'.repeat(1024 * 1024)}"`, 413, /at most/],
      ['articles', 'text/plain', '{}', 415, /application\/json/],
      ['articles/%E0', 'application/json', '{}', 400, /not a valid url/],
    ] as const) {
      const request = { method: 'POST', headers: { 'content-type': type }, body };
      const response = await fetch(`${server.url}/api/${path}`, request);
      assert.equal(response.status, status);
      assert.match((await response.json()).message, cause);
    }
  });

  it('explains a bad setting or a busy port in one line', async () => {
    await assertRefusesToStart({ PORT: 'http' }, 'PORT must be a whole number');
    await assertRefusesToStart({ PUSH_RATE: '50001' }, 'PUSH_RATE must be a whole number');
    await assertRefusesToStart({ NATS_URL: '127.0.0.1' }, 'NATS_URL must look like');
    await assertRefusesToStart({ PORT: String(server.port) }, `Port ${server.port} is in use`);
    await assertRefusesToStart({ DATABASE: join(site, 'index.html') }, 'Cannot open');
  });

  it('says so when no broker is at NATS_URL', async () => {
    await server.stop();

    await assertRefusesToStart(
      { NATS_URL: `nats://127.0.0.1:${server.port}` },
      'Cannot reach NATS',
    );
    await server.start();
  });

  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    it(`shuts down cleanly on ${signal}, though a client has stalled`, async () => {
      await server.restart({ PUSH_RATE: '2000' });
      const feed = await listenToFeed(server, 'offers');
      const stalled = await listenToFeed(server, 'offers');
      stalled.socket.pause();
      const events = await fetch(`${server.url}/events/courses`);

      assert.equal(await server.stop(signal), 0);

      await eventually(() => assert.equal(feed.closeCode, 1012));
      assert.match(await events.text(), /^: open/);
      assert.equal(server.output(), `Listening on ${server.url}\n`);
      stalled.socket.terminate();
    });
  }

  it('serves the API without a built demo, and says how to build it', async () => {
    await server.restart({ STATIC_DIR: join(site, 'absent') });

    assert.equal((await server.request('GET', '/api/users')).status, 200);
    assert.match((await server.request<Error>('GET', '/')).body.message, /npm start/);
  });
});
