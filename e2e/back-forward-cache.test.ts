import assert from 'node:assert/strict';
import type { RequestListener } from 'node:http';
import { json } from 'node:stream/consumers';
import { after, before, describe, it, type TestContext } from 'node:test';
import { type Browser, type BrowserContext, type CDPSession, chromium } from 'playwright-core';
import { eventually } from './harness/eventually';
import { chromiumOptions } from './harness/launch-browser';
import { bundleApp, listen, serveApp } from './harness/own-site';

// The demo's server forbids caching, so this has an app and a server of its own.

const APP = `
  import '@angular/compiler';
  import { provideHttpClient } from '@angular/common/http';
  import { effect, provideAppInitializer } from '@angular/core';
  import { createApplication } from '@angular/platform-browser';
  import { provideStore } from '@ngrx/store';
  import * as live from 'ngrx-live';
  import { injectOffline, withOffline } from 'ngrx-live/offline';

  addEventListener('pageshow', ({ persisted }) => (window.isRestored = persisted));
  const items = live.createEntityFeature({ name: 'items' });
  createApplication({
    providers: [
      provideStore(),
      provideHttpClient(),
      live.provideEntityFeature(items, live.withRest('/items'), withOffline({ idempotent: true })),
      provideAppInitializer(() => {
        const collection = (window.items = live.injectCollection(items));
        const offline = (window.offline = injectOffline(items));
        effect(() => {
          const names = collection.all().map(({ name }) => name);
          document.body.textContent = names.join(' ') + ', ' + offline.waiting().length + ' waiting';
        });
        collection.load();
      }),
    ],
  });
`;

class Site {
  readonly rows = ['a', 'b'].map((name, id) => ({ id, name }));
  /** The name in each write that was taken. */
  readonly saved: string[] = [];
  /** While it is, writes are answered with 503. */
  isDown = false;
  refusals = 0;

  constructor(private readonly script: string) {}

  readonly answer: RequestListener = async (request, response) => {
    const { method, url = '' } = request;
    if (url === '/elsewhere') return void response.end('Elsewhere');
    if (!url.startsWith('/items')) return serveApp(this.script, url, response);

    const row = this.rows.find(({ id }) => url === `/items/${id}`);
    if (row && method === 'PATCH') {
      const { name } = (await json(request)) as { name: string };
      if (this.isDown) {
        this.refusals++;
        return void response.writeHead(503).end();
      }
      this.saved.push((row.name = name));
    }
    response.end(JSON.stringify(row ?? this.rows));
  };
}

/** Playwright loses track of a page that is restored, so this speaks the browser's own protocol. */
class Tab {
  /** Why Chromium did not restore the page. */
  private readonly reasons: string[] = [];

  private constructor(private readonly session: CDPSession) {
    session.on('Page.backForwardCacheNotUsed', ({ notRestoredExplanations }) =>
      this.reasons.push(...notRestoredExplanations.map(({ reason }) => reason)),
    );
  }

  static async open(context: BrowserContext, url: string): Promise<Tab> {
    const page = await context.newPage();
    await page.goto(url);
    const tab = new Tab(await context.newCDPSession(page));
    await tab.session.send('Page.enable');
    await tab.expectText('a b, 0 waiting');
    return tab;
  }

  async run(expression: string): Promise<unknown> {
    const { result, exceptionDetails } = await this.session.send('Runtime.evaluate', {
      expression,
      // Else Chromium would take the page for a redirect, and leave it out of the history.
      userGesture: true,
    });
    assert.ok(!exceptionDetails, result.description);
    return result.value;
  }

  rename(id: number, name: string) {
    return this.run(`void items.update(${id}, { name: '${name}' })`);
  }

  expectText(text: string) {
    return eventually(async () => assert.equal(await this.run('document.body.innerText'), text));
  }

  async leave() {
    await this.run(`location.assign('/elsewhere')`);
    await this.expectText('Elsewhere');
  }

  /** Goes back, and fails unless the very page that was left is there again. */
  async comeBack() {
    await this.run('history.back()');
    await eventually(async () => assert.notEqual(await this.run('window.isRestored'), undefined));
    const isRestored = await this.run('isRestored');
    assert.deepEqual({ isRestored, reasons: this.reasons }, { isRestored: true, reasons: [] });
  }
}

describe('a page with an outbox, which is left while another tab is open,', () => {
  let browser: Browser;
  let script: string;

  before(async () => {
    script = await bundleApp(APP);
    const ignoreDefaultArgs = ['--disable-back-forward-cache'];
    browser = await chromium.launch({ ...chromiumOptions(), ignoreDefaultArgs });
  });
  after(() => browser?.close());

  async function twoTabs(test: TestContext) {
    const site = new Site(script);
    const home = await listen(test, site.answer);
    const context = await browser.newContext();
    test.after(() => context.close());
    return { site, tab: await Tab.open(context, home), other: await Tab.open(context, home) };
  }

  it('is restored each time, and shows what the other tab saved meanwhile and saves later', async (test) => {
    const { tab, other } = await twoTabs(test);

    for (const name of ['first', 'second']) {
      await tab.leave();
      await other.rename(0, name);
      await other.expectText(`${name} b, 0 waiting`);
      await tab.comeBack();
      await tab.expectText(`${name} b, 0 waiting`);
    }

    await other.rename(1, 'later');
    await tab.expectText('second later, 0 waiting');
  });

  it('is restored though it was the one that sends, and the other has sent its write', async (test) => {
    const { site, tab, other } = await twoTabs(test);
    site.isDown = true;
    await tab.rename(0, 'mine');
    await eventually(() => assert.ok(site.refusals > 0));
    await other.expectText('mine b, 1 waiting');

    await tab.leave();
    site.isDown = false;
    await other.expectText('mine b, 0 waiting');
    await tab.comeBack();

    await tab.expectText('mine b, 0 waiting');
    await tab.rename(1, 'again');
    await other.expectText('mine again, 0 waiting');
    assert.deepEqual(site.saved, ['mine', 'again']);
  });

  it("is restored though it waited for its turn to send, and shows the other's waiting writes", async (test) => {
    const { site, tab, other } = await twoTabs(test);
    site.isDown = true;
    await other.rename(0, 'theirs');
    await eventually(() => assert.ok(site.refusals > 0));
    await tab.expectText('theirs b, 1 waiting');

    await tab.leave();
    await other.rename(1, 'too');
    await other.expectText('theirs too, 2 waiting');
    await tab.comeBack();

    await tab.expectText('theirs too, 2 waiting');
    site.isDown = false;
    await tab.run('void offline.retry()');
    await tab.expectText('theirs too, 0 waiting');
    assert.deepEqual(site.saved.sort(), ['theirs', 'too']);
  });
});
