import assert from 'node:assert/strict';
import { after, describe } from 'node:test';
import { ConsumerApp } from './consumer-app.mts';
import { inChromium, sees, seesPush } from './offer-tab.mts';
import { type OffersServer, startOffersServer } from './offers-server.mts';
import { type RenderingServer, startRenderingServer } from './rendering-server.mts';
import {
  assertBuilds,
  assertNgrxMajor,
  assertTestsPass,
  generateOffers,
  inOrder,
} from './steps.mts';

/** Longer than a read waits for its feed, and than the slow back end takes. */
const QUIET_TIME = 2000;

/** Notes each text that the page shows, from before Angular starts, and if its nodes are swapped. */
const WATCH_PAGE = `
  document.addEventListener('readystatechange', () => {
    const first = document.querySelector('#data');
    const look = () => shown.add(first.isConnected ? first.textContent : 'other nodes');
    window.shown = new Set();
    look();
    new MutationObserver(look).observe(document, { subtree: true, childList: true, characterData: true });
  }, { once: true });`;

describe('an Angular 22 app with SSR, from the tarball,', () => {
  const app = new ConsumerApp();
  const step = inOrder();
  let renderer: RenderingServer;
  let server: OffersServer;
  const render = async (id: string) => (await fetch(`${server.url}/offers/${id}`)).text();
  after(() => {
    server?.close();
    renderer?.close();
    app.remove();
  });

  step('is made by ng new', () => {
    app.useNode('24.21.0');
    app.create('angular-22', '--ssr');
  });

  step('gets NgRx 22 from ng add', () => {
    app.npx('ng', 'add', app.tarball(), '--skip-confirmation');

    assertNgrxMajor(app, 22);
  });

  step('builds with a generated feature', () => {
    generateOffers(app);
    app.addFiles('ssr');
    assertBuilds(app);
  });

  step('passes its ng test', () => assertTestsPass(app));

  step('renders what REST and a slow back end answer', async () => {
    renderer = await startRenderingServer(app);
    server = await startOffersServer(renderer.pages);

    const html = await render('EURUSD');

    assert.match(html, /id="offer">Offer EURUSD</);
    assert.match(html, /id="note">Note EURUSD from the server</);
    assert.deepEqual(server.reads, ['EURUSD']);
  });

  step('shares no data between concurrent requests', async () => {
    const ids = Array.from({ length: 8 }, (_, index) => `PAIR${index}`);

    const pages = await Promise.all(ids.map(render));

    pages.forEach((html, index) => {
      assert.match(html, RegExp(`>Offer ${ids[index]}<.*>Note ${ids[index]} `, 's'));
      assert.match(html, /id="total">2</);
      assert.deepEqual([...new Set(html.match(/PAIR\d|EURUSD/g))], [ids[index]]);
    });
  });

  step('opens no socket on the server, and reports no error there', () => {
    assert.equal(server.socketCount(), 0);
    assert.equal(renderer.errors(), '');
  });

  step('hydrates with no flash and no second request, and then shows a push', () =>
    inChromium(async (page) => {
      server.reads.length = 0;
      await page.addInitScript(WATCH_PAGE);

      await page.goto(`${server.url}/offers/GBPUSD`);
      // Only the browser connects, so this shows that the app has started there.
      await sees(page, 'connection', 'connecting');
      await page.waitForTimeout(QUIET_TIME);

      assert.deepEqual(await page.evaluate('[...shown]'), [
        'Offer GBPUSDNote GBPUSD from the server2',
      ]);
      assert.deepEqual(server.reads, ['GBPUSD']);

      // Not before now: a feature catches up with one read when its socket opens.
      server.acceptSockets();
      await seesPush(page, server, 'GBPUSD');
    }),
  );
});
