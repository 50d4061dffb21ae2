import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, describe } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../../packaging/built-package.mts';
import { ConsumerApp } from './consumer-app.mts';
import { inChromium, seesPush } from './offer-tab.mts';
import { startOffersServer } from './offers-server.mts';
import { staticPages } from './static-pages.mts';
import {
  assertBuilds,
  assertNgrxMajor,
  assertTestsPass,
  generateOffers,
  inOrder,
} from './steps.mts';

describe('an Angular 21 app, with the last commit from a git URL,', () => {
  const app = new ConsumerApp();
  const step = inOrder();
  after(() => app.remove());

  step('is made by ng new', () => app.create('angular-21', '--no-ssr'));

  step('installs the package', () => {
    const head = execFileSync('git', ['rev-parse', 'HEAD'], { cwd: ROOT, encoding: 'utf8' }).trim();
    app.run('npm', 'install', `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}#${head}`);
  });

  step('gets NgRx 21 from ng add, and nothing from a second one', () => {
    app.npx('ng', 'add', 'ngrx-live');

    assertNgrxMajor(app, 21);
    assert.doesNotMatch(app.npx('ng', 'add', 'ngrx-live'), /UPDATE|CREATE/);
  });

  step('builds with a generated feature', () => {
    generateOffers(app);
    app.addFiles('browser');
    assertBuilds(app);
  });

  step('passes its ng test', () => assertTestsPass(app));

  step('passes the generated spec under Jest too', () => {
    app.addFiles('jest', '.');

    assert.match(app.npx('jest', 'offers.state.spec'), /Tests: +(\d+) passed, \1 total/);
  });

  step('shows the offer of the URL, and a push', async () => {
    const server = await startOffersServer(staticPages(app.path('dist/shop/browser')));
    after(() => server.close());
    server.acceptSockets();

    await inChromium(async (page) => {
      await page.goto(`${server.url}/offers/EUR%2FUSD`);
      await seesPush(page, server, 'EUR/USD');
    });
  });
});
