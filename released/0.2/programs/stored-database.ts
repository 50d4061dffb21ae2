import assert from 'node:assert/strict';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { it } from 'node:test';
import { gunzipSync } from 'node:zlib';
import { launchServer, signIn, withCookie } from '../../harness/demo-server';
import { assertHas } from './app';

interface Answers {
  /** The server's clock was a century ahead, so that neither this session nor the key expires here. */
  cookie: string;
  keyed: { path: string; body: object; key: string; reply: object };
  reads: Record<string, unknown>;
}

it('serves a stored database of format 2 whole, with its sessions and keys', async (t) => {
  const folder = await mkdtemp(`${tmpdir()}/ngrx-live-released-`);
  const DATABASE = `${folder}/demo.db`;
  await writeFile(DATABASE, gunzipSync(await readFile('released/0.2/stored/demo.db.gz')));
  const server = await launchServer({ DATABASE });
  t.after(() => server.dispose().then(() => rm(folder, { recursive: true })));
  const text = await readFile('released/0.2/stored/demo-answers.json', 'utf8');
  const { cookie, keyed, reads }: Answers = JSON.parse(text);
  const { request } = withCookie(server, cookie);
  assert.equal(Object.keys(reads).length, 13);

  for (const start of ['first', 'second']) {
    if (start === 'second') await server.restart();
    const repeat = await request('POST', keyed.path, keyed.body, { 'Idempotency-Key': keyed.key });
    assertHas(repeat, keyed.reply);
    for (const [path, body] of Object.entries(reads))
      assertHas(await request('GET', path), { status: 200, body });
  }

  // Task 12 was deleted, and its id is not used again.
  assertHas(await request('POST', keyed.path, { title: 'Next' }), {
    status: 201,
    body: { id: 13 },
  });
  const stranger = await signIn(server, 2);
  assertHas(await stranger.request('GET', keyed.path), { status: 404 });
});
