import assert from 'node:assert/strict';
import type { RequestListener, ServerResponse } from 'node:http';
import { after, before, describe, it } from 'node:test';
import type { Browser } from 'playwright-core';
import { eventually, expectText } from './harness/eventually';
import { launchBrowser } from './harness/launch-browser';
import { bundleApp, listen, serveApp } from './harness/own-site';

// The demo's server forbids caching, so this has an app and a server of its own.

const APP = `
  import '@angular/compiler';
  import { provideHttpClient, withFetch } from '@angular/common/http';
  import { effect, provideAppInitializer } from '@angular/core';
  import { createApplication } from '@angular/platform-browser';
  import { provideStore } from '@ngrx/store';
  import * as live from 'ngrx-live';

  const { api, client } = Object.fromEntries(new URLSearchParams(location.search));
  const items = live.createEntityFeature({ name: 'items' });
  createApplication({
    providers: [
      provideStore(),
      client === 'fetch' ? provideHttpClient(withFetch()) : provideHttpClient(),
      live.provideEntityFeature(
        items,
        live.withRest(api + '/items'),
        live.withLiveUpdates(live.eventSourceFeed(api + '/live')),
      ),
      provideAppInitializer(() => {
        const collection = live.injectCollection(items);
        effect(() => {
          document.body.textContent = collection.all().map(({ name }) => name).join(' ');
        });
        collection.load();
      }),
    ],
  });
`;

const LONG_AGO = Date.UTC(2020, 0, 1);

/** Its list changed years ago, so a browser takes it for fresh for months (RFC 9111, 4.2.2). */
class Site {
  readonly names = ['old'];
  readonly methods = new Set<string | undefined>();
  feed?: ServerResponse;
  private modified = LONG_AGO;

  constructor(private readonly script: string) {}

  rename(id: number, name: string): void {
    this.names[id] = name;
    this.modified += 1000;
  }

  readonly answer: RequestListener = ({ method, url = '', headers }, response) => {
    this.methods.add(method);
    response.setHeader('Access-Control-Allow-Origin', '*');
    if (url.startsWith('/items')) {
      const modified = new Date(this.modified).toUTCString();
      response.statusCode = headers['if-modified-since'] === modified ? 304 : 200;
      response.setHeader('Last-Modified', modified);
      response.end(JSON.stringify(this.names.map((name, id) => ({ id, name }))));
    } else if (url === '/live') {
      response.writeHead(200, { 'Content-Type': 'text/event-stream', 'Cache-Control': 'no-store' });
      response.write('retry: 50\n\n');
      this.feed = response;
    } else {
      serveApp(this.script, url, response);
    }
  };
}

describe("the browser's HTTP cache", () => {
  let browser: Browser;
  let script: string;

  before(async () => {
    script = await bundleApp(APP);
    browser = await launchBrowser();
  });
  after(() => browser?.close());

  for (const client of ['XHR', 'fetch']) {
    for (const origin of ['the same origin', 'another origin']) {
      it(`hides no change and causes no preflight, with ${client} on ${origin}`, async (test) => {
        const site = new Site(script);
        const home = await listen(test, site.answer);
        const api = origin === 'the same origin' ? '' : await listen(test, site.answer);
        const page = await browser.newPage();
        test.after(() => page.close());
        const body = page.locator('body');
        await page.goto(`${home}/?${new URLSearchParams({ api, client })}`);
        await expectText(body, 'old');
        await eventually(() => assert.ok(site.feed));

        site.rename(0, 'pushed');
        const push = { type: 'set', entities: [{ id: 0, name: 'pushed' }] };
        site.feed?.write(`data: ${JSON.stringify(push)}\n\n`);
        await expectText(body, 'pushed');

        // Without this, the test would pass in a browser whose cache is off.
        const plainRead = await page.evaluate(`fetch('${api}/items').then((got) => got.json())`);
        assert.deepEqual(plainRead, [{ id: 0, name: 'old' }]);

        site.rename(1, 'missed');
        site.feed?.end();
        await expectText(body, 'pushed missed');

        site.rename(2, 'later');
        await page.reload();
        await expectText(body, 'pushed missed later');
        assert.deepEqual([...site.methods], ['GET']);
      });
    }
  }
});
