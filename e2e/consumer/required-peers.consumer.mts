import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { after, describe } from 'node:test';
import { ConsumerApp } from './consumer-app.mts';
import { assertBuilds, assertTestsPass, generateOffers, inOrder } from './steps.mts';

describe('an NgModule app without a router, from the tarball,', () => {
  const app = new ConsumerApp();
  const step = inOrder();
  after(() => app.remove());

  step('is made by ng new', () => {
    app.create('angular-21', '--no-ssr', '--no-routing', '--no-standalone');
    app.run('npm', 'uninstall', '@angular/router');
  });

  step('gets no CDK, router or router-store from ng add', () => {
    app.npx('ng', 'add', app.tarball(), '--skip-confirmation');

    const installed = [
      '@ngrx/store',
      '@angular/cdk',
      '@angular/router',
      '@ngrx/router-store',
    ].filter((name) => existsSync(app.path(`node_modules/${name}`)));
    assert.deepEqual(installed, ['@ngrx/store']);
  });

  step('builds with a generated feature', () => {
    generateOffers(app);
    assertBuilds(app);
  });

  step('passes its ng test', () => assertTestsPass(app));
});
